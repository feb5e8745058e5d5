import type { Awaitable, Sources } from '../source/sources.js';
import type { EventHandler, EventReader } from '../xml/pull.js';
import type { Document } from '../xml/tree.js';
import { Events, type Pulled, type SomeHandler } from './events.js';

/** Content of any kind on its way. Its chunks are read once, and each may be kept. */
export interface Bytes {
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Where it comes from, which references in it resolve against. */
  readonly uri?: string;
  /** Its media type. */
  readonly type?: string;
}

/** What passes from one stage to the next, by name. */
export interface Carried {
  tree: Document;
  events: Events;
  bytes: Bytes;
}

export type Carrier = keyof Carried;
export type Takes = Carrier | 'nothing';
export type Gives = Carrier | 'result';

/** What every stage of one run shares. */
export interface StageContext {
  /** The resolver that components read through. Its base is the context folder. */
  readonly sources: Sources;
  readonly signal: AbortSignal | undefined;
}

/**
 * A starter takes nothing, a finisher gives the pipeline's result, and a transformer stands between. A stage holds no
 * state: what `setup` returns is given to the other two methods of that run.
 */
export interface Stage<In extends Takes = Takes, Out extends Gives = Gives, Result = unknown, State = unknown> {
  readonly name: string;
  readonly takes: In;
  readonly gives: Out;
  /** Called for every stage in order, before any is executed. */
  setup?(context: StageContext): Awaitable<State>;
  execute(
    input: In extends Carrier ? Carried[In] : undefined,
    context: StageContext,
    state: State,
  ): Awaitable<Out extends Carrier ? Carried[Out] : Result>;
  /** Called for every stage that was set up, last first, once the run has ended well or with `failure`. */
  finish?(state: State, failure: { readonly error: unknown } | undefined): Awaitable<void>;
}

export function defineStage<In extends Takes, Out extends Gives, Result = unknown, State = undefined>(
  definition: Stage<In, Out, Result, State>,
): Stage<In, Out, Result> {
  return definition;
}

/** A push (SAX) transformer. `filter` is called for each run, and gives the handler that sends events on to `out`. */
export function pushStage(
  name: string,
  filter: (out: EventHandler, context: StageContext) => SomeHandler,
): Stage<'events', 'events'> {
  return {
    name,
    takes: 'events',
    gives: 'events',
    execute: (events, context) => events.through((out) => filter(out, context)),
  };
}

/** A pull (StAX) transformer. `produce` is called for each run, reads as much as it needs and yields what follows. */
export function pullStage(
  name: string,
  produce: (reader: EventReader, context: StageContext) => Pulled,
): Stage<'events', 'events'> {
  return {
    name,
    takes: 'events',
    gives: 'events',
    execute: (events, context) => Events.from(produce(events.reader(), context), events.uri),
  };
}
