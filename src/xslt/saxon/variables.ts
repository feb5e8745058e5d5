import { attributeOf, childElements, type Child, type Element } from '../../xml/tree.js';
import { isXslt } from '../compiler/read/grammar.js';

// Java Saxon evaluates a variable when it is first used, and stylesheets count on it: they read a document into one and
// then test whether it exists. saxon-js evaluates it at once, so we move it as near to its use as is safe.

const REFERENCE = /\$\s*(?:\(:[^]*?:\)\s*)*(?:Q\{[^{}]*\}|[-.\w\u00B7-\uFFFF]+:(?!=))?([-.\w\u00B7-\uFFFF]+)/g;

/** Starts with a read, and calls no function with a prefix, which could make new nodes. */
const READ = /^\s*(doc|document|unparsed-text|collection)\s*\((?![^]*[:}][-.\w]+\s*\()/;

const mentions = new WeakMap<Child, ReadonlySet<string>>();

const namesIn = (text = ''): string[] => [...text.matchAll(REFERENCE)].map((match) => match[1]!);
const nameOf = (variable: Element): string => (attributeOf(variable, 'name') ?? '').trim().replace(/^.*[}:]/, '');
const isVariable = (node: Child): node is Element => node.kind === 'element' && isXslt(node, 'variable');

/** The local names of the variables that a node may refer to. */
function mentionedIn(node: Child): ReadonlySet<string> {
  if (node.kind !== 'element') return new Set(node.kind === 'text' ? namesIn(node.value) : []);
  let names = mentions.get(node);
  if (!names) {
    const own = node.attributes.flatMap(({ value }) => namesIn(value));
    mentions.set(node, (names = new Set([...own, ...node.children.flatMap((child) => [...mentionedIn(child)])])));
  }
  return names;
}

/** Whether a variable means the same inside the branches of an `xsl:if` or `xsl:choose`, and no test needs it. */
function canEnter(variable: Element, node: Child): node is Element {
  if (node.kind !== 'element' || !(isXslt(node, 'if') || isXslt(node, 'choose'))) return false;
  const parts = isXslt(node, 'if') ? [node] : [node, ...childElements(node)];
  const copies = parts.slice(1).filter((branch) => mentionedIn(branch).has(nameOf(variable))).length;
  const neutral = ({ attributes, namespaces }: Element): boolean =>
    namespaces === variable.namespaces &&
    attributes.every(({ name, value }) => name.local === 'test' && !namesIn(value).includes(nameOf(variable)));
  return parts.every(neutral) && (copies < 2 || variable.children.length === 0);
}

/** Whether a variable holds a source or a part of it. That is what fails most, and it is the same each time it is read. */
function onlyReads(variable: Element): boolean {
  return variable.children.length === 0 && READ.test(attributeOf(variable, 'select') ?? '');
}

export interface Arrangement {
  /** The variables that are unused or moved. */
  readonly gone: ReadonlySet<Child>;
  /** The variables to declare at the start of each branch of an instruction. */
  readonly moved: ReadonlyMap<Child, readonly Element[]>;
}

/** Arranges a sequence of instructions so that a variable is not evaluated unless a branch that uses it is taken. */
export function arrange(sequence: readonly Child[]): Arrangement {
  const nodes: Child[] = [];
  const moved = new Map<Child, Element[]>();
  for (const node of sequence.toReversed()) {
    if (!isVariable(node) || attributeOf(node, 'use-when') !== undefined) {
      nodes.unshift(node);
      continue;
    }
    const name = nameOf(node);
    const uses = (later: Child): boolean =>
      [later, ...(moved.get(later) ?? [])].some((one) => mentionedIn(one).has(name));
    const users = nodes.filter(uses);
    if (users.length === 0) continue;
    const hides = (later: Child): boolean =>
      isVariable(later) && (nameOf(later) === name || mentionedIn(node).has(nameOf(later)));
    const isFree = !nodes.slice(0, nodes.indexOf(users.at(-1)!)).some(hides);
    if (isFree && (users.length === 1 || onlyReads(node)) && users.every((user) => canEnter(node, user))) {
      for (const user of users) moved.set(user, [node, ...(moved.get(user) ?? [])]);
    } else nodes.unshift(node);
  }
  const kept = new Set(nodes);
  return { gone: new Set(sequence.filter((node) => !kept.has(node))), moved };
}
