import { createRequire } from 'node:module';
import type * as Levenshtein from 'fastest-levenshtein';

let library: typeof Levenshtein | undefined;

/** The known name that `name` most likely misspells. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    const edits = editsBetween(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least && edits < name.length) [best, least] = [candidate, edits];
  }
  return best;
}

/** Two letters in the wrong order are one slip, though they are two edits. */
function editsBetween(a: string, b: string): number {
  library ??= createRequire(import.meta.url)('fastest-levenshtein') as typeof Levenshtein;
  const edits = library.distance(a, b);
  return edits === 2 && [...a].sort().join() === [...b].sort().join() ? 1 : edits;
}

/** `; did you mean "x"?` to end a message with, or nothing where no name is close. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const best = nearest(name, known);
  return best === undefined ? '' : `; did you mean "${best}"?`;
}
