import { fixedPosition, isPositional, isSingle, keepsLeading, orderAfter, readsSize } from './analysis.js';
import { simplified, typeOf, type Order } from './analysis.js';
import { attributeNamed, attributesOf, childNamed, childrenNamed, childrenOf } from './axes.js';
import { generate } from './generate.js';
import { arrayLoop, axisLoop, optionalLoop, testCode, type Loop } from './loops.js';
import { inDocumentOrder, union } from './order.js';
import type { Expression, Path, Step } from './syntax.js';
import type { Scope } from './unit.js';
import { firstOf, keeps, nodeSetOf } from './values.js';

// A path becomes nested loops. What the innermost does depends on what is wanted, so that a test for existence stops
// at the first node, a count makes no array, and nodes that arrive in order are never sorted.

/** An expression that selects nodes by itself. */
export type Selection = Extract<Expression, { kind: 'path' | 'filter' | 'union' }>;

interface Stream {
  readonly loop: Loop;
  readonly order: Order;
}

export function isSelection(expression: Expression): expression is Selection {
  return expression.kind === 'path' || expression.kind === 'filter' || expression.kind === 'union';
}

/** Code for the whole node-set. */
export function allNodes(selection: Selection, scope: Scope): string {
  const { unit } = scope;
  if (selection.kind === 'union') {
    const operands = selection.operands.map((operand) => generate(operand, 'nodes', scope));
    return balanced(operands, (left, right) => unit.call(union, 'run', left, right));
  }
  if (isSingle(selection)) return unit.call(nodeSetOf, firstNode(selection, scope));
  const { axis, test } = onlyStep(selection) ?? {};
  if (axis === 'child' && !test?.kind) return unit.call(childrenOf, unit.use(scope.node));
  if (axis === 'child' && test?.kind === 'element' && test.name) {
    return unit.call(childrenNamed, unit.use(scope.node), test.name.id);
  }
  if (axis === 'attribute' && test?.kind === 'attribute' && test.uri === undefined) {
    return unit.call(attributesOf, unit.use(scope.node));
  }
  return hoisted(selection, scope, (stream) => gathered(stream, scope, (nodes) => `return ${nodes}`));
}

/** Code for the first node in document order, or `undefined`. */
export function firstNode(selection: Selection, scope: Scope): string {
  const { unit } = scope;
  if (selection.kind === 'union') return unit.call(firstOf, allNodes(selection, scope));
  return (
    directNode(selection, scope) ??
    hoisted(selection, scope, ({ loop, order }) => {
      if (order === 'single' || order === 'peers' || order === 'sorted') return loop((node) => `return ${node};`);
      return gathered({ loop, order }, scope, (nodes) => `return ${unit.call(firstOf, nodes)}`);
    })
  );
}

/** Code for whether there is any node, or any that meets a condition. */
export function someNode(selection: Selection, scope: Scope, condition?: (node: string) => string): string {
  const { unit } = scope;
  if (!condition) {
    if (selection.kind === 'union') {
      const operands = selection.operands.map((operand) =>
        isSelection(operand) ? someNode(operand, scope) : `${generate(operand, 'nodes', scope)}.length>0`,
      );
      return balanced(operands, (left, right) => `(${left}||${right})`);
    }
    const step = onlyStep(selection);
    if (step?.axis === 'self') return `(${testCode(step.test, unit.use(scope.node), unit)})`;
    const direct = directNode(selection, scope);
    if (direct) return `(${direct}!==undefined)`;
  }
  const visit = (node: string): string => `if(${condition?.(node) ?? true})return true;`;
  return hoisted(selection, scope, ({ loop }) => `${loop(visit)}return false`);
}

/** Code for the number of nodes. */
export function countNodes(selection: Selection, scope: Scope): string {
  if (selection.kind === 'union') return `${allNodes(selection, scope)}.length`;
  return hoisted(selection, scope, (stream) =>
    stream.order === 'mixed'
      ? gathered(stream, scope, (nodes) => `return ${nodes}.length`)
      : `let count=0;${stream.loop(() => 'count++;')}return count`,
  );
}

/** Joins many operands without nesting as deeply as they are many. */
function balanced(operands: readonly string[], join: (left: string, right: string) => string): string {
  const half = operands.length >> 1;
  return half === 0
    ? operands[0]!
    : join(balanced(operands.slice(0, half), join), balanced(operands.slice(half), join));
}

function onlyStep(selection: Selection): Step | undefined {
  if (selection.kind !== 'path' || selection.start !== 'context') return undefined;
  const [step, ...others] = simplified(selection.steps);
  return others.length === 0 && step?.predicates.length === 0 ? step : undefined;
}

/** Code for a node that always exists: `.`, `/` or `current()`. */
function certainNode(start: Path['start'], scope: Scope): string | undefined {
  if (start === 'context') return scope.unit.use(scope.node);
  if (start === 'root') return `${scope.unit.use(scope.node)}.root`;
  return start.kind === 'call' && start.definition.returns === 'node' ? generate(start, 'node', scope) : undefined;
}

