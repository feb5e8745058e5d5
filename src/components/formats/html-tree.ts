import {
  defaultTreeAdapter,
  parse,
  parseFragment,
  type DefaultTreeAdapterMap,
  type ParserOptions,
  type DefaultTreeAdapterTypes as Html,
} from 'parse5';
import { defaultLimits, pastLimit, type Limits } from '../../diagnostic/limits.js';
import { checkMemory } from '../../diagnostic/runaway.js';
import { parsedWithinLimits } from '../../diagnostic/watched.js';
import { TreeBuilder } from '../../xml/builder.js';
import { nameOf, XHTML_NAMESPACE, XML_NAMESPACE, type Name } from '../../xml/name.js';
import type { Document } from '../../xml/tree.js';
import { commentText } from '../../xml/write/markup.js';
import { isQualifiedName } from '../../xpath/lexer.js';
import { xmlText } from './xml-text.js';

export interface HtmlOptions {
  /** The absolute URI of the source. */
  readonly uri: string;
  /** The namespace that HTML elements get: XHTML's by default, or the empty string for none. */
  readonly namespace?: string;
  readonly limits?: Limits;
}

/** Elements between looks at the limits. Misnested tags are repeated, so a short text can make very many. */
const STRIDE = 5000;
/** Where the author left these out they stay out, so that `table/tr` selects what was written. */
const OPTIONAL = new Set(['tbody', 'colgroup']);

/** Parses a page as a browser does. The tree always has `html`, `head` and `body`, and is well-formed as XML. */
export function parseHtml(html: string, options: HtmlOptions): Document {
  const out = new TreeBuilder(options.uri);
  addParsed(out, html, options, parse);
  return out.finish();
}

/** Adds a piece of HTML, such as the content of a `body`, to a tree that is being built. */
export function addHtml(out: TreeBuilder, html: string, options: HtmlOptions): void {
  addParsed(out, html, options, parseFragment);
}

function addParsed(
  out: TreeBuilder,
  html: string,
  options: HtmlOptions,
  parser: (html: string, options: ParserOptions<DefaultTreeAdapterMap>) => Html.ParentNode,
): void {
  const parsed = parsedWithinLimits(html, options.uri, () => parser(html, parsing(options)));
  addNodes(out, parsed, options, 0);
}

function tooDeep({ limits = defaultLimits, uri }: HtmlOptions): Error {
  return pastLimit('elements are nested too deeply', 'nesting', limits, { uri });
}

function parsing(options: HtmlOptions): ParserOptions<DefaultTreeAdapterMap> {
  // The parser's tree also has the elements that ours leaves out.
  const deepest = 2 * (options.limits ?? defaultLimits).nesting + 2;
  let elements = 0;
  const onItemPush = (element: Html.Element): void => {
    if (++elements % STRIDE !== 0) return;
    checkMemory();
    let depth = 0;
    for (let node: Html.ParentNode | null = element; node && 'parentNode' in node; node = node.parentNode) depth++;
    if (depth > deepest) throw tooDeep(options);
  };
  const treeAdapter = { ...defaultTreeAdapter, onItemPush };
  // Without scripting, the content of `noscript` is markup. Locations tell written elements from implied ones.
  return { scriptingEnabled: false, sourceCodeLocationInfo: true, treeAdapter };
}

function addNodes(out: TreeBuilder, parent: Html.ParentNode, options: HtmlOptions, depth: number): void {
  if (depth > (options.limits ?? defaultLimits).nesting) throw tooDeep(options);
  for (const node of parent.childNodes) {
    if ('value' in node) out.text(xmlText(node.value));
    else if ('data' in node) addComment(out, node.data);
    else if (!('tagName' in node)) continue;
    else if (OPTIONAL.has(node.tagName) && !node.sourceCodeLocation) addNodes(out, node, options, depth);
    else {
      startElement(out, node, options);
      addNodes(out, 'content' in node ? node.content : node, options, depth + 1);
      out.endElement();
    }
  }
}

/** HTML reads an XML declaration as a comment, and allows hyphens where XML does not. */
function addComment(out: TreeBuilder, data: string): void {
  if (!/^\?xml\s/.test(data)) out.comment(commentText(xmlText(data)));
}

function startElement(out: TreeBuilder, element: Html.Element, { namespace = XHTML_NAMESPACE }: HtmlOptions): void {
  const { tagName } = element;
  // HTML's names start with a letter.
  const local = isLocalName(tagName)
    ? tagName
    : tagName.replace(/[^\w.-]/gu, (one) => (isLocalName(`_${one}`) ? one : '_'));
  const uri: string = element.namespaceURI;
  out.startElement(nameOf(local, uri === XHTML_NAMESPACE ? namespace : uri));
  for (const attribute of element.attrs) {
    const name = attributeName(attribute);
    if (name) out.attribute(name, xmlText(attribute.value));
    if (attribute.name === 'id') out.identify(attribute.value);
  }
}

/** Namespace declarations, and names that XML cannot hold, give nothing. */
function attributeName({ name, prefix, namespace }: Html.Element['attrs'][number]): Name | undefined {
  if (name === 'xmlns' || prefix === 'xmlns') return undefined;
  if (prefix) return nameOf(`${prefix}:${name}`, namespace);
  if (/^xml:(lang|space|base)$/.test(name)) return nameOf(name, XML_NAMESPACE);
  return isLocalName(name) ? nameOf(name) : undefined;
}

function isLocalName(name: string): boolean {
  return isQualifiedName(name) && !name.includes(':');
}
