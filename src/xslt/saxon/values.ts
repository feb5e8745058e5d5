/** Values on their way to and from a site's extension functions. */
import { buildTree } from '../../xml/builder.js';
import type { Node } from '../../xml/tree.js';
import type { ExtensionValue } from '../engine.js';
import { emitSaxon } from './convert.js';
import { XS } from './library.js';
import { ATTRIBUTE, DOCUMENT, SaxonNode, type Tree } from './node.js';
import { session } from './session.js';
import type { Item } from './types.js';

/** Several atomic values arrive as one string, as `xsl:value-of` would write them. */
export function toExtension(items: readonly Item[]): ExtensionValue {
  if (items.every((item) => item instanceof SaxonNode)) return items.map(nodeFor);
  const [only] = items;
  if (items.length > 1 || !only || only.nodeType !== undefined || only.code === undefined) return items.join(' ');
  if (only.code === 'AB') return only.toString() === 'true';
  return only.isNumeric() ? only.toNumber() : only.toString();
}

export function fromExtension(value: ExtensionValue): Item[] {
  if (typeof value === 'string') return [XS.string.fromString(value)];
  if (typeof value === 'number') return [XS.double.fromNumber(value)];
  if (typeof value === 'boolean') return [XS.boolean.fromBoolean(value)];
  return value.flatMap((node) => saxonNodesOf(treeFor(node)).get(node) ?? []);
}

/** The trees that the stylesheet made and passed out, by the document that stands for each. */
const madeTrees = new WeakMap<Node, Tree>();

function nodeFor(node: SaxonNode): Node {
  const { root } = node.tree;
  if (!node.source) {
    // Our trees have no attribute without an element.
    const document = buildTree(node.tree.base ?? '', (out) =>
      root.nodeType === ATTRIBUTE ? out.element('attribute', {}, () => emitSaxon(root, out)) : emitSaxon(root, out),
    );
    madeTrees.set(document, node.tree);
    const [top = document] = root.nodeType === DOCUMENT ? [] : document.children;
    pair(root, root.nodeType === ATTRIBUTE && top.kind === 'element' ? (top.attributes[0] ?? top) : top);
  }
  return node.source as Node;
}

function pair(node: SaxonNode, twin: Node): void {
  node.source = twin;
  if (twin.kind === 'element') node.attributeNodes.forEach((attribute, i) => (attribute.source = twin.attributes[i]));
  if ('children' in twin) node.childNodes.forEach((child, i) => pair(child, twin.children[i] as Node));
}

function treeFor({ root }: Node): Tree {
  const known = [...session().documents.values()].find((document) => document.source === root);
  const key = `given ${session().documents.size}`;
  return madeTrees.get(root) ?? (known ?? session().admit(key, session().convert(root))).tree;
}

const indexes = new WeakMap<Tree, Map<Node | undefined, SaxonNode>>();

function saxonNodesOf(tree: Tree): ReadonlyMap<Node | undefined, SaxonNode> {
  let index = indexes.get(tree);
  if (!index) {
    indexes.set(tree, (index = new Map()));
    for (let node: SaxonNode | null = tree.root; node; node = node.nextWithin(tree.root)) {
      for (const part of [node, ...node.attributeNodes]) index.set(part.source, part);
    }
  }
  return index;
}
