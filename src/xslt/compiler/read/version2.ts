import { isSingle, typeOf } from '../../../xpath/analysis.js';
import { inline, native } from '../../../xpath/functions.js';
import { isWhiteSpace } from '../../../xpath/strings.js';
import type { Binary, Call, Comparator, Expression, FunctionDefinition, Wanted } from '../../../xpath/syntax.js';
import { attributeOf, type Child, type Element, type Parent } from '../../../xml/tree.js';
import type { Instruction } from '../program.js';
import { calculate, compare, doubleText, joinedText } from '../runtime/version2.js';
import { beyond, isXslt } from './grammar.js';

// Many stylesheets say version="2.0" and use hardly more than 1.0. They run here, many times faster than in saxon-js,
// where their expressions can be rewritten to give the results of 2.0. Whatever is in doubt is refused.

/** What becomes of a value: kept or passed on, only tested or counted with, or written as text. */
export type Use = 'kept' | 'tested' | 'text';

/**
 * The type that XPath 2.0 gives a number. A JavaScript number can stand for each but a decimal, and only an integer
 * may be kept, so that a number in a variable is known to be one. `either` is an integer or a double.
 */
type Numeric = 'integer' | 'decimal' | 'double' | 'either';

const OPERATIONS = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['div', (a, b) => a / b],
  ['mod', (a, b) => a % b],
  ['negation', (a) => -a],
  ['floor', Math.floor],
  ['ceiling', Math.ceil],
  ['round', Math.round],
]);

const ROUNDINGS = ['floor', 'ceiling', 'round'];
const ENGINE_SPECIFIC = ['format-number', 'function-available', 'element-available', 'system-property'];

/** The name and operands of an expression that calculates. */
function calculation(expression: Expression): readonly [string, readonly Expression[]] | undefined {
  if (expression.kind === 'arithmetic') return [expression.operator, [expression.left, expression.right]];
  if (expression.kind === 'negation') return ['negation', [expression.operand]];
  return expression.kind === 'call' && ROUNDINGS.includes(expression.name)
    ? [expression.name, expression.args]
    : undefined;
}

function numericOf(expression: Expression): Numeric | undefined {
  const [operator, operands] = calculation(expression) ?? [];
  if (!operator || !operands) {
    if (typeOf(expression) !== 'number') return undefined;
    if (expression.kind === 'literal') return Number.isSafeInteger(expression.value) ? 'integer' : 'decimal';
    return expression.kind === 'call' && ['number', 'sum'].includes(expression.name) ? 'double' : 'integer';
  }
  const types = operands.map((operand) => numericOf(operand) ?? (typeOf(operand) === 'any' ? 'either' : 'double'));
  if (types.includes('double')) return 'double';
  if (types.includes('decimal') || operator === 'div') return isRoundedQuotient(expression) ? 'integer' : 'decimal';
  return types.includes('either') ? 'either' : 'integer';
}

function isRoundedQuotient(expression: Expression): boolean {
  const quotient = expression.kind === 'call' ? expression.args[0] : undefined;
  if (quotient?.kind !== 'arithmetic' || quotient.operator !== 'div') return false;
  return numericOf(quotient.left) === 'integer' && numericOf(quotient.right) === 'integer';
}

function givesNodes(expression: Expression): boolean {
  return ['nodes', 'fragment', 'text'].includes(typeOf(expression));
}

function callOf(definition: FunctionDefinition, ...args: Expression[]): Call {
  return { kind: 'call', name: '', definition, args };
}

const DOUBLE_TEXT = native(['any'], 'string', doubleText);
const JOINED_TEXT = native(['any'], 'string', joinedText);

/** An expression with the same value in this engine as the given one has in XPath 2.0. */
export function asVersion2(expression: Expression, use: Use, at: Element): Expression {
  const numeric = numericOf(expression) ?? 'integer';
  const exact = numeric === 'decimal' ? expression.kind === 'literal' : use === 'tested' || numeric === 'double';
  if (numeric !== 'integer' && (use === 'kept' || !exact)) throw beyond(at, 'arithmetic on numbers of several types');
  const result = rewritten(expression, at);
  return use === 'text' && numeric === 'double' ? callOf(DOUBLE_TEXT, result) : result;
}

/** The text of `xsl:value-of` and of attribute value templates, which in 2.0 is that of every node. */
export function joined(expression: Expression): Expression {
  const type = typeOf(expression);
  return type === 'any' || (type === 'nodes' && !isSingle(expression)) ? callOf(JOINED_TEXT, expression) : expression;
}

