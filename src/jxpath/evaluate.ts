import { types } from 'node:util';
import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { CORE_FUNCTIONS } from '../xpath/functions.js';
import type { Call, Comparator, Expression, FunctionDefinition, Path, Step } from '../xpath/syntax.js';
import { outerScope, Unit } from '../xpath/unit.js';
import { booleanOf, compare, numberOf, type Atom } from '../xpath/values.js';
import { along, inDocumentOrder } from './axes.js';
import { isXmlNode } from './editable.js';
import { callMethod } from './methods.js';
import { Pointer } from './pointer.js';
import { isBean, isMap, textOfValue } from './properties.js';

/** The value of a variable, or `undefined`. */
export type Variables = (name: string) => unknown;

export interface Focus {
  readonly pointer: Pointer;
  readonly position: number;
  readonly size: number;
  readonly variables: Variables;
}

/** A single pointer stands for a whole value, which as a node-set is its items. */
export type Result = Atom | Pointer | readonly Pointer[];

function resultOf(value: unknown): Result {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
    ? value
    : Pointer.to(value);
}

export function pointersOf(result: Result): readonly Pointer[] {
  if (typeof result !== 'object') return [Pointer.to(result)];
  return result instanceof Pointer ? result.items() : result;
}

/** The whole value, or the first of a node-set. */
export function firstOf(result: Result): Pointer | undefined {
  return typeof result !== 'object' || result instanceof Pointer ? Pointer.to(result) : result[0];
}

function atomOf(pointer: Pointer | undefined): Atom {
  const value = pointer?.value;
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  return types.isDate(value) ? value.getTime() : textOfValue(value);
}

export function stringOf(result: Result): string {
  return textOfValue(pointersOf(result)[0]?.node);
}

function numeric(result: Result): number {
  return numberOf(atomOf(pointersOf(result)[0]));
}

/** A property that holds `false` is false, though it exists. */
export function truthOf(result: Result): boolean {
  return typeof result === 'object' ? pointersOf(result).some(({ node }) => node !== false) : booleanOf(result);
}

function holds(operator: Comparator, left: Result, right: Result): boolean {
  const atoms = (own: Result, other: Result): Atom[] =>
    typeof other === 'boolean' ? [truthOf(own)] : pointersOf(own).map(atomOf);
  const others = atoms(right, left);
  return atoms(left, right).some((one) => others.some((other) => compare(operator, one, other)));
}

const ARITHMETIC = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  div: (a: number, b: number) => a / b,
  mod: (a: number, b: number) => a % b,
};

export function evaluate(expression: Expression, focus: Focus): Result {
  const of = (part: Expression): Result => evaluate(part, focus);
  switch (expression.kind) {
    case 'literal':
      return expression.value;
    case 'variable':
      return resultOf('local' in expression.variable ? focus.variables(expression.variable.local) : undefined);
    case 'negation':
      return -numeric(of(expression.operand));
    case 'union':
      return inDocumentOrder(expression.operands.flatMap((operand) => pointersOf(of(operand))));
    case 'filter':
      return filtered(pointersOf(of(expression.base)), expression.predicates, focus);
    case 'logic': {
      const left = truthOf(of(expression.left));
      return left === (expression.operator === 'or') ? left : truthOf(of(expression.right));
    }
    case 'comparison':
      return holds(expression.operator, of(expression.left), of(expression.right));
    case 'arithmetic':
      return ARITHMETIC[expression.operator](numeric(of(expression.left)), numeric(of(expression.right)));
    case 'call':
      return call(expression, expression.args.map(of), focus);
    case 'path':
      return expression.steps.reduce((from, step) => take(step, from, focus), startOf(expression, focus));
  }
}

/** One result. As in JXPath, a backward step leads to the nearest node, not to the first in the document. */
export function single(expression: Expression, focus: Focus): Pointer | undefined {
  const steps = expression.kind === 'path' ? expression.steps : [];
  const back = steps.findIndex(({ axis }) => /^(ancestor|preceding)/.test(axis));
  if (expression.kind !== 'path' || back < 0) return firstOf(evaluate(expression, focus));
  const rest = { ...expression, start: 'context', steps: steps.slice(back + 1) } as const;
  for (const pointer of pointersOf(evaluate({ ...expression, steps: steps.slice(0, back + 1) }, focus)).toReversed()) {
    const found = single(rest, { ...focus, pointer });
    if (found) return found;
  }
  return undefined;
}

export function startOf({ start }: Path, focus: Focus): Result {
  if (start === 'context') return focus.pointer;
  return start === 'root' ? focus.pointer.root : evaluate(start, focus);
}

/** The whole property that a step names on an object. */
export function wholeProperty({ axis, test, predicates }: Step, from: Pointer): Pointer | undefined {
  const named = (axis === 'child' || axis === 'attribute') && predicates.length === 0 && test.name;
  return named && isBean(from.node) ? from.property(named.qualified) : undefined;
}

