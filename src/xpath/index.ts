import { placing, SiteError, type Location } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import type { Name } from '../xml/name.js';
import { NO_NAMESPACES, type Document, type Namespaces, type Node } from '../xml/tree.js';
import { CORE_FUNCTIONS, inline } from './functions.js';
import { generate } from './generate.js';
import { inDocumentOrder } from './order.js';
import { parseXPath } from './parser.js';
import type { FunctionDefinition } from './syntax.js';
import { outerScope, Unit, type Environment } from './unit.js';
import { booleanOf, nodesOf, numberOf, stringOf } from './values.js';

export { booleanOf, numberOf, stringOf };

/** The four types of XPath 1.0. A node-set that comes out is in document order; one that goes in need not be. */
export type XPathValue = string | number | boolean | readonly Node[];

/** An added function. It gets its arguments and the context node. */
export type XPathFunction = (args: readonly XPathValue[], node: Node) => XPathValue;

export interface XPathOptions {
  /** The prefixes that it may use, such as an element's `namespaces`. Names without one are in no namespace. */
  readonly namespaces?: Namespaces;
  /** Where it is written, for errors. */
  readonly location?: Location;
}

/** What an expression's names stand for. A name in a namespace has the key `{uri}local`. */
export interface Bindings {
  readonly variables?: Readonly<Record<string, XPathValue>> | ((name: string) => XPathValue | undefined);
  /** They cannot replace the core functions. */
  readonly functions?: Readonly<Record<string, XPathFunction>>;
  /** The context position and size, which are otherwise 1. */
  readonly position?: number;
  readonly size?: number;
}

/** A compiled expression. It holds no state, and fails only with a `SiteError`. */
export interface XPath {
  evaluate(node: Node, bindings?: Bindings): XPathValue;
  /** Fails unless the value is a node-set. */
  nodes(node: Node, bindings?: Bindings): readonly Node[];
  string(node: Node, bindings?: Bindings): string;
  number(node: Node, bindings?: Bindings): number;
  boolean(node: Node, bindings?: Bindings): boolean;
}

/** The key of a name in `Bindings`, and among a stylesheet's parameters. */
export function expandedName({ uri, local }: Name): string {
  return uri === '' ? local : `{${uri}}${local}`;
}

class Evaluation implements Environment {
  private readonly documents: Document[] = [];

  constructor(private readonly bindings: Bindings) {}

  rank(document: Document): number {
    if (!this.documents.includes(document)) this.documents.push(document);
    return this.documents.indexOf(document);
  }

  variable(name: Name): XPathValue {
    const { variables = {} } = this.bindings;
    const key = expandedName(name);
    const value = typeof variables === 'function' ? variables(key) : own(variables, key);
    if (value !== undefined) return this.admit(value);
    throw new SiteError(`no variable named "${name.qualified}"${didYouMean(key, Object.keys(variables))}`);
  }

  invoke(name: Name, args: readonly XPathValue[], node: Node): XPathValue {
    const { functions = {} } = this.bindings;
    const key = expandedName(name);
    const found = own(functions, key);
    if (found) return this.admit(found(args, node));
    const known = [...CORE_FUNCTIONS.keys(), ...Object.keys(functions)];
    throw new SiteError(`no function named "${name.qualified}"${didYouMean(key, known)}`);
  }

  private admit(value: XPathValue): XPathValue {
    return typeof value === 'object' ? inDocumentOrder(this, [...value]) : value;
  }
}

function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

function addedFunction(name: Name): FunctionDefinition {
  return inline([], 'any', (args, { unit, node }) => `run.invoke(${unit.constant(name)},[${args}],${unit.use(node)})`, {
    most: Infinity,
  });
}

/** Compiles an XPath 1.0 expression. Variables and added functions are looked up when it is evaluated. */
export function compileXPath(source: string, { namespaces = NO_NAMESPACES, location }: XPathOptions = {}): XPath {
  const placed = placing(location);
  const expression = placed(() =>
    parseXPath(source, {
      namespaces,
      variable: (name) => ({ type: 'any', fetch: (unit) => `run.variable(${unit.constant(name)})` }),
      function: (name) => CORE_FUNCTIONS.get(name.qualified) ?? addedFunction(name),
    }),
  );
  const unit = new Unit();
  const compiled = unit.link<(run: Evaluation, node: Node, position: number, size: number) => XPathValue>(
    `(run,node,position,size)=>${generate(expression, 'any', outerScope(unit))}`,
  );
  const as =
    <T>(convert: (value: XPathValue) => T) =>
    (node: Node, bindings: Bindings = {}): T =>
      placed(() => convert(compiled(new Evaluation(bindings), node, bindings.position ?? 1, bindings.size ?? 1)));
  return {
    evaluate: as((value) => value),
    nodes: as(nodesOf),
    string: as(stringOf),
    number: as(numberOf),
    boolean: as(booleanOf),
  };
}
