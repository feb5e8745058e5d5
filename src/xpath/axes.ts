import { nameOf, XML_NAMESPACE } from '../xml/name.js';
import { derivedFrom, type Document, type Element, type NamespaceNode, type Node, type Parent } from '../xml/tree.js';
import { NO_NODES } from './values.js';

// Generated code calls these for every node that it visits, so they are plain loops that allocate as little as they can.

export function childrenOf(node: Node): readonly Node[] {
  return node.kind === 'element' || node.kind === 'document' ? node.children : NO_NODES;
}

export function attributesOf(node: Node): readonly Node[] {
  return node.kind === 'element' ? node.attributes : NO_NODES;
}

/** The children of a node's parent, unless the node is not one of them. */
export function siblingsOf(node: Node): readonly Node[] {
  return node.parent === undefined || isAttached(node) ? NO_NODES : node.parent.children;
}

function isAttached(node: Node): node is Extract<Node, { kind: 'attribute' | 'namespace' }> {
  return node.kind === 'attribute' || node.kind === 'namespace';
}

export function attributeNamed(node: Node, id: number): Node | undefined {
  if (node.kind !== 'element') return undefined;
  const { attributes } = node;
  for (let i = 0; i < attributes.length; i++) if (attributes[i]!.name.id === id) return attributes[i];
  return undefined;
}

export function childNamed(node: Node, id: number): Node | undefined {
  const children = childrenOf(node);
  for (let i = 0; i < children.length; i++) {
    const child = children[i]!;
    if (child.name.id === id && child.kind === 'element') return child;
  }
  return undefined;
}

export function childrenNamed(node: Node, id: number): readonly Node[] {
  const children = childrenOf(node);
  let found: Node[] | undefined;
  for (let i = 0; i < children.length; i++) {
    const child = children[i]!;
    if (child.name.id !== id || child.kind !== 'element') continue;
    if (found) found.push(child);
    else found = [child];
  }
  return found ?? NO_NODES;
}

const noNamespaceNodes = (): Map<Element, NamespaceNode[]> => new Map();

/** An element's namespace nodes, always the same objects. They fall between it and its attributes in document order. */
export function namespacesOf(parent: Node): readonly Node[] {
  if (parent.kind !== 'element') return NO_NODES;
  const { root } = parent;
  const made = derivedFrom(root, noNamespaceNodes);
  let nodes = made.get(parent);
  if (!nodes) {
    const bindings = [['xml', XML_NAMESPACE] as const, ...parent.namespaces];
    nodes = bindings.map(([prefix, value], index) => {
      const order = parent.order + (index + 1) / (bindings.length + 1);
      return { kind: 'namespace', name: nameOf(prefix), root, order, index, parent, value };
    });
    made.set(parent, nodes);
  }
  return nodes;
}

/** The node after `node` in document order, leaving out attributes, and staying below `top` if one is given. */
export function nextNode(node: Node, top?: Node): Node | undefined {
  const children = childrenOf(node);
  return children.length > 0 ? children[0] : afterSubtree(node, top);
}

function afterSubtree(node: Node, top?: Node): Node | undefined {
  for (let at = node; at !== top && at.parent; at = at.parent) {
    if (at.index + 1 < at.parent.children.length) return at.parent.children[at.index + 1];
  }
  return undefined;
}

export function firstFollowing(node: Node): Node | undefined {
  return isAttached(node) ? nextNode(node.parent) : afterSubtree(node);
}

function lastWithin(node: Node): Node {
  let last = node;
  for (let children = childrenOf(last); children.length > 0; children = childrenOf(last)) {
    last = children[children.length - 1]!;
  }
  return last;
}

/** The node before `node` in document order, leaving out attributes. It may be an ancestor. */
export function previousNode(node: Node): Node | undefined {
  return node.index === 0 || isAttached(node) ? node.parent : lastWithin(node.parent!.children[node.index - 1]!);
}

/** Whether `earlier`, which comes before `node`, is one of its ancestors. */
export function encloses(earlier: Node, node: Node): boolean {
  let at = node.parent;
  while (at && at.order > earlier.order) at = at.parent;
  return at === earlier;
}

function indexByName(document: Document): Map<number, Element[]> {
  const index = new Map<number, Element[]>();
  const visit = ({ children }: Parent): void => {
    for (let i = 0; i < children.length; i++) {
      const child = children[i]!;
      if (child.kind !== 'element') continue;
      const named = index.get(child.name.id);
      if (named) named.push(child);
      else index.set(child.name.id, [child]);
      visit(child);
    }
  };
  visit(document);
  return index;
}

/** All elements with a name in a node's document, in order. */
export function elementsNamed(node: Node, id: number): readonly Node[] {
  return derivedFrom(node.root, indexByName).get(id) ?? NO_NODES;
}

/** How many of `nodes`, which are in order and in the document of `node`, come no later than it. */
export function countThrough(nodes: readonly Node[], node: Node): number {
  let low = 0;
  for (let high = nodes.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (nodes[middle]!.order <= node.order) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of `nodes` come no later than the last descendant of `node`. */
export function countThroughSubtree(nodes: readonly Node[], node: Node): number {
  return countThrough(nodes, lastWithin(node));
}
