import { Fragment, holds, NO_NODES, numberText, stringOf } from '../../../xpath/values.js';
import type { Atom, Value } from '../../../xpath/values.js';
import type { Comparator } from '../../../xpath/syntax.js';
import { textOf, type Node } from '../../../xml/tree.js';

// The operations of XPath 2.0 that differ from those of 1.0, on the same values. The empty sequence is an empty
// node-set. Where 2.0 would stop with a type error, they go on as 1.0 does.

const DOUBLE = /^[ \t\r\n]*(?:[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|-?INF)[ \t\r\n]*$/i;

export function isEmpty(value: Value): boolean {
  return Array.isArray(value) && value.length === 0;
}

export function doubleOf(value: Value): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = stringOf(value);
  return DOUBLE.test(text) ? Number(text.replace('INF', 'Infinity')) : NaN;
}

/** An `xs:double` as a string, or nothing for the empty sequence. */
export function doubleText(value: Value): string {
  if (typeof value !== 'number') return '';
  const size = Math.abs(value);
  if (Object.is(value, -0)) return '-0';
  if (size === Infinity) return value < 0 ? '-INF' : 'INF';
  if (!(size >= 1e6 || (size > 0 && size < 1e-6))) return numberText(value);
  return value
    .toExponential()
    .replace(/^(-?\d)e/, '$1.0e')
    .replace(/e\+?/, 'E');
}

/** Applies a numeric operation, unless an operand is empty. */
export function calculate(operation: (...numbers: number[]) => number, ...operands: Value[]): Value {
  return operands.some(isEmpty) ? NO_NODES : operation(...operands.map(doubleOf));
}

export function sum(nodes: readonly Node[]): number {
  return nodes.reduce((total, node) => total + doubleOf(textOf(node)), 0);
}

export function atomsOf(value: Value): Atom[] {
  return typeof value !== 'object' ? [value] : value instanceof Fragment ? [value.text] : value.map(textOf);
}

function compareAtoms(operator: Comparator, left: Atom, right: Atom): boolean {
  if (typeof left === typeof right) return holds(operator, left, right);
  if (typeof left === 'number' || typeof right === 'number') return holds(operator, doubleOf(left), doubleOf(right));
  const truth = (atom: Atom): boolean => /^\s*(?:true|1)\s*$/.test(String(atom));
  return holds(operator, truth(left), truth(right));
}

/** A general comparison. Unlike in 1.0, `<` orders text as text, and a boolean is compared with each node. */
export function compare(operator: Comparator, left: Value, right: Value): boolean {
  const others = atomsOf(right);
  return atomsOf(left).some((atom) => others.some((other) => compareAtoms(operator, atom, other)));
}

/** The text of every node, with spaces between, except between text nodes (XSLT 2.0, section 5.7.2). */
export function joinedText(value: Value): string {
  if (!Array.isArray(value)) return stringOf(value);
  const nodes: readonly Node[] = value;
  const runsOn = (index: number): boolean =>
    index === 0 || (nodes[index]?.kind === 'text' && nodes[index - 1]?.kind === 'text');
  return nodes.map((node, index) => (runsOn(index) ? '' : ' ') + textOf(node)).join('');
}
