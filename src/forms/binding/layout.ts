import { EditableNode } from '../../jxpath/editable.js';
import type { Pointer } from '../../jxpath/index.js';
import { NO_NAME } from '../../xml/name.js';

const isBlank = (node: EditableNode | undefined): node is EditableNode =>
  node?.kind === 'text' && !/\S/.test(node.value);
const text = (value: string): EditableNode => new EditableNode('text', NO_NAME, value);

function sibling(node: EditableNode, offset: number): EditableNode | undefined {
  return node.parent?.children[node.parent.children.indexOf(node) + offset];
}

/** The line break and the spaces before a node that starts a line. */
function indentOf(node: EditableNode): string | undefined {
  const before = sibling(node, -1);
  return node.parent?.kind === 'document' ? '\n' : isBlank(before) ? /\n[ \t]*$/.exec(before.value)?.[0] : undefined;
}

/** Removes a node together with its line. */
export function removeAt(pointer: Pointer): void {
  const { node } = pointer;
  if (node instanceof EditableNode && node.kind === 'element') {
    const [before, indent] = [sibling(node, -1), indentOf(node)];
    if (before?.kind === 'text' && indent) before.value = before.value.slice(0, -indent.length);
    if (before?.kind === 'text' && before.value === '') before.remove();
  }
  pointer.remove();
}

/** Puts the rows of `order` in that order, in the places that they hold among `present`. */
export function reorder(present: readonly Pointer[], order: readonly unknown[]): void {
  const slots = present.filter(({ node }) => order.includes(node));
  if (slots.length !== order.length || slots.every(({ node }, at) => node === order[at])) return;
  const marks = slots.map(({ node }) =>
    node instanceof EditableNode ? node.parent?.insert(text(''), node) : undefined,
  );
  order.forEach((node, at) => {
    const mark = marks[at];
    if (!mark) return slots[at]?.set(node);
    mark.parent?.insert(node as EditableNode, mark);
    mark.remove();
  });
}

/** Moves a new element to just after another, where the two have one parent. */
export function moveAfter(node: unknown, other: unknown): void {
  if (!(node instanceof EditableNode && other instanceof EditableNode) || node.parent !== other.parent) return;
  if (sibling(other, 1) !== node) other.parent?.insert(node, sibling(other, 1));
}

function elementsIn(node: EditableNode): EditableNode[] {
  return node.children.filter(({ kind }) => kind === 'element').flatMap((child) => [child, ...elementsIn(child)]);
}

/** Runs a change, and then gives each new element a line of its own where its neighbours have theirs. */
export function keepingLayout(data: unknown, change: () => void): void {
  if (!(data instanceof EditableNode)) return change();
  const old = new Set([data, ...elementsIn(data)]);
  const indents = new Map([...old].map((node) => [node, indentOf(node)]));
  const step = [...indents.values()].find((indent) => indent && indent.length > 1)?.slice(1);
  const closings = new Map([...old].map((node) => [node, node.children.at(-1)]));
  const inner = new Map([...indents].flatMap(([node, indent]) => (indent ? [[node.parent, indent] as const] : [])));
  const hadElements = new Set([...old].map(({ parent }) => parent));
  change();
  for (const parent of [data, ...elementsIn(data)]) {
    const added = parent.children.filter((child) => child.kind === 'element' && !old.has(child));
    const isMixed = parent.children.some((child) => child.kind === 'text' && !isBlank(child));
    if (added.length === 0 || isMixed || parent.kind === 'document') continue;
    const outer = indentOf(parent);
    const indent = hadElements.has(parent) ? inner.get(parent) : outer && step && outer + step;
    if (!indent) continue;
    const closing = closings.get(parent);
    if (!hadElements.has(parent)) for (const blank of parent.children.filter(isBlank)) blank.remove();
    else if (isBlank(closing) && closing.parent === parent) parent.insert(closing);
    for (const child of [...parent.children]) {
      if (child.kind !== 'text' && !isBlank(sibling(child, -1))) parent.insert(text(indent), child);
    }
    if (outer && !isBlank(parent.children.at(-1))) parent.insert(text(outer));
  }
}
