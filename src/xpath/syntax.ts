import type { Name } from '../xml/name.js';
import type { Node } from '../xml/tree.js';
import type { Scope, Unit } from './unit.js';

/** What is known of a value before it is computed. `text` is a result tree fragment held as its only text. */
export type Type = 'string' | 'number' | 'boolean' | 'nodes' | 'fragment' | 'text' | 'any';

/** The form in which code wants a value. `node` is the first of a node-set, or `undefined`. */
export type Wanted = Exclude<Type, 'fragment' | 'text'> | 'node';

/** A variable: a JavaScript local of the generated code, or code that fetches its value. */
export type Variable =
  { readonly type: Type; readonly local: string } | { readonly type: Type; readonly fetch: (unit: Unit) => string };

/** A function that expressions can call. */
export interface FunctionDefinition {
  /** The last one repeats where `most` exceeds their number. */
  readonly params: readonly Wanted[];
  readonly least: number;
  readonly most: number;
  /** `node` is a node-set of exactly one node, which `emit` gives as that node. */
  readonly returns: Type | 'node';
  /** Without arguments, it takes the context node. */
  readonly contextual?: boolean;
  /** It may read the context position, or the size too. */
  readonly reads?: 'position' | 'size';
  /** Its result depends on more than its arguments and the context node's document. */
  readonly impure?: boolean;
  emit(args: readonly string[], scope: Scope): string;
}

export const AXES = [
  'ancestor',
  'ancestor-or-self',
  'attribute',
  'child',
  'descendant',
  'descendant-or-self',
  'following',
  'following-sibling',
  'namespace',
  'parent',
  'preceding',
  'preceding-sibling',
  'self',
] as const;

export type Axis = (typeof AXES)[number];

/** What a node must be. `node()` asks for nothing, `*` for a kind, `p:*` for a namespace too. */
export interface NodeTest {
  readonly kind?: Node['kind'];
  readonly uri?: string;
  readonly name?: Name;
}

export interface Step {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expression[];
}

export interface Path {
  readonly kind: 'path';
  readonly start: Expression | 'root' | 'context';
  readonly steps: readonly Step[];
}

export interface Call {
  readonly kind: 'call';
  /** As written. */
  readonly name: string;
  readonly definition: FunctionDefinition;
  readonly args: readonly Expression[];
}

export type Comparator = '=' | '!=' | '<' | '<=' | '>' | '>=';

export interface Binary<Kind, Operator> {
  readonly kind: Kind;
  readonly operator: Operator;
  readonly left: Expression;
  readonly right: Expression;
}

/** An expression whose prefixes, variables and functions are resolved. */
export type Expression =
  | { readonly kind: 'literal'; readonly value: string | number }
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'negation'; readonly operand: Expression }
  | { readonly kind: 'union'; readonly operands: readonly Expression[] }
  | { readonly kind: 'filter'; readonly base: Expression; readonly predicates: readonly Expression[] }
  | Binary<'logic', 'and' | 'or'>
  | Binary<'comparison', Comparator>
  | Binary<'arithmetic', '+' | '-' | '*' | 'div' | 'mod'>
  | Call
  | Path;

/** `.` */
export const CONTEXT_NODE: Path = { kind: 'path', start: 'context', steps: [] };

/** The step that `//` stands for. */
export const ANY_DEPTH: Step = { axis: 'descendant-or-self', test: {}, predicates: [] };
