import { isSingle, typeOf } from './analysis.js';
import { allNodes, countNodes, firstNode, isSelection, someNode, type Selection } from './paths.js';
import type { Binary, Call, Comparator, Expression, Type, Wanted } from './syntax.js';
import type { Scope, Unit } from './unit.js';
import * as values from './values.js';

const JAVASCRIPT: Readonly<Record<string, string>> = {
  and: '&&',
  or: '||',
  div: '/',
  mod: '%',
  '=': '===',
  '!=': '!==',
};

/** A JavaScript expression, safe to use as any operand, for the value of an XPath expression in the form wanted. */
export function generate(expression: Expression, wanted: Wanted, scope: Scope): string {
  const { unit } = scope;
  if (isSelection(expression)) {
    if (wanted === 'boolean') return someNode(expression, scope);
    if (wanted === 'nodes' || wanted === 'any') return allNodes(expression, scope);
    return convert(firstNode(expression, scope), 'node', wanted, unit);
  }
  const type = expression.kind === 'call' ? expression.definition.returns : typeOf(expression);
  return convert(generateOwnType(expression, scope), type, wanted, unit);
}

/** The value of an expression in the form that `typeOf` gives for it, as a variable holds it. */
export function generateTyped(expression: Expression, scope: Scope): string {
  const type = typeOf(expression);
  return generate(expression, type === 'text' ? 'string' : type === 'fragment' ? 'any' : type, scope);
}

function generateOwnType(expression: Exclude<Expression, Selection>, scope: Scope): string {
  const { unit } = scope;
  switch (expression.kind) {
    case 'literal':
      return typeof expression.value === 'number' ? `(${expression.value})` : unit.constant(expression.value);
    case 'variable':
      return 'local' in expression.variable ? unit.use(expression.variable.local) : expression.variable.fetch(unit);
    case 'negation':
      return `(-${generate(expression.operand, 'number', scope)})`;
    case 'logic':
      return infix(expression, 'boolean', scope);
    case 'arithmetic':
      return infix(expression, 'number', scope);
    case 'comparison':
      return comparison(expression, scope);
    case 'call':
      return call(expression, scope);
  }
}

function infix({ operator, left, right }: Binary<string, string>, operands: Wanted, scope: Scope): string {
  return `(${generate(left, operands, scope)}${JAVASCRIPT[operator] ?? operator}${generate(right, operands, scope)})`;
}

function call({ name, definition, args }: Call, scope: Scope): string {
  const [first] = args;
  if (name === 'count' && first && isSelection(first)) return countNodes(first, scope);
  const { params } = definition;
  const codes = args.map((arg, index) => generate(arg, params[index] ?? params.at(-1) ?? 'any', scope));
  return definition.emit(codes, scope);
}

function comparison(expression: Binary<'comparison', Comparator>, scope: Scope): string {
  const { unit } = scope;
  const { operator, left, right } = expression;
  const types = [typeOf(left), typeOf(right)];
  const equality = operator === '=' || operator === '!=';
  if (!types.includes('nodes') && !types.includes('any')) {
    if (equality && types.includes('boolean')) return infix(expression, 'boolean', scope);
    if (equality) return infix(expression, types.includes('number') ? 'number' : 'string', scope);
    if (!types.includes('boolean')) return infix(expression, 'number', scope);
  }
  const [nodes, other] = isSelection(left) ? [left, right] : [right, left];
  if (operator === '=' && isSelection(nodes) && isSingle(nodes)) {
    return isSingle(other)
      ? unit.call(values.sameText, firstNode(nodes, scope), generate(other, 'node', scope))
      : unit.call(values.nodeEquals, firstNode(nodes, scope), generate(other, 'any', scope));
  }
  if (equality && isSelection(nodes) && other.kind === 'literal' && typeof other.value === 'string') {
    const text = unit.constant(other.value);
    return someNode(nodes, scope, (node) => `${unit.call(values.nodeText, node)}${JAVASCRIPT[operator]}${text}`);
  }
  return unit.call(values.compare, `'${operator}'`, generate(left, 'any', scope), generate(right, 'any', scope));
}

/** Code that converts a value, by the shortest way that its type allows. */
export function convert(code: string, type: Type | 'node', wanted: Wanted, unit: Unit): string {
  if (type === wanted) return code;
  switch (wanted) {
    case 'any':
      if (type === 'text') return unit.call(values.fragmentOf, code);
      return type === 'node' ? unit.call(values.nodeSetOf, code) : code;
    case 'nodes':
      return unit.call(values.nodesOf, convert(code, type, 'any', unit));
    case 'node':
      return unit.call(values.firstOf, convert(code, type, 'nodes', unit));
    case 'string':
      if (type === 'text') return code;
      return unit.call(type === 'node' ? values.nodeText : values.stringOf, code);
    case 'number':
      return unit.call(values.numberOf, type === 'node' ? unit.call(values.nodeText, code) : code);
    case 'boolean':
      if (type === 'text' || type === 'fragment' || type === 'node') return 'true';
      if (type === 'nodes') return `(${code}.length>0)`;
      return type === 'any' ? unit.call(values.booleanOf, code) : `(!!${code})`;
  }
}
