import { problemOf, SiteError } from '../diagnostic/site-error.js';
import type { WebContinuation } from '../pipeline/flow-view.js';
import { NotAtHand } from '../source/sources.js';
import type { Effect, History, Keeper, Step } from './history.js';

/** Why a run of a script stopped early. */
export type Stop =
  | { readonly kind: 'done' }
  | { readonly kind: 'failed'; readonly error: unknown }
  /** It is to run again once `wait` has settled. */
  | { readonly kind: 'waiting'; readonly wait?: () => Promise<void> };

const HALT = Symbol('the script has stopped');

/**
 * One run of a flow from its start. JavaScript cannot resume a function twice, so each request runs it anew, and each
 * effect that happened before gives its recorded outcome. A script that must wait is stopped and then run again.
 */
export class Replay {
  stop: Stop | undefined;
  /** The step that the script is in, from 0. */
  private at = 0;
  private cursor = 0;
  private bookmarks = 0;
  private read = new Map<string, readonly string[]>();
  private over = false;

  /** `journal` holds the effects of the steps that have none recorded. It outlives the runs of one request. */
  constructor(
    private readonly history: History,
    private readonly journal: Effect[][],
    private readonly keeper: Keeper,
  ) {}

  /** The earlier request that the script is going through again. */
  get past(): Step | undefined {
    return this.history.steps[this.at];
  }

  /** The continuation that the current step resumed. */
  get resumed(): WebContinuation | undefined {
    const step = this.history.steps[this.at - 1];
    return step && this.continuation(step.id, this.at - 1, step.bookmark !== undefined);
  }

  halt(stop: Stop): never {
    if (this.over) throw stop.kind === 'failed' ? stop.error : new SiteError('a view cannot do this for its flow');
    this.stop ??= stop;
    throw HALT;
  }

  /** Ends the run with an error that the script cannot catch. */
  fail(error: unknown): never {
    return this.halt({ kind: 'failed', error });
  }

  /** Keeps a stopped script from going on in a `catch` or a `finally`. */
  guard(): void {
    if (this.stop && !this.over) throw HALT;
  }

  /** From here on, only a view can call into the script, and nothing is recorded. */
  end(): void {
    this.over = true;
  }

  /** The values for a question about the request of the current step. */
  answer(key: string, live: () => readonly string[]): readonly string[] {
    const values = this.read.get(key) ?? (this.past ? (this.past.answers.get(key) ?? []) : live());
    if (values.length > 0) this.read.set(key, values);
    return values;
  }

  /** All the names and values for one kind of question. */
  answers(kind: string, live: () => readonly (readonly [string, string])[]): [name: string, value: string][] {
    const fresh = new Map<string, readonly string[]>();
    for (const [name, value] of this.past ? [] : live())
      fresh.set(kind + name, [...(fresh.get(kind + name) ?? []), value]);
    for (const [key, values] of this.past?.answers ?? fresh) if (key.startsWith(kind)) this.read.set(key, values);
    return [...this.read].flatMap(([key, values]) =>
      key.startsWith(kind) ? values.map((value): [string, string] => [key.slice(1), value]) : [],
    );
  }

  /** What `act` gives the first time. It must not be changed afterwards, as every later run gets it too. */
  effect<T>(label: string, act: () => T): T {
    if (this.over) return act();
    const effects = this.pending(label);
    try {
      effects?.push({ label, outcome: { value: act() } });
    } catch (error) {
      if (error instanceof NotAtHand) this.halt({ kind: 'waiting' });
      effects?.push({ label, outcome: { problem: problemOf(error) } });
    }
    return this.next();
  }

  /** An effect that has to be waited for. */
  slowEffect<T>(label: string, act: () => Promise<T>): T {
    const effects = this.pending(label);
    if (!effects) return this.next();
    const wait = async (): Promise<void> => {
      const outcome = await act().then(
        (value) => ({ value }),
        (error: unknown) => ({ problem: problemOf(error) }),
      );
      effects.push({ label, outcome });
    };
    return this.halt({ kind: 'waiting', wait });
  }

  /** A point to come back to. `moved` says that the script does so now, and goes on with the next request. */
  pause(isBookmark: boolean, life?: number): { continuation: WebContinuation; moved: boolean } {
    this.guard();
    const { past, at, history } = this;
    const bookmark = isBookmark ? ++this.bookmarks : undefined;
    if (past && past.bookmark === bookmark) {
      [this.at, this.cursor, this.bookmarks, this.read] = [at + 1, 0, 0, new Map()];
      return { continuation: this.continuation(past.id, at, isBookmark), moved: true };
    }
    if (past && !isBookmark) this.fail(diverged());
    const id = this.effect('continuation', () => {
      const last = { answers: new Map(this.read), effects: [...(this.journal[at] ?? [])], bookmark };
      return this.keeper.keep({ ...history, steps: history.steps.slice(0, at) }, last, life);
    });
    return { continuation: this.continuation(id, at, isBookmark), moved: false };
  }

  private continuation(id: string, at: number, isBookmark: boolean): WebContinuation {
    const earlier = (index: number): WebContinuation | undefined => {
      const step = this.history.steps[index];
      return step && this.continuation(step.id, index, step.bookmark !== undefined);
    };
    const members = {
      id,
      getParent: () => earlier(at - 1),
      isBookmark: () => isBookmark,
      invalidate: () => this.effect('invalidate', () => this.keeper.forget(id)),
      toString: () => id,
    };
    return members;
  }

  /** The list to record an effect in, unless it is recorded already. */
  private pending(label: string): Effect[] | undefined {
    this.guard();
    const recorded = this.effects()[this.cursor];
    if (recorded ? recorded.label !== label : this.past?.effects) this.fail(diverged());
    return recorded ? undefined : this.journal[this.at];
  }

  private effects(): readonly Effect[] {
    return this.past?.effects ?? (this.journal[this.at] ??= []);
  }

  private next<T>(): T {
    const { outcome } = this.effects()[this.cursor++] as Effect;
    if ('value' in outcome) return outcome.value as T;
    throw Object.assign(SiteError.of(outcome.problem), { status: outcome.problem.status ?? 500 });
  }
}

export function diverged(): SiteError {
  return new SiteError('the flow does not lead to this continuation again', { status: 404, hint: 'start it again' });
}