/** The commonest paths need no loop of their own: less code is compiled, and shared code is optimised sooner. */
function directNode(selection: Selection, scope: Scope): string | undefined {
  if (selection.kind !== 'path') return undefined;
  const [step, ...others] = simplified(selection.steps);
  const from = others.length === 0 && !step?.predicates.length ? certainNode(selection.start, scope) : undefined;
  if (!from || !step) return from;
  const { axis, test } = step;
  if (axis === 'parent' && !test.kind) return `${from}.parent`;
  if (!test.name || test.kind === 'instruction') return undefined;
  if (axis === 'attribute') return scope.unit.call(attributeNamed, from, test.name.id);
  return axis === 'child' ? scope.unit.call(childNamed, from, test.name.id) : undefined;
}

function hoisted(selection: Selection, scope: Scope, consume: (stream: Stream) => string): string {
  return scope.unit.hoist(() => consume(streamOf(selection, { ...scope, yields: false })));
}

/** Statements that make a node-set of a stream, and then use it. */
function gathered({ loop, order }: Stream, { unit }: Scope, then: (nodes: string) => string): string {
  const list = unit.fresh();
  const unordered = order === 'distinct' || order === 'mixed';
  const nodes = unordered ? unit.call(inDocumentOrder, 'run', list) : order === 'reversed' ? `${list}.reverse()` : list;
  return `{const ${list}=[];${loop((node) => `${list}.push(${node});`)}${then(nodes)}}`;
}

function sorted(stream: Stream, scope: Scope): Stream {
  return { order: 'sorted', loop: (visit) => gathered(stream, scope, (nodes) => arrayLoop(nodes, scope.unit)(visit)) };
}

function streamOf(expression: Path['start'], scope: Scope): Stream {
  const { unit } = scope;
  if (typeof expression === 'string') {
    return { order: 'single', loop: optionalLoop(certainNode(expression, scope)!, unit) };
  }
  if (expression.kind === 'path') {
    const start = streamOf(expression.start, scope);
    return simplified(expression.steps).reduce((before, step) => afterStep(before, step, scope), start);
  }
  if (expression.kind === 'filter') {
    const base = streamOf(expression.base, scope);
    const disordered = base.order === 'reversed' || base.order === 'distinct' || base.order === 'mixed';
    const { loop, order } = disordered ? sorted(base, scope) : base;
    return { order: isSingle(expression) ? 'single' : order, loop: filtered(loop, expression.predicates, scope) };
  }
  return isSingle(expression)
    ? { order: 'single', loop: optionalLoop(generate(expression, 'node', scope), unit) }
    : { order: 'sorted', loop: arrayLoop(generate(expression, 'nodes', scope), unit) };
}

function afterStep(before: Stream, step: Step, scope: Scope): Stream {
  // Going on from repeated nodes would multiply the work at every step.
  const { loop, order } = before.order === 'mixed' ? sorted(before, scope) : before;
  return {
    order: orderAfter(order, step),
    loop: (visit) => loop((from) => filtered(axisLoop(step, from, scope.unit), step.predicates, scope)(visit)),
  };
}

function filtered(loop: Loop, predicates: readonly Expression[], scope: Scope): Loop {
  return predicates.reduce((before, predicate) => withPredicate(before, predicate, scope), loop);
}

function withPredicate(loop: Loop, predicate: Expression, scope: Scope): Loop {
  const { unit } = scope;
  return (visit) => {
    if (!isPositional(predicate)) {
      return loop((node) => `if(${generate(predicate, 'boolean', { ...scope, node })}){${visit(node)}}`);
    }
    const [position, size, list, label] = [unit.fresh(), unit.fresh(), unit.fresh(), unit.fresh()];
    const fixed = fixedPosition(predicate);
    if (fixed) {
      const wanted = generate(fixed, 'number', scope);
      const body = loop((node) => `if(++${position}===${wanted}){${visit(node)}break ${label}}`);
      return `${label}:{let ${position}=0;${body}}`;
    }
    const counted = (node: string): string => {
      const inner = { ...scope, node, position, size };
      const type = typeOf(predicate);
      const condition =
        type === 'number' || type === 'any'
          ? unit.call(keeps, generate(predicate, 'any', inner), position)
          : generate(predicate, 'boolean', inner);
      return `${position}++;if(${condition}){${visit(node)}}`;
    };
    if (keepsLeading(predicate)) {
      return `${label}:{let ${position}=0;${loop((node) => `${counted(node)}else break ${label};`)}}`;
    }
    if (!readsSize(predicate)) return `{let ${position}=0;${loop(counted)}}`;
    const gather = `const ${list}=[];${loop((node) => `${list}.push(${node});`)}`;
    return `{${gather}let ${position}=0,${size}=${list}.length;${arrayLoop(list, unit)(counted)}}`;
  };
}
