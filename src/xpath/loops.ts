import * as axes from './axes.js';
import type { NodeTest, Step } from './syntax.js';
import type { Unit } from './unit.js';

/** Gives the statements to run for the node in a local. */
export type Visit = (node: string) => string;

/** Gives the statements that visit each of some nodes. */
export type Loop = (visit: Visit) => string;

/** The condition that the node in a local passes a test. */
export function testCode({ kind, uri, name }: NodeTest, node: string, unit: Unit): string {
  const conditions = [];
  if (name) conditions.push(`${node}.name.id===${name.id}`);
  if (uri !== undefined) conditions.push(`${node}.name.uri===${unit.constant(uri)}`);
  if (kind) conditions.push(`${node}.kind==='${kind}'`);
  return conditions.join('&&') || 'true';
}

/** A loop over an array: all of it, or the part from an index up to another, or down to the start. */
export function arrayLoop(
  array: string,
  unit: Unit,
  range: (list: string) => { from?: string; to?: string; downFrom?: string } = () => ({}),
): Loop {
  return (visit) => {
    const [list, index, end, node] = [unit.fresh(), unit.fresh(), unit.fresh(), unit.fresh()];
    const { from = '0', to = `${list}.length`, downFrom } = range(list);
    const bounds = downFrom
      ? `${index}=${downFrom};${index}>=0;${index}--`
      : `${index}=${from},${end}=${to};${index}<${end};${index}++`;
    return `for(let ${list}=${array},${bounds}){const ${node}=${list}[${index}];${visit(node)}}`;
  };
}

/** A loop that runs once, unless the node is `undefined`. */
export function optionalLoop(value: string, unit: Unit): Loop {
  return (visit) => {
    const node = unit.fresh();
    return `{const ${node}=${value};if(${node}!==undefined){${visit(node)}}}`;
  };
}

function chainLoop(first: string, next: (node: string) => string, unit: Unit): Loop {
  return (visit) => {
    const node = unit.fresh();
    return `for(let ${node}=${first};${node}!==undefined;${node}=${next(node)}){${visit(node)}}`;
  };
}

function where(loop: Loop, condition: (node: string) => string): Loop {
  return (visit) => loop((node) => `if(${condition(node)}){${visit(node)}}`);
}

/** A loop, in the axis's own direction, over the nodes that pass a step's node test. */
export function axisLoop(step: Step, from: string, unit: Unit): Loop {
  const { axis, test } = step;
  const loop =
    (test.name && test.kind !== 'instruction' ? namedLoop(step, test.name.id, from, unit) : undefined) ??
    (test.kind
      ? where(wholeAxis(step, from, unit), (node) => testCode(test, node, unit))
      : wholeAxis(step, from, unit));
  return axis === 'preceding' ? where(loop, (node) => `!${unit.call(axes.encloses, node, from)}`) : loop;
}

/** The long axes take a range of the document's index of names, and so never visit other nodes. */
function namedLoop({ axis }: Step, id: number, from: string, unit: Unit): Loop | undefined {
  const named = (range: Parameters<typeof arrayLoop>[2]): Loop =>
    arrayLoop(unit.call(axes.elementsNamed, from, id), unit, range);
  const start = (list: string): string => unit.call(axes.countThrough, list, from);
  const end = (list: string): string => unit.call(axes.countThroughSubtree, list, from);
  switch (axis) {
    case 'attribute':
      return optionalLoop(unit.call(axes.attributeNamed, from, id), unit);
    case 'descendant':
      return named((list) => ({ from: start(list), to: end(list) }));
    case 'following':
      return named((list) => ({ from: end(list) }));
    case 'preceding':
      return where(
        named((list) => ({ downFrom: `${start(list)}-1` })),
        (node) => `${node}!==${from}`,
      );
    default:
      return undefined;
  }
}

function wholeAxis({ axis }: Step, from: string, unit: Unit): Loop {
  const parent = (node: string): string => `${node}.parent`;
  const below = (node: string): string => unit.call(axes.nextNode, node, from);
  const previous = (node: string): string => unit.call(axes.previousNode, node);
  switch (axis) {
    case 'self':
      return (visit) => visit(from);
    case 'parent':
      return optionalLoop(parent(from), unit);
    case 'child':
      return arrayLoop(unit.call(axes.childrenOf, from), unit);
    case 'attribute':
      return arrayLoop(unit.call(axes.attributesOf, from), unit);
    case 'namespace':
      return arrayLoop(unit.call(axes.namespacesOf, from), unit);
    case 'ancestor':
      return chainLoop(parent(from), parent, unit);
    case 'ancestor-or-self':
      return chainLoop(from, parent, unit);
    case 'descendant':
      return chainLoop(below(from), below, unit);
    case 'descendant-or-self':
      return chainLoop(from, below, unit);
    case 'following':
      return chainLoop(unit.call(axes.firstFollowing, from), (node) => unit.call(axes.nextNode, node), unit);
    case 'preceding':
      return chainLoop(previous(from), previous, unit);
    case 'following-sibling':
      return arrayLoop(unit.call(axes.siblingsOf, from), unit, () => ({ from: `${from}.index+1` }));
    case 'preceding-sibling':
      return arrayLoop(unit.call(axes.siblingsOf, from), unit, (list) => ({
        downFrom: `Math.min(${from}.index,${list}.length)-1`,
      }));
  }
}
