import { isWhiteSpace } from '../../../xpath/strings.js';
import type { NodeTest } from '../../../xpath/syntax.js';
import { buildTree } from '../../../xml/builder.js';
import { XML_NAMESPACE, type Name } from '../../../xml/name.js';
import { attributeOf, derivedFrom, type Document, type Element, type Parent } from '../../../xml/tree.js';
import type { Program } from '../program.js';

/** One name in `xsl:strip-space` or `xsl:preserve-space`. */
export interface SpaceRule {
  readonly test: NodeTest;
  /** For XSLT 2.0's `*:local`. */
  readonly local?: string;
  readonly precedence: number;
  readonly priority: number;
  readonly strip: boolean;
}

/** Stylesheets with the same rules get the same function, and so share the stripped copy of a document. */
const strippers = new Map<string, (document: Document) => Document>();

/** The function that applies some rules, unless they strip nothing. */
export function stripper(given: readonly SpaceRule[]): Program['strip'] {
  if (!given.some(({ strip }) => strip)) return undefined;
  const rules = given.toReversed().sort((a, b) => b.precedence - a.precedence || b.priority - a.priority);
  const signature = JSON.stringify(rules.map(({ test, local, strip }) => [test.name?.id, test.uri, local, strip]));
  const verdicts = new Map<number, boolean>();
  const strips = ({ id, uri, local }: Name): boolean => {
    if (!verdicts.has(id)) {
      const fits = ({ test, local: wanted = local }: SpaceRule): boolean =>
        (test.name?.id ?? id) === id && (test.uri ?? uri) === uri && wanted === local;
      verdicts.set(id, !!rules.find(fits)?.strip);
    }
    return verdicts.get(id)!;
  };
  if (!strippers.has(signature))
    strippers.set(signature, (document) => copyDocument(document, document.info.uri, strips));
  return strippers.get(signature);
}

/** A source document as a stylesheet sees it. */
export function stripped(document: Document, { strip }: Program): Document {
  return strip ? derivedFrom(document, strip) : document;
}

/** A copy with the same IDs and origins, without the white space in the elements that `strips` picks. */
export function copyDocument(
  document: Document,
  uri = document.info.uri,
  strips: (name: Name) => boolean = () => false,
): Document {
  const { doctype, unparsedEntities, ids, origins } = document.info;
  const idsByElement = new Map<Element, string[]>();
  for (const [id, element] of ids) idsByElement.set(element, [...(idsByElement.get(element) ?? []), id]);
  return buildTree(uri, (out) => {
    const copyChildren = (parent: Parent, preserved: boolean): void => {
      const stripping = !preserved && parent.kind === 'element' && strips(parent.name);
      for (const child of parent.children) {
        if (child.kind === 'element') copyElement(child, preserved);
        else if (!stripping || child.kind !== 'text' || !isWhiteSpace(child.value)) out.copy(child);
      }
    };
    const copyElement = (element: Element, preserved: boolean): void => {
      out.startElement(element.name, element.namespaces, element.line, element.column);
      for (const { name, value } of element.attributes) out.attribute(name, value);
      idsByElement.get(element)?.forEach((id) => out.identify(id));
      if (origins.has(element)) out.origin(origins.get(element)!);
      const space = attributeOf(element, 'space', XML_NAMESPACE);
      copyChildren(element, space === undefined ? preserved : space === 'preserve');
      out.endElement();
    };
    out.doctype(doctype, unparsedEntities);
    copyChildren(document, false);
  });
}
