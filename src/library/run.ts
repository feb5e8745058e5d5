import type { Problem } from '../diagnostic/site-error.js';
import { Recorder, type ExtraFile } from '../source/recorder.js';
import type { Awaitable } from '../source/sources.js';
import { Events } from './events.js';
import { checkGiven } from './joints.js';
import type { Bytes, Stage } from './stage.js';
import { placeFor, type InnerContext, type RunOptions } from './surroundings.js';

export interface RunHooks {
  /** Stops the run before its next stage or chunk. */
  readonly signal?: AbortSignal;
  /** Gets each warning and remark when the run has ended. Default: warnings go to `process.emitWarning`. */
  readonly onWarning?: (problem: Problem) => void;
  /** Gets each further file that a component made, as `xsl:result-document` does. */
  readonly onFile?: (file: ExtraFile) => Awaitable<void>;
}

type Failure = Parameters<NonNullable<Stage['finish']>>[1];

/** Sets up every stage, executes them in order, and finishes them whatever happens. The first error is thrown. */
export async function runStages(stages: readonly Stage[], options: RunOptions, hooks: RunHooks): Promise<unknown> {
  const { signal, onWarning = warnProcess } = hooks;
  const recorder = new Recorder();
  const place = await placeFor(options, recorder);
  const context: InnerContext = { sources: place.door, signal, place };
  const { onFile = ({ href }) => recorder.warn({ message: `the file "${href}" is dropped`, hint: 'pass onFile' }) } =
    hooks;
  const streams = new Streams(signal);
  const states: unknown[] = [];
  let value: unknown;
  let failure: Failure;
  const attempt = async (work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (error) {
      failure ??= { error };
    }
  };

  await attempt(async () => {
    for (const stage of stages) states.push(await stage.setup?.(context));
    for (const [index, stage] of stages.entries()) {
      signal?.throwIfAborted();
      value = await stage.execute(value as never, context, states[index]);
      checkGiven(stage, index, value);
      if (stage.gives === 'events') value = streams.events(value as Events);
      if (stage.gives === 'bytes') value = streams.bytes(value as Bytes);
    }
    for (const file of recorder.trace().files) await onFile(file);
  });
  for (const stream of streams.opened) await attempt(() => stream.return(undefined));
  for (let at = states.length - 1; at >= 0; at--) await attempt(() => stages[at]?.finish?.(states[at], failure));
  for (const warning of recorder.trace().warnings) onWarning(warning);
  if (failure) throw failure.error;
  return value;
}

/** The streams between the stages of one run. It closes those that a stage has stopped reading. */
class Streams {
  readonly opened: AsyncGenerator<unknown>[] = [];

  constructor(private readonly signal: AbortSignal | undefined) {}

  events({ uri, pump }: Events): Events {
    return new Events(uri, (handler) => this.watched(pump(handler)));
  }

  bytes(bytes: Bytes): Bytes {
    return { ...bytes, chunks: this.watched(bytes.chunks) };
  }

  private watched<T>(items: AsyncIterable<T> | Iterable<T>): AsyncIterable<T> {
    const { signal } = this;
    const stream = (async function* () {
      for await (const item of items) {
        signal?.throwIfAborted();
        yield item;
      }
    })();
    this.opened.push(stream);
    return stream;
  }
}

function warnProcess({ message, location, remark }: Problem): void {
  const place = location ? `${[location.uri, location.line].filter(Boolean).join(':')}: ` : '';
  if (!remark) process.emitWarning(place + message, 'CocoonWarning');
}
