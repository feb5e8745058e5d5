/** Conditions, evaluated to JavaScript booleans. */
import { Expr } from '../library.js';
import { childrenOf, operand } from '../sef.js';
import type { Context, Item, Sef } from '../types.js';
import { isNodes, selectOf, unordered, walkOf } from './select.js';
import { stockOf } from './stock.js';
import { stringOf, textOf, unatomized } from './text.js';

export type Test = (context: Context) => boolean;

const BOOLEANS = new Set('and or gc gc10 vc compareToString compareToInt instance some every is true false'.split(' '));
const BOOLEAN_FUNCTIONS = new Set(
  'not exists empty boolean contains starts-with ends-with matches true false'.split(' '),
);
const BY_CODE_POINT = /^(CCC|(GAC|CAC)\|.*\/collation\/codepoint)$/;

/** Whether an expression is sure not to give a number, so that as a predicate it is no position. */
export function isBoolean(expression: Sef): boolean {
  const { N, name = '' } = expression;
  return BOOLEANS.has(N) || (N === 'fn' && BOOLEAN_FUNCTIONS.has(name)) || isNodes(expression);
}

/** The effective boolean value of an expression. */
export function testOf(expression: Sef): Test {
  const direct = directTestOf(expression);
  if (direct) return direct;
  if (isNodes(expression)) return exists(expression);
  const pull = Expr.elaborate(expression);
  return (context) => Expr.wd(pull(context));
}

/** The value of an expression that always gives one boolean, where there is a short way to it. */
export function directTestOf(expression: Sef): Test | undefined {
  return tests.get(expression.N === 'fn' ? `${expression.name}()` : expression.N)?.(expression);
}

const stop = (): boolean => true;

function exists(expression: Sef): Test {
  const walk = walkOf(unordered(expression));
  return (context) => walk(context, stop);
}

function negated(test: Test): Test {
  return (context) => !test(context);
}

/** `=` and `!=` between nodes and strings, which is what most comparisons are. */
function comparison(expression: Sef): Test | undefined {
  const { op, comp = '' } = expression;
  if ((op !== '=' && op !== '!=') || !BY_CODE_POINT.test(comp)) return undefined;
  const [first, second] = [unatomized(operand(expression, 0)), unatomized(operand(expression, 1))];
  const [left, right] = [selectOf(first), selectOf(second)];
  const stock = stockOf(expression, first, second);
  const wanted = op === '=';
  return (context) => {
    const these = left(context);
    const those = right(context);
    return someMatch(these, those, wanted) ?? Expr.wd(stock(context, these, those));
  };
}

/** Nothing where an item is neither a node nor a string. */
function someMatch(these: readonly Item[], those: readonly Item[], wanted: boolean): boolean | undefined {
  const others = those.map(stringOf);
  if (others.includes(undefined)) return undefined;
  for (const item of these) {
    const text = stringOf(item);
    if (text === undefined) return undefined;
    for (const other of others) if ((text === other) === wanted) return true;
  }
  return false;
}

function ofTwoStrings(test: (text: string, part: string) => boolean): (expression: Sef) => Test | undefined {
  return (expression) => {
    const collation = Expr.getInheritedProperty(expression, 'defaultCollation') ?? expression.collation;
    if (childrenOf(expression).length > 2 || (collation && !collation.endsWith('/codepoint'))) return undefined;
    const [text, part] = [textOf(operand(expression, 0)), textOf(operand(expression, 1))];
    return (context) => test(text(context), part(context));
  };
}

const tests = new Map(
  Object.entries<(expression: Sef) => Test | undefined>({
    true: () => () => true,
    and(expression) {
      const [left, right] = [testOf(operand(expression, 0)), testOf(operand(expression, 1))];
      return (context) => left(context) && right(context);
    },
    or(expression) {
      const [left, right] = [testOf(operand(expression, 0)), testOf(operand(expression, 1))];
      return (context) => left(context) || right(context);
    },
    gc: comparison,
    gc10: comparison,
    'boolean()': (expression) => testOf(operand(expression, 0)),
    'not()': (expression) => negated(testOf(operand(expression, 0))),
    'exists()': (expression) => exists(operand(expression, 0)),
    'empty()': (expression) => negated(exists(operand(expression, 0))),
    'contains()': ofTwoStrings((text, part) => text.includes(part)),
    'starts-with()': ofTwoStrings((text, part) => text.startsWith(part)),
    'ends-with()': ofTwoStrings((text, part) => text.endsWith(part)),
  }),
);
