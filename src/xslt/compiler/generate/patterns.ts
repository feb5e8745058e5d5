import { anyPart, fixedPosition, isPositional } from '../../../xpath/analysis.js';
import { generate } from '../../../xpath/generate.js';
import { testCode } from '../../../xpath/loops.js';
import { someNode } from '../../../xpath/paths.js';
import { ANY_DEPTH, type Expression, type Path, type Step } from '../../../xpath/syntax.js';
import { outerScope, Unit, type Scope } from '../../../xpath/unit.js';
import { nodesOf, type Value } from '../../../xpath/values.js';
import type { Node } from '../../../xml/tree.js';
import type { Pattern } from '../program.js';
import type { Transformation } from '../runtime/transformation.js';

/** A function of a node, whose code is generated when it is first called. */
export interface Lazy<T> {
  of(run: Transformation, node: Node): T;
}

function lazy<T>(code: (scope: Scope) => string): Lazy<T> {
  const holder: Lazy<T> = {
    of(run, node) {
      const unit = new Unit();
      holder.of = unit.link(`(run,node,position=1,size=1)=>${code(outerScope(unit))}`);
      return holder.of(run, node);
    },
  };
  return holder;
}

export function lazyValue(expression: Expression): Lazy<Value> {
  return lazy((scope) => generate(expression, 'any', scope));
}

/** The test for a node that passes the node test of a pattern's last step; none where that is the whole pattern. */
export function lazyMatcher(path: Path): Lazy<boolean> | undefined {
  const { start, steps } = path;
  const plain = start === 'context' ? steps.length === 1 && steps[0]?.predicates.length === 0 : false;
  return plain || (start === 'root' && steps.length === 0) ? undefined : lazy((scope) => patternCode([path], scope));
}

/** The condition that the context node matches a pattern. */
export function patternCode(pattern: Pattern, scope: Scope): string {
  return `(${pattern.map((path) => matches(path, path.steps.length, scope)).join('||')})`;
}

/** Matches the first `count` steps from right to left, so each goes up the tree. */
function matches(path: Path, count: number, scope: Scope): string {
  const { unit } = scope;
  const node = unit.use(scope.node);
  const { start, steps } = path;
  const step = steps[count - 1];
  if (!step) {
    if (typeof start === 'string') return `${node}.kind==='document'`;
    return `${generate(start, 'nodes', scope)}.includes(${node})`;
  }
  if (step === ANY_DEPTH && count === 1 && start === 'root') return 'true';
  if (count === 1 && start === 'context') return stepCode(step, scope);
  const above = (): string =>
    unit.hoist(() => {
      const at = unit.fresh();
      const condition = matches(path, count - 1, { ...scope, node: at });
      return step === ANY_DEPTH
        ? `for(let ${at}=${unit.use(node)};${at}!==undefined;${at}=${at}.parent)if(${condition})return true;return false`
        : `const ${at}=${unit.use(node)}.parent;return ${condition}`;
    });
  return step === ANY_DEPTH ? above() : stepCode(step, scope, above());
}

/** Whether a part of a pattern can have another value each time that the pattern is tried. */
export function isLocal(part: Expression): boolean {
  if (part.kind === 'variable') return 'local' in part.variable;
  return part.kind === 'call' && (part.name === 'current' || part.name.includes(':'));
}

/** Selects among each parent's children once, or matching `row[last()]` would take the square of the rows. */
function isSelected(run: Transformation, node: Node, siblings: Lazy<Value>): boolean {
  const known = run.keep(siblings, () => new Map<Node | undefined, ReadonlySet<Node>>());
  if (!known.has(node.parent)) known.set(node.parent, new Set(nodesOf(siblings.of(run, node))));
  return known.get(node.parent)!.has(node);
}

function stepCode(step: Step, scope: Scope, above = 'true'): string {
  const { unit, node } = scope;
  const { axis, test, predicates } = step;
  const onAxis =
    axis === 'attribute'
      ? `${node}.kind==='attribute'`
      : `${node}.kind!=='attribute'&&${node}.kind!=='document'&&${node}.kind!=='namespace'`;
  const conditions = [test.kind === 'element' ? 'true' : onAxis, testCode(test, node, unit), above];
  if (predicates.some(isPositional)) {
    const parent: Step = { axis: 'parent', test: {}, predicates: [] };
    const siblings: Path = { kind: 'path', start: 'context', steps: [parent, step] };
    const direct = predicates.some(fixedPosition) || anyPart(siblings, isLocal);
    conditions.push(
      direct
        ? someNode(siblings, scope, (sibling) => `${sibling}===${unit.use(node)}`)
        : unit.call(isSelected, 'run', node, unit.constant(lazyValue(siblings))),
    );
  } else {
    conditions.push(...predicates.map((predicate) => generate(predicate, 'boolean', scope)));
  }
  return conditions.filter((condition) => condition !== 'true').join('&&');
}
