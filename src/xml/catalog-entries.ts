import { isUtf8 } from 'node:buffer';
import { decodeText, detectXml } from './encoding.js';
import { XML_NAMESPACE } from './name.js';
import { parseXml } from './parse.js';
import { attributeOf, childElements, type Parent } from './tree.js';

/** What an entry is looked up by. */
export type Identifier = 'public' | 'system' | 'uri';

/** One line of a catalog. `target` is absolute; for `delegate` and `next` it is another catalog. */
export interface Entry {
  readonly kind: 'exact' | 'rewrite' | 'suffix' | 'delegate' | 'next';
  readonly of?: Identifier;
  readonly match: string;
  readonly target: string;
  /** Whether a public entry holds even where there is a system identifier. */
  readonly preferPublic: boolean;
}

/** The state that entries inherit. */
interface Setting {
  readonly base: string;
  readonly preferPublic: boolean;
}

type Form = readonly [kind: Entry['kind'], of: Identifier | undefined, match: string, target: string];

const CATALOG_NAMESPACE = 'urn:oasis:names:tc:entity:xmlns:xml:catalog';

/** The elements of OASIS XML Catalogs 1.1, with their attributes. */
const ELEMENTS = new Map<string, Form>([
  ['public', ['exact', 'public', 'publicId', 'uri']],
  ['system', ['exact', 'system', 'systemId', 'uri']],
  ['uri', ['exact', 'uri', 'name', 'uri']],
  ['rewriteSystem', ['rewrite', 'system', 'systemIdStartString', 'rewritePrefix']],
  ['rewriteURI', ['rewrite', 'uri', 'uriStartString', 'rewritePrefix']],
  ['systemSuffix', ['suffix', 'system', 'systemIdSuffix', 'uri']],
  ['uriSuffix', ['suffix', 'uri', 'uriSuffix', 'uri']],
  ['delegatePublic', ['delegate', 'public', 'publicIdStartString', 'catalog']],
  ['delegateSystem', ['delegate', 'system', 'systemIdStartString', 'catalog']],
  ['delegateURI', ['delegate', 'uri', 'uriStartString', 'catalog']],
  ['nextCatalog', ['next', undefined, '', 'catalog']],
]);

/** The keywords of TR 9401 that map an identifier, with the element that does the same. */
const KEYWORDS = new Map([
  ['PUBLIC', 'public'],
  ['SYSTEM', 'system'],
  ['DELEGATE', 'delegatePublic'],
  ['CATALOG', 'nextCatalog'],
]);

/** The entries of a catalog file, in XML or in the older text form. */
export function catalogEntries(bytes: Uint8Array, uri: string): Entry[] {
  const setting = { base: uri, preferPublic: true };
  const { charset, skip } = detectXml(bytes, uri);
  if (/^\s*</.test(charset.decoder()(bytes.subarray(skip), true))) return xmlEntries(parseXml(bytes, { uri }), setting);
  return textEntries(decodeText(bytes, { uri, encoding: isUtf8(bytes) ? undefined : 'ISO-8859-1' }), setting);
}

/** An identifier in the form in which it is compared (sections 6.2 and 6.3). */
export function normalized(of: Identifier | undefined, id: string): string {
  if (of === 'public') return id.trim().replace(/\s+/g, ' ');
  return id.replace(/[^!#-;=?-[\]_a-z~]+/g, (run) => encodeURIComponent(Buffer.from(run).toString()));
}

function absolute(reference: string, base: string): string {
  return URL.canParse(reference, base) ? new URL(reference, base).href : reference;
}

function entry([kind, of]: Form, match: string, target: string, { base, preferPublic }: Setting): Entry {
  return { kind, of, match: normalized(of, match), target: absolute(target, base), preferPublic };
}

function xmlEntries(parent: Parent, outer: Setting): Entry[] {
  return childElements(parent).flatMap((element) => {
    const { uri, local } = element.name;
    // A catalog may leave its namespace to its DTD, which is not read.
    if (uri !== CATALOG_NAMESPACE && uri !== '') return [];
    const prefer = attributeOf(element, 'prefer');
    const setting = {
      base: absolute(attributeOf(element, 'base', XML_NAMESPACE) ?? outer.base, outer.base),
      preferPublic: prefer === undefined ? outer.preferPublic : prefer === 'public',
    };
    const form = ELEMENTS.get(local);
    if (!form) return xmlEntries(element, setting);
    const match = form[0] === 'next' ? '' : attributeOf(element, form[2]);
    const target = attributeOf(element, form[3]);
    return match === undefined || target === undefined ? [] : [entry(form, match, target, setting)];
  });
}

/** Keywords that mean nothing for XML are passed over, and their arguments with them. */
function textEntries(text: string, initial: Setting): Entry[] {
  const tokens = text.match(/--[^]*?(?:--|$)|"[^"]*"|'[^']*'|[^\s"']+/g) ?? [];
  const pending = tokens.filter((token) => !token.startsWith('--')).reverse();
  const argument = (): string => pending.pop()?.replace(/^["'](.*)["']$/s, '$1') ?? '';
  const entries: Entry[] = [];
  let setting = initial;
  for (let keyword; (keyword = pending.pop()?.toUpperCase());) {
    const form = ELEMENTS.get(KEYWORDS.get(keyword) ?? '');
    if (form) entries.push(entry(form, form[0] === 'next' ? '' : argument(), argument(), setting));
    else if (keyword === 'BASE') setting = { ...setting, base: absolute(argument(), setting.base) };
    else if (keyword === 'OVERRIDE') setting = { ...setting, preferPublic: argument().toUpperCase() === 'YES' };
  }
  return entries;
}
