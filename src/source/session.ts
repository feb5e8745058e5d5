import type { Limits } from '../diagnostic/limits.js';
import { SiteError, type Problem } from '../diagnostic/site-error.js';
import type { Stopwatch } from '../diagnostic/stopwatch.js';
import type { ExternalId } from '../xml/parse.js';
import type { Content, Want } from './content.js';
import type { Door } from './door.js';
import type { Memory } from './memory.js';
import { Recorder, type Trace } from './recorder.js';
import type { Snapshot } from './snapshot.js';
import type { SyncDoor } from './sync-door.js';

/** Answers a question about the current request, such as `param:page`. */
export type Ask = (question: string) => string | undefined;

/** How a piece of work ended, with all that decides whether it would end so again. */
export interface Outcome {
  readonly result: { readonly value: unknown } | { readonly problem: Problem };
  readonly trace: Trace;
  readonly answers: ReadonlyMap<string, string | undefined>;
}

/** What all the reads of one thread share. */
export interface World {
  /** The URI of the site's folder. */
  readonly context: string;
  readonly limits: Limits;
  readonly memory: Memory<Outcome>;
  /** What the site's catalogs put in place of a DTD, an entity or a remote URI. */
  catalog(id: ExternalId, door: SyncDoor): string | undefined;
}

/** The current sitemap, which loads the URIs of every scheme but `file:`. */
export interface Scope {
  /** Equal for sitemaps that answer alike. */
  readonly id: string;
  /** Whether another sitemap could answer a URI differently, as with `cocoon:`. */
  owns(uri: string): boolean;
  load(uri: string, want: Want, values: Readonly<Record<string, string>>, door: Door): Promise<Content | undefined>;
}

/**
 * Where a piece of work stands: what it sees, and where its reads are noted. No key is optional: in Node 20 a spread
 * that adds a key is twenty times slower than one that replaces it, and gives every copy a shape of its own.
 */
export interface Session {
  readonly world: World;
  readonly snapshot: Snapshot;
  readonly recorder: Recorder;
  readonly stopwatch: Stopwatch;
  readonly ask: Ask;
  readonly base: string;
  readonly scope: Scope;
  /** Sets what one loading of a plugin derives apart from all else, as the keys do not tell what its code does. */
  readonly owner: string | undefined;
}

/** Work whose outcome is to be remembered. It runs in `session`, and `end` gives the outcome. */
export function begin(outer: Session): { session: Session; end(result: Outcome['result']): Outcome } {
  const recorder = new Recorder();
  const answers = new Map<string, string | undefined>();
  const ask: Ask = (question) => {
    const answer = outer.ask(question);
    answers.set(question, answer);
    return answer;
  };
  return { session: { ...outer, recorder, ask }, end: (result) => ({ result, trace: recorder.trace(), answers }) };
}

/** The remembered outcome under `key`, if it would be the same now and for this request. */
export function recall({ world, snapshot, ask }: Session, key: string): Outcome | undefined {
  const outcome = world.memory.get(key);
  if (!outcome || !snapshot.holds(outcome.trace.reads)) return undefined;
  for (const [question, answer] of outcome.answers) if (ask(question) !== answer) return undefined;
  return outcome;
}

/** Makes an outcome this session's own: its reads, its warnings, and its value or its failure. */
export function replay<T>({ recorder, ask }: Session, { result, trace, answers }: Outcome): T {
  recorder.adopt(trace);
  for (const question of answers.keys()) ask(question);
  if ('problem' in result) throw SiteError.of(result.problem);
  return result.value as T;
}
