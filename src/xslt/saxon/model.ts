/** Teaches saxon-js to name, order and walk our nodes, in place of its ways for a general DOM. */
import { nameOf, XML_NAMESPACE } from '../../xml/name.js';
import { originOf } from '../../xml/tree.js';
import { schemeOf } from '../../source/uri.js';
import { DomUtils, Iter, XS } from './library.js';
import { ATTRIBUTE, ELEMENT, NAMESPACE, SaxonNode } from './node.js';
import { session } from './session.js';
import type { Item, NodeItem, QName, Sequence } from './types.js';

const XML_BASE = nameOf('xml:base', XML_NAMESPACE);

export function isNode(item: Item | null | undefined): item is NodeItem {
  return item instanceof SaxonNode || item?.nodeType === NAMESPACE;
}

/** Negative if `a` comes first in document order. */
export function compareOrder(a: NodeItem, b: NodeItem): number {
  if (a.nodeType === NAMESPACE) {
    if (b.nodeType === NAMESPACE && a.parentNode === b.parentNode)
      return a.prefix < b.prefix ? -1 : +(a.prefix > b.prefix);
    if (!a.parentNode) return -1;
    return b.nodeType === ATTRIBUTE && b.parentNode === a.parentNode ? -1 : compareOrder(a.parentNode, b) || 1;
  }
  if (b.nodeType === NAMESPACE) return -compareOrder(b, a);
  if (a.tree !== b.tree) return session().rankOf(a.tree) - session().rankOf(b.tree);
  return a.order - b.order || attributeIndex(a) - attributeIndex(b);
}

/** A node's place among its element's attributes, or -1. */
export function attributeIndex(node: SaxonNode): number {
  return node.nodeType === ATTRIBUTE && node.parentNode ? node.parentNode.attributeNodes.indexOf(node) : -1;
}

/** Nodes in document order, each once. Most lists are so already. */
export function inDocumentOrder<T extends NodeItem>(nodes: readonly T[]): readonly T[] {
  let sorted = true;
  for (let i = 1; sorted && i < nodes.length; i++) sorted = compareOrder(nodes[i - 1] as T, nodes[i] as T) < 0;
  if (sorted) return nodes;
  return nodes.toSorted(compareOrder).filter((node, i, all) => i === 0 || compareOrder(all[i - 1] as T, node) !== 0);
}

export function baseUriOf(node: NodeItem | null): string | null {
  if (!node || node.nodeType === NAMESPACE) return null;
  const { source, parentNode } = node;
  const startsEntity = source?.kind === 'element' && source.root.info.origins.has(source);
  const outer = startsEntity ? originOf(source) : parentNode ? baseUriOf(parentNode) : node.tree.base;
  const declared = node.attributeNamed(XML_BASE.id);
  return declared ? session().resolve(declared.nodeValue, outer) : outer;
}

function nameOfNode(node: NodeItem | null): QName | null {
  if (node instanceof SaxonNode) return node.label.local === '' ? null : node.nc;
  return node?.nodeType === NAMESPACE && node.prefix ? XS.QName.fromParts('', '', node.prefix) : null;
}

const nextSibling = (node: SaxonNode): SaxonNode | null => node.nextSibling;

const attribute = (node: NodeItem): Sequence =>
  node.nodeType === ELEMENT ? Iter.ForArray(node.attributeNodes) : Iter.Empty;

const child = (node: NodeItem | null): Sequence =>
  node instanceof SaxonNode ? new Iter.nl(node.firstChild, nextSibling) : Iter.Empty;

const descendant = (node: NodeItem): Sequence =>
  node instanceof SaxonNode ? new Iter.nl(node.firstChild, (at) => at.nextWithin(node)) : Iter.Empty;

const descendantOrSelf = (node: NodeItem): Sequence =>
  node instanceof SaxonNode ? new Iter.nl(node, (at) => at.nextWithin(node)) : Iter.Singleton(node);

const sortMixed = (DomUtils as unknown as { Vc(items: Sequence): Sequence }).Vc;

Object.assign(DomUtils.va, { attribute, wa: child, gf: descendant, he: descendantOrSelf });
Object.assign(DomUtils.Ch, { attribute, child, descendant, 'descendant-or-self': descendantOrSelf });
Object.assign(DomUtils, {
  Q: isNode,
  X: nameOfNode,
  Za: baseUriOf,
  fb: compareOrder,
  /** Whether it is an attribute. */
  ke: (item: Item | null) => item?.nodeType === ATTRIBUTE,
  /** The parent. */
  Oa: (node: NodeItem) => node.parentNode,
  /** The root. */
  ic: (node: NodeItem) => (node.nodeType === NAMESPACE ? (node.parentNode?.tree.root ?? node) : node.tree.root),
  /** Numbers a document, which the session does instead. */
  lc: (node: NodeItem) => node,
  /** Sorts a path's result. */
  Vc(sequence: Sequence) {
    const items = sequence.expand();
    return items.every(isNode) ? Iter.ForArray(inDocumentOrder(items)) : sortMixed(Iter.ForArray(items));
  },
  /** Whether a URI is absolute: `cocoon:/a` is. */
  Wc: (uri: string) => schemeOf(uri) !== undefined,
  /** Whether an element declares a namespace. */
  Jj: (node: SaxonNode) => node.namespaces !== node.parentNode?.namespaces,
  inScopeNamespaces: (node: NodeItem) => [
    { prefix: 'xml', q: XML_NAMESPACE },
    ...(node.nodeType === ELEMENT ? Array.from(node.namespaces, ([prefix, q]) => ({ prefix, q })) : []),
  ],
});
