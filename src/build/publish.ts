import { problemOf } from '../diagnostic/site-error.js';
import type { Body } from '../source/sources.js';
import { SourceChanged, type Destination } from './destination.js';
import { makerOf, type Output } from './layout.js';
import type { Finding } from './report.js';
import { WriteError } from './writing.js';

export interface Published {
  readonly written: string[];
  readonly removed: string[];
  readonly errors: Finding[];
  /** The URIs of the pages whose bodies the cache has lost, or whose files have changed since they were read. */
  readonly lost: string[];
}

/** Brings the destination in line with the outputs. A file that cannot be written does not stop the others. */
export function publish(
  outputs: Iterable<Output>,
  stale: readonly string[],
  destination: Destination,
  bodyOf: (output: Output) => Body | undefined,
): Published {
  const published: Published = { written: [], removed: [], errors: [], lost: [] };
  const attempt = (uri: string | undefined, act: () => void): void => {
    try {
      act();
    } catch (error) {
      if (error instanceof WriteError && error.isFatal) throw error;
      published.errors.push({ uri, problem: problemOf(error) });
    }
  };
  // Stale files go first: one of them may have the name that a new folder needs.
  for (const file of stale) attempt(undefined, () => destination.remove(file) && published.removed.push(file));
  const due: Output[] = [];
  for (const output of outputs) attempt(output.uri, () => destination.isCurrent(output) || due.push(output));
  attempt(undefined, () => destination.expect(due));
  for (const output of due) {
    attempt(output.uri, () => {
      const body = bodyOf(output);
      try {
        if (!body) throw new SourceChanged();
        if (destination.write(output, body)) published.written.push(output.file);
      } catch (error) {
        if (!(error instanceof SourceChanged)) throw error;
        published.lost.push(makerOf(output));
      }
    });
  }
  return published;
}
