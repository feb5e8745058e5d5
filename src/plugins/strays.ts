/*
 * What a plugin throws in a timer, or leaves in a promise that nothing awaits, reaches no caller of ours, and Node.js
 * would end the whole build for it.
 */
import { executionAsyncId } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';
import { checkMemory, headroom, memoryRefusal, timeLeft, tooLong } from '../diagnostic/runaway.js';
import { SiteError } from '../diagnostic/site-error.js';
import { watch } from '../diagnostic/watched.js';
import type { Door } from '../source/door.js';
import { placeInStack } from './stack.js';

/** A call under way, with the files of its plugin. */
interface Call {
  readonly files: ReadonlySet<string>;
  /** The refusal, if its time is up or it has had one. */
  overdue(): SiteError | undefined;
  fail(error: unknown): void;
}

export const ENDLESS = 'the plugin does not return';
/** Turns of a plugin's loops between looks at the clock and the memory. */
const TURNS = 2000;
/** In milliseconds. */
const LEAST_DELAY = 20;

/** The files of every plugin that this thread has loaded. */
const files = new Set<string>();
const calls = new Set<Call>();
let turns = 0;

/** Stops a plugin's loop that has run for too long, and so has kept the timer of its call from firing. */
export function checkTurn(): void {
  if (++turns < TURNS) return;
  turns = 0;
  for (const call of calls) {
    const refusal = call.overdue();
    if (refusal) throw refusal;
  }
  checkMemory();
}

export function watchForStrays(file: string): void {
  if (files.size === 0) process.on('uncaughtException', onStray);
  files.add(file);
}

/** What a call gives, unless something that it set going fails first, or it never ends. */
export async function withStrays<T>(own: ReadonlySet<string>, sources: Door, run: () => Promise<T>): Promise<T> {
  const { stopwatch } = sources.session;
  const start = performance.now();
  let refused: SiteError | undefined;
  const overdue = (): SiteError | undefined =>
    refused ??
    (stopwatch.spentSince(start) >= sources.limits['page-time'] * 1000 ? tooLong(ENDLESS, start) : undefined);
  const call: Call = { files: own, overdue, fail() {} };
  const failed = new Promise<never>((_, reject) => {
    call.fail = (error) => {
      // Which page meets such a failure may be chance, so it is not remembered.
      sources.volatile();
      reject(error);
    };
  });
  // The page may have more time than it seemed, if it has since waited for another or for a compiler.
  const ring = (): void => {
    stopwatch.resume();
    const refusal = overdue();
    if (refusal) call.fail(refusal);
    else timer = setTimeout(ring, Math.max(timeLeft(), LEAST_DELAY));
  };
  let timer = setTimeout(ring, timeLeft());
  calls.add(call);
  const release = watch({
    isAt: (here) => placeInStack(here, own) !== undefined,
    judge: () => overdue() ?? memoryRefusal(() => 0, headroom),
    refuse(refusal) {
      [refused, turns] = [refusal, TURNS];
      // Ending the code drops the promise callbacks that are queued behind it.
      void setImmediate().then(() => call.fail(refusal));
      // Node.js cannot go on after a callback of its own, such as a timer's, is cut short. There the loops must throw.
      return executionAsyncId() === 0;
    },
  });
  try {
    // Node.js reports a rejection that nothing handles only once the current task is over.
    return await Promise.race([run().finally(() => setImmediate()), failed]);
  } finally {
    release();
    calls.delete(call);
    clearTimeout(timer);
  }
}

function onStray(error: unknown): void {
  const place = placeInStack(error, files);
  // A failed read keeps no trace of who asked for it, but only a plugin would leave one unawaited.
  if (!place && !(error instanceof SiteError)) {
    if (process.listenerCount('uncaughtException') > 1) return;
    process.off('uncaughtException', onStray);
    // Thrown from here, it would be reported as a fault of this listener.
    return process.nextTick(() => {
      throw error;
    });
  }
  const guilty = [...calls].filter((call) => !place || call.files.has(place.uri));
  for (const call of guilty) call.fail(error);
  if (guilty.length === 0) {
    process.emitWarning(
      `${place ? `${place.uri}:${place.line}` : 'a plugin'} failed after its page was made: ${error}`,
    );
  }
}
