import { problemOf, SiteError } from '../diagnostic/site-error.js';
import { Stopwatch } from '../diagnostic/stopwatch.js';
import type { Document } from '../xml/tree.js';
import type { Content } from './content.js';
import { Reading } from './reading.js';
import { Recorder } from './recorder.js';
import { begin, recall, replay, type Ask, type Outcome, type Scope } from './session.js';
import type { Awaitable, Entry, Opened, Sources, Stat } from './sources.js';
import { SyncDoor, type Errand, type Hand } from './sync-door.js';

/** Each run of a stylesheet may name further sources, but not without end. */
const MOST_RUNS = 10_000;

/** `Sources` as the engine holds it: with the means to enter a sitemap or a sub-request. */
export class Door extends Reading implements Sources {
  exists(reference: string): Promise<boolean> {
    return this.sync((door) => door.exists(reference));
  }

  bytes(reference: string): Promise<Uint8Array> {
    return this.sync((door) => door.bytes(reference));
  }

  text(reference: string, encoding?: string): Promise<string> {
    return this.sync((door) => door.text(reference, encoding));
  }

  extract(reference: string, pattern: RegExp): Promise<string> {
    return this.sync((door) => door.extract(reference, pattern));
  }

  xml(reference: string, values?: Errand['values']): Promise<Document> {
    // What a run gives while it lacks a source is never used.
    const tree = this.sync((door) => (door.lacksTree(reference, values) ? undefined : door.xml(reference, values)));
    return tree as Promise<Document>;
  }

  open(reference: string, values?: Errand['values']): Promise<Opened> {
    return this.sync((door) => door.open(reference, values));
  }

  list(reference: string): Promise<readonly Entry[]> {
    return this.sync((door) => door.list(reference));
  }

  stat(reference: string): Promise<Stat> {
    return this.sync((door) => door.stat(reference));
  }

  async derive<T>(key: string, make: (door: Door) => Awaitable<T>): Promise<T> {
    const whole = `derived ${this.session.owner ?? ''} ${key}`;
    const keep = (made: Outcome): void => this.session.world.memory.set(whole, made, 1000, false);
    const outcome = recall(this.session, whole) ?? (await this.attempt(make, keep));
    return replay(this.session, outcome);
  }

  async sync<T>(run: (door: SyncDoor) => T): Promise<T> {
    const hand: Hand = { held: new Map(), lacking: new Map() };
    for (let runs = 0; runs < MOST_RUNS; runs++) {
      this.resume();
      const recorder = new Recorder();
      try {
        const value = run(new SyncDoor({ ...this.session, recorder }, hand));
        if (hand.lacking.size === 0) return value;
      } catch (error) {
        if (hand.lacking.size === 0) throw error;
      } finally {
        if (hand.lacking.size === 0) this.session.recorder.adopt(recorder.trace());
      }
      for (const [key, errand] of hand.lacking) {
        const outcome = await this.fetch(key, errand);
        // No time is left for a fallback, and the next try would fail without naming the cause.
        if ('problem' in outcome.result && outcome.result.problem.limit === 'page-time') replay(this.session, outcome);
        hand.held.set(key, outcome);
      }
      hand.lacking.clear();
    }
    throw new SiteError(`after ${MOST_RUNS} rounds, each source that is read still names a new one`);
  }

  /** Reads pages for an index or a list. Each has its own time, and what it warns of is left to its own building. */
  async quietly<T>(read: (door: Door) => Promise<T>): Promise<T> {
    const [recorder, stopwatch] = [new Recorder(), new Stopwatch()];
    try {
      return await stopwatch.time(() => read(new Door({ ...this.session, recorder, stopwatch })));
    } finally {
      this.session.recorder.adopt({ ...recorder.trace(), warnings: [] });
    }
  }

  at(base: string): Door {
    return new Door({ ...this.session, base });
  }

  /** The door for a sitemap at `base`. */
  inSitemap(base: string, scope: Scope): Door {
    const ask: Ask = (question) => (question === 'scope' ? scope.id : this.session.ask(question));
    return new Door({ ...this.session, base, scope, ask, owner: undefined });
  }

  /** The door for a plugin. */
  ownedBy(owner: string): Door {
    return new Door({ ...this.session, owner });
  }

  /** The door for another request. */
  asking(ask: Ask): Door {
    return new Door({ ...this.session, ask });
  }

  /** Does work that pages share. Its outcome is not kept if the page's other work left it too little time. */
  private async attempt(make: (door: Door) => unknown, keep: (outcome: Outcome) => void): Promise<Outcome> {
    const work = begin(this.session);
    const door = new Door(work.session);
    const { stopwatch } = this.session;
    const [before, most] = [stopwatch.spent, this.limits['page-time'] * 1000];
    let result: Outcome['result'];
    try {
      result = { value: await make(door) };
    } catch (error) {
      result = { problem: problemOf(error) };
    }
    const isLate = stopwatch.spent > most;
    if (isLate || ('problem' in result && result.problem.limit === 'page-memory')) door.volatile();
    const outcome = work.end(result);
    if (!isLate || before < most / 10) keep(outcome);
    return outcome;
  }

  private fetch(key: string, { uri, want, values }: Errand): Promise<Outcome> {
    const { world, scope } = this.session;
    const keep = (outcome: Outcome): void => {
      const content = 'value' in outcome.result ? (outcome.result.value as Content | undefined) : undefined;
      world.memory.set(key, outcome, weightOf(content), uri.startsWith('cocoon:'));
    };
    return this.attempt((door) => scope.load(uri, want, values, door), keep);
  }
}

/** In nodes, of which each takes about 128 bytes. */
function weightOf(content: Content | undefined): number {
  if (content?.kind === 'tree') return content.tree.info.size;
  return content?.kind === 'bytes' && content.body instanceof Uint8Array ? content.body.length / 128 : 0;
}
