import { decodeLoosely } from '../../../source/uri.js';
import { native, withContext } from '../../../xpath/functions.js';
import type { FunctionDefinition } from '../../../xpath/syntax.js';
import { Fragment, NO_NODES, numberOf, stringOf, type Value } from '../../../xpath/values.js';
import { buildTree } from '../../../xml/builder.js';
import { textOf, type Node } from '../../../xml/tree.js';
import type { Transformation } from '../runtime/transformation.js';
import type { Library } from './library.js';

type Nodes = readonly Node[];

function nodeSet(value: Value): Nodes {
  if (value instanceof Fragment) return value.nodes;
  return typeof value === 'object' ? value : new Fragment(stringOf(value)).nodes[0].children;
}

function objectType(value: Value): string {
  return value instanceof Fragment ? 'RTF' : typeof value === 'object' ? 'node-set' : typeof value;
}

export const COMMON: Library = {
  'node-set': native(['any'], 'nodes', nodeSet),
  'object-type': native(['any'], 'string', objectType),
};

function shared(nodes: Nodes, others: Nodes, wanted = true): Nodes {
  const set = new Set(others);
  return nodes.filter((node) => set.has(node) === wanted);
}

function distinct(nodes: Nodes): Nodes {
  const seen = new Set<string>();
  return nodes.filter((node) => seen.size < seen.add(textOf(node)).size);
}

/** A function that gives the nodes on one side of the first of some others. */
function beside(side: (nodes: Nodes, index: number) => Nodes): FunctionDefinition {
  return native(['nodes', 'node'], 'nodes', (nodes: Nodes, mark?: Node) => {
    if (!mark) return nodes;
    return nodes.includes(mark) ? side(nodes, nodes.indexOf(mark)) : NO_NODES;
  });
}

export const SETS: Library = {
  difference: native(['nodes', 'nodes'], 'nodes', (nodes: Nodes, others: Nodes) => shared(nodes, others, false)),
  intersection: native(['nodes', 'nodes'], 'nodes', shared),
  distinct: native(['nodes'], 'nodes', distinct),
  'has-same-node': native(['nodes', 'nodes'], 'boolean', (a: Nodes, b: Nodes) => shared(a, b).length > 0),
  leading: beside((nodes, index) => nodes.slice(0, index)),
  trailing: beside((nodes, index) => nodes.slice(index + 1)),
};

const sameNodes = (a: Nodes, b: Nodes): boolean => a.length === b.length && a.every((node, i) => node === b[i]);

const valueOf = (node: Node): number => numberOf(textOf(node));

export function extreme(numbers: readonly number[], pick: (a: number, b: number) => number): number {
  return numbers.length === 0 ? NaN : numbers.reduce((best, number) => pick(best, number));
}

function extremeNodes(nodes: Nodes, pick: (a: number, b: number) => number): Nodes {
  const best = extreme(nodes.map(valueOf), pick);
  return nodes.filter((node) => valueOf(node) === best);
}

const CONSTANTS = new Map(
  Object.entries({
    PI: Math.PI,
    E: Math.E,
    SQRRT2: Math.SQRT2,
    LN2: Math.LN2,
    LN10: Math.LN10,
    LOG2E: Math.LOG2E,
    SQRT1_2: Math.SQRT1_2,
  }),
);

/** As in Xalan, the precision counts characters. */
function constant(name: string, precision: number): number {
  return Number(String(CONSTANTS.get(name) ?? NaN).slice(0, Math.max(1, precision)));
}

/** V8 is a digit off for some negative exponents, such as ten to the minus five. */
function power(base: number, exponent: number): number {
  return exponent < 0 && Number.isInteger(exponent) ? 1 / base ** -exponent : base ** exponent;
}

const UNARY = ['abs', 'sqrt', 'log', 'exp', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const;

export const MATH: Library = {
  ...Object.fromEntries(UNARY.map((name) => [name, native(['number'], 'number', Math[name])])),
  power: native(['number', 'number'], 'number', power),
  atan2: native(['number', 'number'], 'number', Math.atan2),
  constant: native(['string', 'number'], 'number', constant),
  min: native(['nodes'], 'number', (nodes: Nodes) => extreme(nodes.map(valueOf), Math.min)),
  max: native(['nodes'], 'number', (nodes: Nodes) => extreme(nodes.map(valueOf), Math.max)),
  lowest: native(['nodes'], 'nodes', (nodes: Nodes) => extremeNodes(nodes, Math.min)),
  highest: native(['nodes'], 'nodes', (nodes: Nodes) => extremeNodes(nodes, Math.max)),
  random: withContext([], 'number', random, { impure: true }),
};

/** The same sequence in every run, so that the same sources give the same page. */
function random(run: Transformation): number {
  const state = run.keep(random, () => ({ seed: 20031 }));
  state.seed = (state.seed * 48271) % 2147483647;
  return state.seed / 2147483647;
}

function tokens(texts: readonly string[]): Nodes {
  return buildTree('', (out) => texts.forEach((text) => out.element('token', {}, text))).children;
}

function tokenize(text: string, delimiters = ' \t\n\r'): Nodes {
  if (delimiters === '') return tokens([...text]);
  const parts = [...delimiters].reduce((all, delimiter) => all.flatMap((part) => part.split(delimiter)), [text]);
  return tokens(parts.filter((part) => part !== ''));
}

function split(text: string, pattern = ' '): Nodes {
  const parts = pattern === '' ? [...text] : text.split(pattern);
  return tokens(parts.at(-1) === '' ? parts.slice(0, -1) : parts);
}

function align(text: string, padding: string, alignment?: string): string {
  const spare = padding.length - text.length;
  if (spare <= 0) return text.slice(0, padding.length);
  const start = alignment === 'right' ? spare : alignment === 'center' ? spare >> 1 : 0;
  return padding.slice(0, start) + text + padding.slice(start + text.length);
}

function encodeUri(text: string, reservedToo: boolean): string {
  return reservedToo ? encodeURIComponent(text) : encodeURI(text).replace(/%5B|%5D/g, decodeURIComponent);
}

export const STRINGS: Library = {
  tokenize: native(['string', 'string'], 'nodes', tokenize, { least: 1 }),
  split: native(['string', 'string'], 'nodes', split, { least: 1 }),
  concat: native(['nodes'], 'string', (nodes: Nodes) => nodes.map(textOf).join('')),
  padding: native(['number', 'string'], 'string', (size: number, fill = ' ') => ''.padEnd(size, fill), { least: 1 }),
  align: native(['string', 'string', 'string'], 'string', align, { least: 2 }),
  'encode-uri': native(['string', 'boolean', 'string'], 'string', encodeUri, { least: 2 }),
  'decode-uri': native(['string', 'string'], 'string', decodeLoosely, { least: 1 }),
};

/** Xalan's own functions, most of them older names for those of EXSLT. */
export const XALAN: Library = {
  nodeset: COMMON['node-set']!,
  tokenize: STRINGS.tokenize!,
  distinct: SETS.distinct!,
  difference: SETS.difference!,
  intersection: SETS.intersection!,
  hasSameNodes: native(['nodes', 'nodes'], 'boolean', sameNodes),
};
