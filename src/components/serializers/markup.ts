import { defineSerializer, type Context, type Serializer } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';
import { htmlSerializers } from '../../pipeline/plan.js';
import type { Opened } from '../../source/sources.js';
import { charsetNamed } from '../../xml/charset.js';
import { serialize, type Output } from '../../xml/serialize.js';
import { attributeOf, locationOf, type Document } from '../../xml/tree.js';

export const markupParams = {
  encoding: text('The character encoding.', 'UTF-8'),
  indent: optional(text('`yes` to put elements on lines of their own.')),
  'doctype-public': optional(text('The public identifier of the doctype.')),
  'doctype-system': optional(text('The system identifier of the doctype.')),
  'omit-xml-declaration': optional(text('`yes` to leave out the XML declaration.')),
  standalone: optional(text('`yes` or `no`, for the XML declaration.')),
  version: optional(text('`1.1` for that version of XML.')),
  'cdata-section-elements': optional(text('The elements whose text is written as CDATA.')),
  'html-version': optional(text('`5` for the doctype and the rules of today’s HTML.')),
  method: optional(
    text('`xhtml` makes an XML serializer write what browsers can read as HTML. No other value counts.'),
  ),
};

type Method = 'xml' | 'xhtml' | 'html' | 'text';

const FLAGS = ['indent', 'omit-xml-declaration', 'standalone'];
const TYPES = { xml: 'text/xml', xhtml: 'text/html', html: 'text/html', text: 'text/plain' };

/** A serializer for one of the methods of `xsl:output`. */
export function markupSerializer(summary: string, method: Method): Serializer<typeof markupParams> {
  const serializer = defineSerializer({
    summary,
    params: markupParams,
    serialize(input, context) {
      const { params, config } = context;
      const isPage = params.method === 'xhtml' || (config && attributeOf(config, 'mime-type')?.startsWith('text/html'));
      return writeMarkup(input, method === 'xml' && isPage ? 'xhtml' : method, params, context);
    },
  });
  if (method === 'html') htmlSerializers.add(serializer);
  return serializer;
}

/** Writes a document. Settings that Apache Cocoon lets pass count as they do there, with a warning. */
export function writeMarkup(
  input: Document,
  method: Method,
  settings: Output,
  { sources, config }: Pick<Context, 'sources' | 'config'>,
): Opened {
  const output: Record<string, string | undefined> = { ...settings, method };
  const replace = (name: string, value: string, hint: string): void => {
    const message = `the serializer’s ${name} is "${output[name]}", which counts as ${value}`;
    sources.warn({ message, hint, location: config && locationOf(config) });
    output[name] = value;
  };
  for (const name of FLAGS) {
    if (!/^(yes|no|false|0|)$/.test(output[name] ?? '')) replace(name, 'no', 'the values allowed are yes and no');
    else if (output[name] && output[name] !== 'yes') output[name] = 'no';
  }
  if (output.encoding && !charsetNamed(output.encoding)?.encode) {
    replace('encoding', 'UTF-8', 'the values allowed include UTF-8, UTF-16, US-ASCII, ISO-8859-1 and windows-1252');
  }
  const charset = charsetNamed(output.encoding || 'UTF-8')?.name;
  return { body: serialize(input, output), type: `${TYPES[method]}; charset=${charset}` };
}
