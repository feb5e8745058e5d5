import { SiteError } from '../diagnostic/site-error.js';
import { TreeBuilder } from '../xml/builder.js';
import { NONE } from '../xml/nodes.js';
import { textOf, type Document, type Node } from '../xml/tree.js';
import type { Comparator } from './syntax.js';

/** A result tree fragment. Most hold only text, and get no tree unless a path is taken from them. */
export class Fragment {
  private asNodes: readonly [Document] | undefined = undefined;

  constructor(readonly content: string | Document) {}

  get text(): string {
    return typeof this.content === 'string' ? this.content : textOf(this.content);
  }

  get nodes(): readonly [Document] {
    if (this.asNodes) return this.asNodes;
    if (typeof this.content !== 'string') return (this.asNodes = [this.content]);
    const out = new TreeBuilder();
    out.text(this.content);
    return (this.asNodes = [out.finish()]);
  }
}

/** A node-set is in document order, holds no node twice and is never changed. */
export type Value = string | number | boolean | readonly Node[] | Fragment;

export const NO_NODES: readonly Node[] = NONE;

export function fragmentOf(content: string | Document): Fragment {
  return new Fragment(content);
}

export function nodesOf(value: Value): readonly Node[] {
  if (typeof value === 'object') return value instanceof Fragment ? value.nodes : value;
  throw new SiteError(`expected a node-set but found the ${typeof value} "${stringOf(value).slice(0, 60)}"`);
}

export function nodeSetOf(node: Node | undefined): readonly Node[] {
  return node === undefined ? NO_NODES : [node];
}

export function firstOf(nodes: readonly Node[]): Node | undefined {
  return nodes.length > 0 ? nodes[0] : undefined;
}

/** The string value of a node, or the empty string for none. */
export function nodeText(node: Node | undefined): string {
  return node === undefined ? '' : textOf(node);
}

export function stringOf(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'object') return value instanceof Fragment ? value.text : nodeText(firstOf(value));
  return typeof value === 'number' ? numberText(value) : String(value);
}

export function numberOf(value: Value): number {
  if (typeof value === 'number') return value;
  return typeof value === 'boolean' ? Number(value) : parseNumber(stringOf(value));
}

export function booleanOf(value: Value): boolean {
  if (typeof value === 'object') return value instanceof Fragment || value.length > 0;
  return Boolean(value);
}

const DECIMAL = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;

function parseNumber(text: string): number {
  return DECIMAL.test(text) ? Number(text) : NaN;
}

/** A number as XPath writes it: never with an exponent. */
export function numberText(value: number): string {
  const text = String(value);
  if ((value | 0) === value || !text.includes('e')) return text;
  const [mantissa = '', exponent] = text.split('e');
  const digits = mantissa.replace(/[-.]/g, '');
  const power = Number(exponent);
  return (value < 0 ? '-' : '') + (power < 0 ? `0.${'0'.repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, '0'));
}

/** Whether a predicate's value keeps the node at `position`. */
export function keeps(value: Value, position: number): boolean {
  return typeof value === 'number' ? value === position : booleanOf(value);
}

export type Atom = string | number | boolean;

/** Applies an operator to two values of one type. */
export function holds(operator: Comparator, left: Atom, right: Atom): boolean {
  switch (operator) {
    case '=':
      return left === right;
    case '!=':
      return left !== right;
    case '<':
      return left < right;
    case '<=':
      return left <= right;
    case '>':
      return left > right;
    case '>=':
      return left >= right;
  }
}

function compareAtoms(operator: Comparator, left: Atom, right: Atom): boolean {
  if (operator === '=' || operator === '!=') {
    if (typeof left === typeof right) return holds(operator, left, right);
    if (typeof left === 'boolean' || typeof right === 'boolean') return holds(operator, !!left, !!right);
  }
  return holds(operator, numberOf(left), numberOf(right));
}

/** Compares values of any types (XPath 1.0, section 3.4). */
export function compare(operator: Comparator, left: Value, right: Value): boolean {
  if (typeof left === 'object') {
    if (typeof right === 'boolean') return compareAtoms(operator, booleanOf(left), right);
    if (left instanceof Fragment) return compare(operator, left.text, right);
    if (operator === '=' && left.length > 4 && Array.isArray(right) && right.length > 4) {
      const texts = new Set(right.map(textOf));
      return left.some((node) => texts.has(textOf(node)));
    }
    for (const node of left) if (compare(operator, textOf(node), right)) return true;
    return false;
  }
  if (typeof right !== 'object') return compareAtoms(operator, left, right);
  if (typeof left === 'boolean') return compareAtoms(operator, left, booleanOf(right));
  if (right instanceof Fragment) return compareAtoms(operator, left, right.text);
  for (const node of right) if (compareAtoms(operator, left, textOf(node))) return true;
  return false;
}

/** `=` between a node-set of at most one node and any value. */
export function nodeEquals(node: Node | undefined, value: Value): boolean {
  if (node === undefined) return value === false;
  if (typeof value === 'string') return textOf(node) === value;
  return typeof value === 'boolean' ? value : compare('=', textOf(node), value);
}

/** `=` between two node-sets of at most one node each. */
export function sameText(left: Node | undefined, right: Node | undefined): boolean {
  return left !== undefined && right !== undefined && textOf(left) === textOf(right);
}
