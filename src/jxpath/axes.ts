import type { Axis, NodeTest } from '../xpath/syntax.js';
import { isXmlNode } from './editable.js';
import type { Pointer } from './pointer.js';

function ancestors({ parent }: Pointer): Pointer[] {
  return parent ? [parent, ...ancestors(parent)] : [];
}

/** Objects may refer to each other, so each is entered once. */
function descendants(pointer: Pointer, seen = new Set<unknown>()): Pointer[] {
  if (seen.has(pointer.node)) return [];
  seen.add(pointer.node);
  return pointer.children().flatMap((child) => [child, ...descendants(child, seen)]);
}

function comparePositions(left: readonly number[], right: readonly number[]): number {
  const at = left.findIndex((number, index) => number !== right[index]);
  return at < 0 || at >= right.length ? left.length - right.length : (left[at] ?? 0) - (right[at] ?? 0);
}

function siblings(pointer: Pointer, side: 1 | -1): Pointer[] {
  if (!pointer.parent || pointer.kind === 'attribute') return [];
  const own = pointer.position();
  const found = pointer.parent.children().filter((other) => side * comparePositions(other.position(), own) > 0);
  return side < 0 ? found.reverse() : found;
}

function beyond(pointer: Pointer, side: 1 | -1): Pointer[] {
  return [pointer, ...ancestors(pointer)]
    .flatMap((each) => siblings(each, side))
    .flatMap((each) => (side < 0 ? [...descendants(each).reverse(), each] : [each, ...descendants(each)]));
}

const AXES: Record<Axis, (pointer: Pointer, test: NodeTest) => Pointer[]> = {
  self: (pointer) => [pointer],
  child: (pointer, { name }) => pointer.children(name),
  attribute: (pointer, { name }) => pointer.attributes(name),
  parent: ({ parent }) => (parent ? [parent] : []),
  ancestor: ancestors,
  'ancestor-or-self': (pointer) => [pointer, ...ancestors(pointer)],
  descendant: (pointer) => descendants(pointer),
  'descendant-or-self': (pointer) => [pointer, ...descendants(pointer)],
  'following-sibling': (pointer) => siblings(pointer, 1),
  'preceding-sibling': (pointer) => siblings(pointer, -1),
  following: (pointer) => beyond(pointer, 1),
  preceding: (pointer) => beyond(pointer, -1),
  namespace: () => [],
};

/** The pointers on an axis that pass a test, nearest first. */
export function along(axis: Axis, test: NodeTest, from: Pointer): Pointer[] {
  const found = AXES[axis](from, test);
  const { kind, uri, name } = test;
  if (!isXmlNode(from.node) && (axis === 'attribute' || (axis === 'child' && name))) return found;
  return found.filter(
    (one) =>
      (kind === undefined || one.kind === kind) &&
      (uri === undefined || one.name.uri === uri) &&
      (name === undefined || one.name.id === name.id),
  );
}

/** Sorts pointers and drops repeats. Those with different roots keep the order in which the roots came. */
export function inDocumentOrder(pointers: readonly Pointer[]): Pointer[] {
  const roots = [...new Set(pointers.map(({ root }) => root.node))];
  const placed = new Map<string, { pointer: Pointer; position: number[] }>();
  for (const pointer of pointers) {
    const position = [roots.indexOf(pointer.root.node), ...pointer.position()];
    placed.set(`${position} ${pointer.name.qualified}`, { pointer, position });
  }
  return [...placed.values()].sort((a, b) => comparePositions(a.position, b.position)).map(({ pointer }) => pointer);
}
