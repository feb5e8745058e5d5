import type { Node } from '../xml/tree.js';
import type { Environment } from './unit.js';

function precedence(run: Environment, left: Node, right: Node): number {
  return left.root === right.root ? left.order - right.order : run.rank(left.root) - run.rank(right.root);
}

/** Makes a node-set of nodes in any order. It may reorder the array that it is given. */
export function inDocumentOrder(run: Environment, nodes: Node[]): readonly Node[] {
  let sorted = 1;
  while (sorted < nodes.length && precedence(run, nodes[sorted - 1]!, nodes[sorted]!) < 0) sorted++;
  if (sorted >= nodes.length) return nodes;
  nodes.sort((left, right) => precedence(run, left, right));
  return nodes.filter((node, index) => index === 0 || node !== nodes[index - 1]);
}

export function union(run: Environment, left: readonly Node[], right: readonly Node[]): readonly Node[] {
  if (left.length === 0) return right;
  if (right.length === 0) return left;
  const nodes = new Array<Node>(left.length + right.length);
  let count = 0;
  let i = 0;
  let j = 0;
  while (i < left.length && j < right.length) {
    const difference = precedence(run, left[i]!, right[j]!);
    if (difference === 0) j++;
    nodes[count++] = difference <= 0 ? left[i++]! : right[j++]!;
  }
  while (i < left.length) nodes[count++] = left[i++]!;
  while (j < right.length) nodes[count++] = right[j++]!;
  if (count < nodes.length) nodes.length = count;
  return nodes;
}
