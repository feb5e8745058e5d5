import { ATTRIBUTE, type SaxonNode } from '../node.js';
import type { Item } from '../types.js';
import type { NodeTest } from './node-test.js';

/** Takes one item, and returns true if it wants no more. */
export type Visit = (item: Item) => boolean;

/** Visits the nodes that pass a test, nearest first, and returns true if it was stopped. */
export type Axis = (from: SaxonNode, test: NodeTest, visit: Visit) => boolean;

const descendant: Axis = (from, test, visit) => {
  for (let node = from.firstChild; node; node = node.nextWithin(from)) if (test(node) && visit(node)) return true;
  return false;
};

const ancestor: Axis = (from, test, visit) => {
  for (let node = from.parentNode; node; node = node.parentNode) if (test(node) && visit(node)) return true;
  return false;
};

const self: Axis = (from, test, visit) => test(from) && visit(from);

export const axes: Readonly<Record<string, Axis | undefined>> = {
  self,
  descendant,
  ancestor,
  'descendant-or-self': (from, test, visit) => self(from, test, visit) || descendant(from, test, visit),
  'ancestor-or-self': (from, test, visit) => self(from, test, visit) || ancestor(from, test, visit),
  parent: ({ parentNode }, test, visit) => parentNode !== null && self(parentNode, test, visit),
  attribute(from, test, visit) {
    for (const node of from.attributeNodes) if (test(node) && visit(node)) return true;
    return false;
  },
  child(from, test, visit) {
    for (let node = from.firstChild; node; node = node.nextSibling) if (test(node) && visit(node)) return true;
    return false;
  },
  'following-sibling'(from, test, visit) {
    for (let node = from.nextSibling; node; node = node.nextSibling) if (test(node) && visit(node)) return true;
    return false;
  },
  'preceding-sibling'(from, test, visit) {
    for (let node = from.previousSibling; node; node = node.previousSibling) if (test(node) && visit(node)) return true;
    return false;
  },
  following(from, test, visit) {
    const { root } = from.tree;
    const first = from.nodeType === ATTRIBUTE ? from.parentNode?.nextWithin(root) : from.nextAfter(root);
    for (let node = first; node; node = node.nextWithin(root)) if (test(node) && visit(node)) return true;
    return false;
  },
  preceding(from, test, visit) {
    let node = from;
    for (let above = from.parentNode; node.parentNode;) {
      if (node.previousSibling) for (node = node.previousSibling; node.lastChild;) node = node.lastChild;
      else node = node.parentNode;
      if (node === above) above = node.parentNode;
      else if (test(node) && visit(node)) return true;
    }
    return false;
  },
};
