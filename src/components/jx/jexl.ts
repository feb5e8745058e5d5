import { createRequire } from 'node:module';
import { checkedText } from '../../diagnostic/runaway.js';
import { SiteError } from '../../diagnostic/site-error.js';
import type { Variables } from '../../jxpath/index.js';
import { builtInProperty, callMethod } from '../../jxpath/methods.js';
import { isBean, isMap, itemsOf, propertyOf, textOfValue } from '../../jxpath/properties.js';

/** What jsep parses. Its own declarations do not load as an ES module. */
type Syntax =
  | { type: 'Literal'; value: unknown; raw: string }
  | { type: 'Identifier'; name: string }
  | { type: 'ThisExpression' | 'Compound' | 'SequenceExpression' }
  | { type: 'ArrayExpression'; elements: (Syntax | null)[] }
  | { type: 'MemberExpression'; computed: boolean; object: Syntax; property: Syntax }
  | { type: 'CallExpression'; callee: Syntax; arguments: Syntax[] }
  | { type: 'UnaryExpression'; operator: string; argument: Syntax }
  | { type: 'BinaryExpression'; operator: string; left: Syntax; right: Syntax }
  | { type: 'ConditionalExpression'; test: Syntax; consequent: Syntax; alternate: Syntax };

const jsep = createRequire(import.meta.url)('jsep') as {
  (source: string): Syntax;
  addBinaryOp(operator: string, precedence: number): void;
  addUnaryOp(operator: string): void;
  binary_ops: Record<string, number>;
};