export function take(step: Step, from: Result, focus: Focus): Result {
  if (step.axis === 'self' && !step.test.kind && step.predicates.length === 0) return from;
  const starts = pointersOf(from);
  const whole = starts.length === 1 && starts[0] && wholeProperty(step, starts[0]);
  if (whole) return whole;
  const found = starts.flatMap((start) => filtered(along(step.axis, step.test, start), step.predicates, focus));
  const ordered = step.axis === 'child' || step.axis === 'attribute' || step.axis === 'self';
  return ordered || (starts.length === 1 && /^(descendant|following)/.test(step.axis)) ? found : inDocumentOrder(found);
}

/** For a predicate such as `[@id = 'a']` or `[id = 'a']`: its step and its value. */
export function equalityOf(predicate: Expression): { step: Step; value: Expression } | undefined {
  if (predicate.kind !== 'comparison' || predicate.operator !== '=') return undefined;
  const { left, right } = predicate;
  const [step, more] = left.kind === 'path' && left.start === 'context' ? left.steps : [];
  return step?.test.name && !more ? { step, value: right } : undefined;
}

/** In JXPath, `map[@name = 'key']` is an entry, whose key need not be an XML name. */
export function entryOf(pointer: Pointer, predicate: Expression, focus: Focus): Pointer | undefined {
  const equality = equalityOf(predicate);
  if (equality?.step.axis !== 'attribute' || equality.step.test.name?.qualified !== 'name') return undefined;
  const isKeyed = isMap(pointer.node) || (isBean(pointer.node) && pointer.property('name').node === undefined);
  return isKeyed ? pointer.property(stringOf(evaluate(equality.value, focus))) : undefined;
}

function filtered(pointers: readonly Pointer[], predicates: readonly Expression[], focus: Focus): readonly Pointer[] {
  return predicates.reduce(
    (kept, predicate) =>
      kept.flatMap((pointer, index) => {
        const entry = entryOf(pointer, predicate, focus);
        if (entry) return entry.items();
        const result = evaluate(predicate, { ...focus, pointer, position: index + 1, size: kept.length });
        return (typeof result === 'number' ? result === index + 1 : truthOf(result)) ? pointer : [];
      }),
    pointers,
  );
}

/** The core functions that look at nodes or at the focus. */
const ON_POINTERS = new Map<string, (nodes: readonly Pointer[], focus: Focus) => Result>([
  ['last', (_, { size }) => size],
  ['position', (_, { position }) => position],
  ['count', (nodes) => nodes.length],
  ['sum', (nodes) => nodes.reduce((total, node) => total + numeric(node), 0)],
  ['name', ([node]) => node?.name.qualified ?? ''],
  ['local-name', ([node]) => node?.name.local ?? ''],
  ['namespace-uri', ([node]) => node?.name.uri ?? ''],
]);

type Linked = (run: { rank(): number }, node: unknown, ...args: readonly Atom[]) => unknown;
const linked = new WeakMap<Call, Linked>();

/** XPath's own code for a core function, over values that are already converted. */
function link(definition: FunctionDefinition, arity: number): Linked {
  const unit = new Unit();
  const args = Array.from({ length: arity }, () => unit.fresh());
  return unit.link(`(${['run', 'node', ...args]})=>${definition.emit(args, outerScope(unit))}`);
}

function call(expression: Call, args: readonly Result[], focus: Focus): Result {
  const { name, definition } = expression;
  const onPointers = ON_POINTERS.get(name);
  if (onPointers) return onPointers(pointersOf(args[0] ?? []), focus);
  if (!CORE_FUNCTIONS.has(name)) return resultOf(callOnFirst(name, args));
  const { node } = focus.pointer;
  if ((name === 'id' || name === 'lang') && !(isXmlNode(node) && 'root' in node)) {
    throw new SiteError(`${name}() works only in a document that was read from a source`);
  }
  if (!linked.has(expression)) linked.set(expression, link(definition, args.length));
  const atoms = args.map((arg, index) => {
    const wanted = definition.params[index] ?? definition.params.at(-1);
    return wanted === 'number' ? numeric(arg) : wanted === 'boolean' ? truthOf(arg) : stringOf(arg);
  });
  return resultOf(linked.get(expression)?.({ rank: () => 0 }, node, ...atoms));
}

/** In JXPath, `method(object, argument)` calls a method of the object. */
function callOnFirst(name: string, args: readonly Result[]): unknown {
  if (args.length === 0) throw new SiteError(`no function named "${name}"${didYouMean(name, CORE_FUNCTIONS.keys())}`);
  const [target, ...rest] = args.map(firstOf);
  if (target?.node === undefined || target.node === null) return undefined;
  return callMethod(
    target.node,
    name,
    rest.map((pointer) => pointer?.value),
  );
}
