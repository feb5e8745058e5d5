import { SiteError } from '../../diagnostic/site-error.js';
import { charsetNamed, UTF_8, type Charset } from '../charset.js';

/** How to write a document, by the names of `xsl:output`'s attributes. Other names are ignored. */
export type Output = Readonly<Record<string, string | undefined>>;

/** An `Output`, checked and with its defaults. */
export interface Settings {
  readonly method: 'xml' | 'xhtml' | 'html' | 'text';
  readonly charset: Charset;
  readonly indent: boolean;
  readonly declaration: boolean;
  readonly standalone?: 'yes' | 'no';
  readonly version: '1.0' | '1.1';
  readonly html5: boolean;
  readonly publicId?: string;
  readonly systemId?: string;
  /** Each is a name as written, or `{namespace}local`. */
  readonly cdataElements: ReadonlySet<string>;
  readonly mediaType: string;
  readonly contentTypeMeta: boolean;
  readonly escapeUris: boolean;
}

const FLAGS: Readonly<Record<string, string>> = { true: 'yes', false: 'no', 1: 'yes', 0: 'no' };

export function settingsOf(output: Output): Settings {
  const valueOf = (name: string): string | undefined => output[name]?.trim() || undefined;
  const oneOf = <T extends string>(name: string, allowed: readonly T[], given = valueOf(name)): T | undefined => {
    const value = allowed.find((candidate) => candidate === given?.toLowerCase());
    if (value !== undefined || given === undefined) return value;
    throw new SiteError(`the output's ${name} cannot be "${given}"; the values allowed are ${allowed.join(', ')}`);
  };
  const flag = (name: string, otherwise: boolean): boolean => {
    const given = valueOf(name);
    return given === undefined ? otherwise : oneOf(name, ['yes', 'no'], FLAGS[given.toLowerCase()] ?? given) === 'yes';
  };
  const method = oneOf('method', ['xml', 'xhtml', 'html', 'text']) ?? 'xml';
  const standalone = oneOf('standalone', ['yes', 'no', 'omit']);
  const html5 = oneOf('html-version', ['4', '4.0', '4.01', '5', '5.0'])?.startsWith('5') ?? false;
  return {
    method,
    charset: writable(valueOf('encoding')),
    // Old pages were styled around Apache Cocoon's line breaks; in new ones they would part inline blocks.
    indent: flag('indent', method === 'html' && !html5),
    declaration: !flag('omit-xml-declaration', false),
    standalone: standalone === 'omit' ? undefined : standalone,
    // Sites give HTML's version to XML serializers too, and Apache Cocoon lets that pass.
    version: valueOf('version') === '1.1' && method !== 'html' ? '1.1' : '1.0',
    html5,
    publicId: valueOf('doctype-public'),
    systemId: valueOf('doctype-system'),
    cdataElements: new Set(valueOf('cdata-section-elements')?.split(/\s+/)),
    mediaType: valueOf('media-type')?.replace(/\s*;.*/s, '') ?? 'text/html',
    contentTypeMeta: flag('include-content-type', true),
    escapeUris: flag('escape-uri-attributes', !html5),
  };
}

function writable(encoding: string | undefined): Charset {
  const charset = encoding === undefined ? UTF_8 : charsetNamed(encoding);
  if (charset?.encode) return charset;
  throw new SiteError(
    `the output's encoding cannot be "${encoding}"; the values allowed include UTF-8, UTF-16, US-ASCII, ISO-8859-1 ` +
      'to ISO-8859-16, windows-1250 to windows-1258, KOI8-R, Shift_JIS, EUC-JP, EUC-KR, GBK and Big5',
  );
}