const WORDS = new Map(
  Object.entries({ or: '||', and: '&&', eq: '==', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=', div: '/', mod: '%' }),
);
for (const [word, symbol] of WORDS) jsep.addBinaryOp(word, jsep.binary_ops[symbol] ?? 0);
for (const word of ['not', 'empty']) jsep.addUnaryOp(word);

export type Jexl = (variables: Variables) => unknown;

export function isNothing(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

function truth(value: unknown): boolean {
  return typeof value === 'string' ? value.toLowerCase() === 'true' : !isNothing(value) && value !== false;
}

function isNumeric(value: unknown): boolean {
  return typeof value === 'string' ? /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value) : typeof value === 'number';
}

function number(value: unknown): number {
  if (isNothing(value) || value === '') return 0;
  if (isNumeric(value)) return Number(value);
  throw new SiteError(`"${textOfValue(value).slice(0, 60)}" is not a number`);
}

function equal(a: unknown, b: unknown): boolean {
  if (isNothing(a) || isNothing(b)) return isNothing(a) && isNothing(b);
  if (typeof a === 'number' || typeof b === 'number') return isNumeric(a) && isNumeric(b) && Number(a) === Number(b);
  if (typeof a === 'boolean' || typeof b === 'boolean') return truth(a) === truth(b);
  return a === b || (!(isBean(a) && isBean(b)) && textOfValue(a) === textOfValue(b));
}

/** Negative, zero or positive; `NaN` where one side is nothing. */
function order(a: unknown, b: unknown): number {
  if (isNothing(a) || isNothing(b)) return NaN;
  if (typeof a === 'number' || typeof b === 'number') return number(a) - number(b);
  return Number(textOfValue(a) > textOfValue(b)) - Number(textOfValue(a) < textOfValue(b));
}

function sizeOf(value: unknown): number {
  if (isNothing(value)) return 0;
  return itemsOf(value)?.length ?? Number(callMethod(value, 'size', []));
}

/** As in JEXL 1, `+` adds strings that hold numbers. */
function plus(a: unknown, b: unknown): unknown {
  return [a, b].every((one) => isNothing(one) || isNumeric(one))
    ? number(a) + number(b)
    : checkedText(textOfValue(a) + textOfValue(b));
}

const BINARY = new Map<string, (a: unknown, b: unknown) => unknown>([
  ['==', equal],
  ['!=', (a, b) => !equal(a, b)],
  ['<', (a, b) => order(a, b) < 0],
  ['<=', (a, b) => order(a, b) <= 0],
  ['>', (a, b) => order(a, b) > 0],
  ['>=', (a, b) => order(a, b) >= 0],
  ['+', plus],
  ['-', (a, b) => number(a) - number(b)],
  ['*', (a, b) => number(a) * number(b)],
  ['/', (a, b) => (number(b) === 0 ? 0 : number(a) / number(b))],
  ['%', (a, b) => (number(b) === 0 ? 0 : number(a) % number(b))],
  ['&', (a, b) => number(a) & number(b)],
  ['|', (a, b) => number(a) | number(b)],
  ['^', (a, b) => number(a) ^ number(b)],
]);

const UNARY = new Map<string, (value: unknown) => unknown>([
  ['!', (value) => !truth(value)],
  ['not', (value) => !truth(value)],
  ['-', (value) => -number(value)],
  ['~', (value) => ~number(value)],
  ['size', sizeOf],
  ['empty', (value) => isNothing(value) || value === '' || (isMap(value) ? value.size : itemsOf(value)?.length) === 0],
]);

function member(owner: unknown, key: unknown): unknown {
  const items = itemsOf(owner);
  if (items && isNumeric(key)) return items[Number(key)];
  if (isMap(owner) && owner.has(key)) return callMethod(owner, 'get', [key]);
  return isBean(owner) ? propertyOf(owner, textOfValue(key)) : builtInProperty(owner, textOfValue(key));
}

function operatorIn<T>(operators: ReadonlyMap<string, T>, name: string): T {
  const found = operators.get(name);
  if (!found) throw new SiteError(`JEXL has no operator or function "${name}"`);
  return found;
}

/** The name that a chain of members starts with. */
function headOf(syntax: Syntax): string | undefined {
  return syntax.type === 'MemberExpression'
    ? headOf(syntax.object)
    : syntax.type === 'Identifier'
      ? syntax.name
      : undefined;
}

function compileCall(callee: Syntax, args: readonly Jexl[]): Jexl {
  const [only, more] = args;
  if (callee.type === 'Identifier' && only && !more) {
    const apply = operatorIn(UNARY, callee.name);
    return (variables) => apply(only(variables));
  }
  if (callee.type !== 'MemberExpression' || callee.computed || callee.property.type !== 'Identifier') {
    throw new SiteError('only methods, size() and empty() can be called');
  }
  const { name } = callee.property;
  const owner = compile(callee.object);
  return (variables) => {
    const target = owner(variables);
    if (!isNothing(target))
      return callMethod(
        target,
        name,
        args.map((arg) => arg(variables)),
      );
    if (/^(java|Packages)$/.test(headOf(callee) ?? '')) throw new SiteError('it calls Java, which is not available');
    return undefined;
  };
}

function compile(syntax: Syntax): Jexl {
  switch (syntax.type) {
    case 'Literal': {
      // JEXL 1 knows no escapes, so a regular expression keeps its backslashes.
      const value =
        typeof syntax.value === 'string' ? syntax.raw.slice(1, -1).replace(/\\(['"])/g, '$1') : syntax.value;
      return () => value;
    }
    case 'Identifier':
      return (variables) => variables(syntax.name);
    case 'ThisExpression':
      return (variables) => variables('this');
    case 'ArrayExpression': {
      const items = syntax.elements.map((item) => item && compile(item));
      return (variables) => items.map((item) => item?.(variables));
    }
    case 'MemberExpression': {
      const { object, property, computed } = syntax;
      const owner = compile(object);
      const key = !computed && property.type === 'Identifier' ? () => property.name : compile(property);
      return (variables) => member(owner(variables), key(variables));
    }
    case 'CallExpression':
      return compileCall(syntax.callee, syntax.arguments.map(compile));
    case 'UnaryExpression': {
      const [apply, operand] = [operatorIn(UNARY, syntax.operator), compile(syntax.argument)];
      return (variables) => apply(operand(variables));
    }
    case 'BinaryExpression': {
      const operator = WORDS.get(syntax.operator) ?? syntax.operator;
      const [left, right] = [compile(syntax.left), compile(syntax.right)];
      if (operator === '&&') return (variables) => truth(left(variables)) && truth(right(variables));
      if (operator === '||') return (variables) => truth(left(variables)) || truth(right(variables));
      const apply = operatorIn(BINARY, operator);
      return (variables) => apply(left(variables), right(variables));
    }
    case 'ConditionalExpression': {
      const [test, yes, no] = [compile(syntax.test), compile(syntax.consequent), compile(syntax.alternate)];
      return (variables) => (truth(test(variables)) ? yes : no)(variables);
    }
    default:
      throw new SiteError('expected one expression');
  }
}

/** Compiles an expression of JEXL 1. A missing variable or property gives `undefined`. */
export function compileJexl(source: string): Jexl {
  // `list.0` is JEXL's other spelling of `list[0]`.
  const indexed = source.replace(
    /('[^']*'|"[^"]*"|\b\d+\.\d+)|(?<=[\w\])])\.(\d+)/g,
    (_, kept, at) => kept ?? `[${at}]`,
  );
  return compile(jsep(indexed.replace(/;\s*$/, '')));
}
