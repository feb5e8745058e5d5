/** Corrects what the compiler of saxon-js 2.7.0 gets wrong, chiefly in stylesheets marked as version 1.0. */
import { FIRST_LINE } from './modules.js';
import { contains, operand, visit } from './sef.js';
import type { Sef } from './types.js';

const INSTRUCTIONS = new Set('applyT callT copy copyOf elem compElem valueOf applyImports nextMatch'.split(' '));

/** The `mergeAdj` of `string-join(first(strings(data(mergeAdj(X)))), …)`, which is how 1.0 makes a string of X. */
function mergeUnderFirst(join: Sef): Sef | undefined {
  const first = join.N === 'fn' && join.name === 'string-join' ? join.C?.[0] : undefined;
  const merge = first?.N === 'first' ? first.C?.[0]?.C?.[0]?.C?.[0] : undefined;
  return merge?.N === 'mergeAdj' ? merge : undefined;
}

export function repair(stylesheet: Sef): void {
  visit(stylesheet, (part) => {
    if (Number(part.line) < FIRST_LINE) delete part.line;
    // Only a `value` is cut to its first number; the levels of a node are not.
    if (part.N === 'numSeqFmt' && part.C?.[0]?.N === 'nodeNum') part.flags = part.flags?.replace('1', '');
    // A node is passed to number() as it is, and gives NaN.
    if (part.N === 'fn' && part.name === 'number' && part.C) part.C = [{ N: 'data', C: part.C }];
    const merge = mergeUnderFirst(part);
    if (merge && part.C) {
      // An expression gives its first node, before text is merged; instructions give all that they write.
      if (!contains(merge, ({ N }) => INSTRUCTIONS.has(N)))
        merge.C = [{ N: 'first', C: merge.C, line: merge.C?.[0]?.line }];
      part.C[0] = operand(operand(part, 0), 0);
    }
  });
}
