import { previousNode, siblingsOf } from '../../../xpath/axes.js';
import type { Node } from '../../../xml/tree.js';
import type { Numbering } from '../program.js';
import { formatNumbers } from './format-list.js';
import type { Transformation } from './transformation.js';

type Test = (node: Node) => boolean;

const noNumbers = (): Map<Node, number> => new Map();

function previousSibling(node: Node): Node | undefined {
  return node.index > 0 ? siblingsOf(node)[node.index - 1] : undefined;
}

/** The counting that one `xsl:number` does (XSLT 1.0, section 7.7). */
export class Counter {
  /** With `stable` patterns, a node's number holds for the whole run, so a long list is not counted anew each time. */
  constructor(
    private readonly level: Numbering['level'],
    private readonly stable: boolean,
  ) {}

  text(
    run: Transformation,
    node: Node,
    pattern: Test | undefined,
    from: Test | undefined,
    format: string,
    separator: string,
    size: string,
  ): string {
    const numbers = this.count(run, node, pattern, from);
    // Xalan writes no punctuation around no numbers.
    return numbers.length > 0 || run.program.forVersion2 ? formatNumbers(numbers, format, separator, size) : '';
  }

  private count(run: Transformation, node: Node, pattern?: Test, from?: Test): number[] {
    const counts = pattern ?? ((other: Node) => other.name.id === node.name.id && other.kind === node.kind);
    const known = this.stable ? run.keep(this, noNumbers) : undefined;
    if (this.level === 'any') {
      const number = countBack(node, previousNode, counts, known, from);
      return number > 0 || !run.program.forVersion2 ? [number] : [];
    }
    const numbers = [];
    for (let at: Node | undefined = node; at; at = at.parent) {
      // Xalan looks past `from` for a single number.
      if (this.level === 'multiple' && from?.(at)) break;
      if (!counts(at)) continue;
      numbers.push(countBack(at, previousSibling, counts, known));
      if (this.level === 'single') break;
    }
    return numbers.reverse();
  }
}

function countBack(
  node: Node,
  previous: (node: Node) => Node | undefined,
  counts: Test,
  known?: Map<Node, number>,
  from?: Test,
): number {
  let number = 0;
  let nearest: Node | undefined;
  let passed: Node[] | undefined;
  for (let at: Node | undefined = node; at && (at === node || !from?.(at)); at = previous(at)) {
    if (!counts(at)) continue;
    nearest ??= at;
    const before = known?.get(at);
    number += before ?? 1;
    if (before !== undefined) break;
    if (known && at !== nearest) (passed ??= []).push(at);
  }
  if (nearest) known?.set(nearest, number);
  // A list that is numbered from its end would else be counted through for each item.
  if (passed) for (let i = 0; i < passed.length; i++) known?.set(passed[i]!, number - 1 - i);
  return number;
}
