import { ANY_DEPTH, type Expression, type Path, type Step, type Type } from './syntax.js';

export function typeOf(expression: Expression): Type {
  switch (expression.kind) {
    case 'literal':
      return typeof expression.value === 'string' ? 'string' : 'number';
    case 'variable':
      return expression.variable.type;
    case 'call':
      return expression.definition.returns === 'node' ? 'nodes' : expression.definition.returns;
    case 'logic':
    case 'comparison':
      return 'boolean';
    case 'arithmetic':
    case 'negation':
      return 'number';
    case 'union':
    case 'filter':
    case 'path':
      return 'nodes';
  }
}

/** The parts of an expression that share its context. */
function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'literal':
    case 'variable':
      return [];
    case 'call':
      return expression.args;
    case 'negation':
      return [expression.operand];
    case 'union':
      return expression.operands;
    case 'filter':
      return [expression.base];
    case 'path':
      return typeof expression.start === 'string' ? [] : [expression.start];
    default:
      return [expression.left, expression.right];
  }
}

/** The predicates that belong to an expression itself, and not to its operands. */
function predicatesOf(expression: Expression): readonly Expression[] {
  if (expression.kind === 'path') return expression.steps.flatMap((step) => step.predicates);
  return expression.kind === 'filter' ? expression.predicates : [];
}

/** Whether an expression or any part of it, in predicates too, passes a test. */
export function anyPart(expression: Expression, test: (part: Expression) => boolean): boolean {
  const within = (part: Expression): boolean => anyPart(part, test);
  return test(expression) || operandsOf(expression).some(within) || predicatesOf(expression).some(within);
}

/** Whether its value depends on nothing but the context and the context node's document. */
export function isPure(expression: Expression): boolean {
  return !anyPart(expression, (part) => part.kind === 'variable' || (part.kind === 'call' && !!part.definition.impure));
}

export function readsSize(expression: Expression): boolean {
  if (expression.kind === 'call' && expression.definition.reads === 'size') return true;
  return operandsOf(expression).some(readsSize);
}

function readsPosition(expression: Expression): boolean {
  if (expression.kind === 'call' && expression.definition.reads) return true;
  return operandsOf(expression).some(readsPosition);
}

/** Whether a predicate may depend on a node's place among the others. */
export function isPositional(predicate: Expression): boolean {
  const type = typeOf(predicate);
  return type === 'number' || type === 'any' || readsPosition(predicate);
}

/** The one position that a predicate such as `[2]`, `[$n]` or `[position() = 2]` keeps, whatever the node. */
export function fixedPosition(predicate: Expression): Expression | undefined {
  const equated =
    predicate.kind === 'comparison' &&
    predicate.operator === '=' &&
    predicate.left.kind === 'call' &&
    predicate.left.name === 'position';
  const position = equated ? predicate.right : predicate;
  const fixed = position.kind === 'literal' || position.kind === 'variable';
  return fixed && typeOf(position) === 'number' ? position : undefined;
}

/** Whether a predicate such as `[position() < $n]` keeps no node after one that it has not kept. */
export function keepsLeading(predicate: Expression): boolean {
  if (predicate.kind !== 'comparison' || (predicate.operator !== '<' && predicate.operator !== '<=')) return false;
  const { left, right } = predicate;
  const varies = ({ kind }: Expression): boolean => kind === 'path' || kind === 'call';
  return left.kind === 'call' && left.name === 'position' && !anyPart(right, varies);
}

/** Steps that select the same nodes with less work: `.` is dropped, and `//a` becomes `descendant::a`. */
export function simplified(steps: readonly Step[]): Step[] {
  const result: Step[] = [];
  for (const step of steps) {
    if (step.axis === 'self' && !step.test.kind && step.predicates.length === 0) continue;
    if (result.at(-1) === ANY_DEPTH && step.axis === 'child' && !step.predicates.some(isPositional)) {
      result[result.length - 1] = { ...step, axis: 'descendant' };
    } else {
      result.push(step);
    }
  }
  return result;
}

/**
 * How nodes come out of nested loops: at most one; in document order with none inside another (`peers`); in document
 * order; in its reverse; in any order but each once (`distinct`); or in any order and perhaps repeated.
 */
export type Order = 'single' | 'peers' | 'sorted' | 'reversed' | 'distinct' | 'mixed';

/** The order after taking `step` from each node in turn. `mixed` nodes must be sorted before the next step. */
export function orderAfter(before: Order, { axis, test, predicates }: Step): Order {
  const single = before === 'single';
  const apart = single || before === 'peers';
  if (single && predicates.some(fixedPosition)) return 'single';
  switch (axis) {
    case 'self':
      return before;
    case 'parent':
      return single ? 'single' : 'mixed';
    case 'attribute':
    case 'namespace':
      if (single && test.name) return 'single';
      return apart || before === 'sorted' ? 'peers' : 'distinct';
    case 'child':
      return apart ? 'peers' : 'distinct';
    case 'descendant':
    case 'descendant-or-self':
      return apart ? 'sorted' : 'mixed';
    case 'following-sibling':
      return single ? 'peers' : 'mixed';
    case 'following':
      return single ? 'sorted' : 'mixed';
    default:
      return single ? 'reversed' : 'mixed';
  }
}

/** Whether a node-set is sure to hold at most one node. */
export function isSingle(expression: Path['start']): boolean {
  if (typeof expression === 'string') return true;
  if (expression.kind === 'call') return expression.definition.returns === 'node';
  if (expression.kind === 'filter') return expression.predicates.some(fixedPosition) || isSingle(expression.base);
  if (expression.kind !== 'path') return false;
  return isSingle(expression.start) && expression.steps.every((step) => orderAfter('single', step) === 'single');
}
