import type { Location } from '../diagnostic/site-error.js';

/** The innermost line of an error's stack that lies in one of `files`, which are `file:` URIs. */
export function placeInStack(error: unknown, files: ReadonlySet<string>): Location | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  for (const [, uri = '', line] of stack.matchAll(/^ +at .*?(file:\S+):(\d+):\d+\)?$/gm)) {
    if (files.has(uri)) return { uri, line: Number(line) };
  }
  return undefined;
}
