import type { Expression, Path, Type } from '../../xpath/syntax.js';
import type { TreeBuilder } from '../../xml/builder.js';
import type { Name } from '../../xml/name.js';
import type { Document, Element, Namespaces, Node } from '../../xml/tree.js';
import type { Value } from '../../xpath/values.js';
import type { DecimalFormat } from './runtime/format-number.js';
import type { Key } from './runtime/keys.js';
import type { Mode, Rule } from './runtime/mode.js';
import type { Transformation } from './runtime/transformation.js';

/** The alternatives of a pattern. */
export type Pattern = readonly Path[];

/** The value of a variable or parameter. */
export type Binding =
  { readonly type: Type; readonly select: Expression } | { readonly type: 'text' | 'fragment'; readonly body: Body };

export interface Argument {
  readonly name: Name;
  readonly value: Binding;
}

/** The name of an element or attribute, where it is known only at run time. */
export interface ComputedName {
  readonly name: Expression;
  readonly namespace?: Expression;
}

export interface Sort {
  readonly select: Expression;
  readonly dataType: Expression;
  readonly order: Expression;
  readonly caseOrder: Expression;
  readonly lang: Expression;
}

export interface Numbering {
  readonly value?: Expression;
  readonly level: 'single' | 'multiple' | 'any';
  readonly count?: Pattern;
  readonly from?: Pattern;
  readonly format: Expression;
  readonly groupingSeparator: Expression;
  readonly groupingSize: Expression;
}

export interface Branch {
  readonly at: Element;
  /** `xsl:otherwise` has none. */
  readonly test?: Expression;
  readonly body: Body;
}

interface Operands {
  text: { value: Expression; raw?: boolean };
  element: { name: Name | ComputedName; namespaces?: Namespaces; body: Body };
  attribute: { name: Name | ComputedName; body: Body };
  comment: { body: Body };
  instruction: { name: Expression; body: Body };
  copy: { body: Body };
  'copy-of': { select: Expression };
  number: Numbering;
  /** `passing` hands on the parameters that the current template was given. */
  apply: { select: Expression; sorts: readonly Sort[]; mode: Mode; args: readonly Argument[] | 'passing' };
  'apply-imports': object;
  call: { routine: Routine; args: readonly Argument[] };
  'for-each': { select: Expression; sorts: readonly Sort[]; body: Body };
  choose: { branches: readonly Branch[] };
  variable: { local: string; value: Binding };
  param: { local: string; value: Binding; name: Name };
  result: { value: Binding };
  message: { body: Body; terminate: boolean };
  document: { href: Expression; output: Readonly<Record<string, Expression>>; append: boolean; body: Body };
  /** An error that counts only if it is reached. */
  fail: { message: string; hint?: string };
}

export type InstructionOf<Kind extends keyof Operands> = Readonly<{ kind: Kind; at: Element } & Operands[Kind]>;
export type Instruction = { [Kind in keyof Operands]: InstructionOf<Kind> }[keyof Operands];
export type Body = readonly Instruction[];

/** Parameters as they are passed: the id of a name and then its value, for each. */
export type Params = readonly (number | Value)[] | undefined;

export type Invocation<Result> = (
  run: Transformation,
  out: TreeBuilder,
  node: Node,
  position: number,
  size: number,
  params: Params,
  rule: Rule | undefined,
) => Result;

/** A routine in progress. It yields each routine that it calls, and is resumed with that one's value. */
export type Frame = Generator<Frame, Value, Value>;

/** A body that can be called: a template, an attribute set, a function or a global variable. */
export interface Routine {
  readonly at: Element;
  /** How messages name it. */
  readonly label: string;
  body: Body;
  /** Runs it on JavaScript's stack. */
  invoke: Invocation<Value>;
  /** Runs it on the heap, for recursion that the stack cannot hold. */
  start: Invocation<Frame>;
}

export interface Global {
  readonly index: number;
  readonly name: Name;
  readonly isParam: boolean;
  readonly routine: Routine;
  /** Reads its value if that has not been done, and tells its type. */
  type(): Type;
}

/** A whole stylesheet, with its imports resolved. Its maps are keyed by the ids of names. */
export interface Program {
  readonly defaultMode: Mode;
  readonly globals: ReadonlyMap<number, Global>;
  readonly keys: ReadonlyMap<number, Key>;
  readonly decimalFormats: ReadonlyMap<number, DecimalFormat>;
  /** Applies `xsl:strip-space`. */
  readonly strip?: (document: Document) => Document;
  readonly output: Readonly<Record<string, string>>;
  /** It was written for an XSLT 2.0 processor, which differs in a few ways even for modules marked 1.0. */
  readonly forVersion2: boolean;
}

/** Whether a body can only write text, which then needs no tree. */
export function writesOnlyText(body: Body): boolean {
  return body.every((instruction) => {
    if (instruction.kind === 'text') return !instruction.raw;
    if (instruction.kind === 'choose') return instruction.branches.every((branch) => writesOnlyText(branch.body));
    if (instruction.kind === 'for-each') return writesOnlyText(instruction.body);
    return ['number', 'variable', 'message', 'fail'].includes(instruction.kind);
  });
}