function rewritten(expression: Expression, at: Element): Expression {
  const tested = (part: Expression): Expression => asVersion2(part, 'tested', at);
  const [operator, operands] = calculation(expression) ?? [];
  if (operator && operands) {
    if (isRoundedQuotient(expression) || operands.every(isPlainInteger)) return withOperands(expression, at);
    const operation = OPERATIONS.get(operator);
    const definition = inline([], 'any', (args, { unit }) => unit.call(calculate, unit.constant(operation), ...args));
    return callOf(definition, ...operands.map(tested));
  }
  switch (expression.kind) {
    case 'logic':
      return { ...expression, left: tested(expression.left), right: tested(expression.right) };
    case 'comparison':
      return comparison({ ...expression, left: tested(expression.left), right: tested(expression.right) });
    case 'union':
      return { ...expression, operands: expression.operands.map(tested) };
    case 'filter':
      if (!givesNodes(expression.base)) throw beyond(at, 'a predicate on what may not be nodes');
      return { ...expression, base: tested(expression.base), predicates: expression.predicates.map(tested) };
    case 'path': {
      const { start, steps } = expression;
      return {
        kind: 'path',
        start: typeof start === 'string' ? start : tested(start),
        steps: steps.map((step) =>
          step.predicates.length ? { ...step, predicates: step.predicates.map(tested) } : step,
        ),
      };
    }
    case 'call': {
      const { name, definition, args } = expression;
      if (ENGINE_SPECIFIC.includes(name)) throw beyond(at, `${name}()`);
      if (name === 'sum' && !args.every(givesNodes)) throw beyond(at, 'a sum of what may not be nodes');
      const useOf = (wanted?: Wanted): Use => (wanted === 'string' ? 'text' : wanted === 'any' ? 'kept' : 'tested');
      const { params } = definition;
      return { ...expression, args: args.map((arg, i) => asVersion2(arg, useOf(params[i] ?? params.at(-1)), at)) };
    }
    default:
      return expression;
  }
}

function isPlainInteger(expression: Expression): boolean {
  return numericOf(expression) === 'integer';
}

/** A calculation with integers, which is the same in both versions once its operands are. */
function withOperands(expression: Expression, at: Element): Expression {
  const same = (operand: Expression): Expression => rewritten(operand, at);
  if (expression.kind === 'arithmetic')
    return { ...expression, left: same(expression.left), right: same(expression.right) };
  if (expression.kind === 'negation') return { ...expression, operand: same(expression.operand) };
  return expression.kind === 'call' ? { ...expression, args: expression.args.map(same) } : expression;
}

function comparison(expression: Binary<'comparison', Comparator>): Expression {
  const { operator, left, right } = expression;
  const types = [typeOf(left), typeOf(right)];
  const textual = types.every((type) => type !== 'number' && type !== 'boolean' && type !== 'any');
  if (textual ? operator === '=' || operator === '!=' : types.every((type) => type === 'number')) return expression;
  const definition = inline([], 'boolean', (args, { unit }) => unit.call(compare, unit.constant(operator), ...args));
  return callOf(definition, left, right);
}

/** Whether an instruction stands in an element with only literal text and elements beside it. */
function standsAlone(at: Element): boolean {
  const makesElement = (node: Child | Parent): boolean =>
    node.kind === 'element' && (!isXslt(node) || isXslt(node, 'element'));
  const content = at.parent.children.filter(
    (node) => node.kind === 'element' || (node.kind === 'text' && !isWhiteSpace(node.value)),
  );
  const neighbours = [content[content.indexOf(at) - 1], content[content.indexOf(at) + 1]];
  return makesElement(at.parent) && neighbours.every((node) => node?.kind !== 'element' || makesElement(node));
}

function isInSimpleContent({ parent }: Element): boolean {
  if (parent.kind !== 'element') return false;
  return (
    ['attribute', 'comment', 'processing-instruction'].some((name) => isXslt(parent, name)) || isInSimpleContent(parent)
  );
}

/** Refuses an instruction that may do something else in XSLT 2.0. */
export function checkVersion2(instruction: Instruction): void {
  const { at } = instruction;
  if (instruction.kind === 'for-each' && !givesNodes(instruction.select)) {
    throw beyond(at, 'a loop over what may not be nodes');
  }
  if (instruction.kind === 'number' && (instruction.from || /[^ -~]|[wW{]/.test(attributeOf(at, 'format') ?? ''))) {
    throw beyond(at, 'this way of numbering');
  }
  if (instruction.kind !== 'copy' && instruction.kind !== 'copy-of') return;
  if (isInSimpleContent(at)) throw beyond(at, 'copying a node into text');
  // Strings and numbers that are copied one after another get spaces between them.
  if (instruction.kind === 'copy-of' && !givesNodes(instruction.select) && !standsAlone(at)) {
    throw beyond(at, 'copying what may not be nodes');
  }
}
