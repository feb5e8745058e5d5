/*
 * What a plugin throws in a timer, or leaves in a promise that nothing awaits, reaches no caller of ours, and Node.js
 * would end the whole build for it.
 */
import { setImmediate } from 'node:timers/promises';
import { SiteError } from '../diagnostic/site-error.js';
import { placeInStack } from './stack.js';

/** The files of every plugin that this thread has loaded. */
const files = new Set<string>();
/** The calls under way, each with the files of its plugin. */
const calls = new Set<{ readonly files: ReadonlySet<string>; fail(error: unknown): void }>();

export function watchForStrays(file: string): void {
  if (files.size === 0) process.on('uncaughtException', onStray);
  files.add(file);
}

/** What a call gives, unless something that it set going fails first. */
export function withStrays<T>(own: ReadonlySet<string>, run: () => Promise<T>, onFailure: () => void): Promise<T> {
  return new Promise((resolve, reject) => {
    const call = {
      files: own,
      fail(error: unknown) {
        calls.delete(call);
        onFailure();
        reject(error);
      },
    };
    calls.add(call);
    // Node.js reports a rejection that nothing handles only once the current task is over.
    void run()
      .finally(() => setImmediate())
      .then(resolve, reject)
      .finally(() => calls.delete(call));
  });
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
