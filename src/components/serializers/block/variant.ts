import { defineSerializer, type Serializer } from '../../../pipeline/component.js';
import { optional, text } from '../../../pipeline/params.js';
import { addCopy, builderFor } from '../../../xml/copying.js';
import { nameOf, XHTML_NAMESPACE } from '../../../xml/name.js';
import { RAW_END, RAW_START, type Document, type Element } from '../../../xml/tree.js';
import { markupParams, writeMarkup } from '../markup.js';

/** A public identifier and a system identifier. With neither, it is the doctype of today's HTML. */
type Identifiers = readonly [publicId?: string, systemId?: string];

const params = {
  encoding: markupParams.encoding,
  indent: optional(text('A number above 0 to put elements on lines of their own.')),
  'omit-xml-declaration': markupParams['omit-xml-declaration'],
  'doctype-default': optional(
    text('The doctype of a page that brings none: `strict`, `loose`, `frameset`, `compatible`, `xhtml5` or `none`.'),
  ),
};

const html = (kind: string, file: string): Identifiers => [
  `-//W3C//DTD HTML 4.01${kind}//EN`,
  `http://www.w3.org/TR/html4/${file}.dtd`,
];
const xhtml = (kind: string): Identifiers => [
  `-//W3C//DTD XHTML 1.0 ${kind}//EN`,
  `http://www.w3.org/TR/xhtml1/DTD/xhtml1-${kind.toLowerCase()}.dtd`,
];

/** The first of each is the default. */
const DOCTYPES = {
  xml: new Map<string, Identifiers>(),
  xhtml: new Map([
    ['loose', xhtml('Transitional')],
    ['strict', xhtml('Strict')],
    ['frameset', xhtml('Frameset')],
    ['xhtml5', []],
  ]),
  html: new Map<string, Identifiers>([
    ['compatible', ['-//W3C//DTD HTML 4.01 Transitional//EN']],
    ['loose', html(' Transitional', 'loose')],
    ['strict', html('', 'strict')],
    ['frameset', html(' Frameset', 'frameset')],
  ]),
};

/** One of the classes of Apache Cocoon's serializers block, which have settings of their own. */
export function blockSerializer(summary: string, method: keyof typeof DOCTYPES): Serializer<typeof params> {
  return defineSerializer({
    summary,
    params,
    serialize(input, context) {
      const { indent, 'doctype-default': written = '', ...rest } = context.params;
      const [name, doctypes] = [written.toLowerCase(), DOCTYPES[method]];
      const ids = input.info.doctype || name === 'none' ? undefined : (doctypes.get(name) ?? [...doctypes.values()][0]);
      const doctype = {
        'doctype-public': ids?.[0],
        'doctype-system': ids?.[1],
        'html-version': ids?.length === 0 ? '5' : '',
      };
      const settings = { ...rest, ...doctype, indent: Number(indent) > 0 ? 'yes' : 'no' };
      return writeMarkup(method === 'xhtml' ? asXhtml(input, rest.encoding) : input, method, settings, context);
    },
  });
}

/** Puts elements of no namespace in XHTML's, and names the encoding at the end of `head`. */
function asXhtml(input: Document, encoding: string): Document {
  const out = builderFor(input);
  const replace = (element: Element): boolean => {
    const { uri, local } = element.name;
    if (uri !== '' && uri !== XHTML_NAMESPACE) return false;
    out.startElement(nameOf(local, XHTML_NAMESPACE), element.namespaces);
    for (const { name, value } of element.attributes) out.attribute(name, value);
    // Browsers read these as they stand.
    const isRaw = local === 'script' || local === 'style';
    if (isRaw && element.children.length > 0) out.instruction(RAW_START, '');
    for (const child of element.children) addCopy(out, child, { replace });
    if (isRaw && element.children.length > 0) out.instruction(RAW_END, '');
    const meta = { 'http-equiv': 'Content-Type', content: `text/html; charset=${encoding}` };
    if (local === 'head') out.element(nameOf('meta', XHTML_NAMESPACE), meta);
    out.endElement();
    return true;
  };
  addCopy(out, input, { replace });
  return out.finish();
}
