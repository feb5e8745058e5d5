import { randomBytes } from 'node:crypto';
import type { Limits } from '../diagnostic/limits.js';
import type { History, Keeper } from './history.js';

interface Kept {
  readonly history: History;
  /** The sitemap whose flow it is. */
  readonly owner: string;
  readonly made: number;
  readonly life: number;
  used: number;
  /** What recent requests to it wrote, by a digest of the request. */
  readonly writes: Map<string, Map<string, unknown>>;
}

/** How many different requests to one continuation are known again when they are repeated. */
const MOST_REQUESTS = 32;

/** The continuations of one server. Those used longest ago go first. */
export class ContinuationStore {
  private readonly kept = new Map<string, Kept>();
  /** The attributes of `cocoon.context`. */
  readonly application = new Map<string, unknown>();

  constructor(private readonly limits: Limits) {}

  keeperFor(owner: string): Keeper {
    return {
      keep: ({ entry, steps }, last, life = this.limits['continuation-time'] * 1000) => {
        const id = randomBytes(20).toString('hex');
        const history = { entry, steps: [...steps, { ...last, id }] };
        this.kept.set(id, { history, owner, life, made: Date.now(), used: Date.now(), writes: new Map() });
        this.drop((kept) => this.kept.size > this.limits.continuations || isExpired(kept));
        return id;
      },
      find: (id) => {
        const kept = this.kept.get(id);
        if (kept?.owner !== owner || isExpired(kept)) return undefined;
        kept.used = Date.now();
        this.kept.delete(id);
        this.kept.set(id, kept);
        return kept.history;
      },
      forget: (id) => this.drop(({ history }) => history.steps.some((step) => step.id === id)),
    };
  }

  /** When a continuation was made, and what a request with this digest has already written there. */
  resumption(id: string, request: string): { since?: number; done?: Map<string, unknown> } {
    const kept = this.kept.get(id);
    if (!kept) return {};
    const { writes } = kept;
    if (!writes.has(request)) writes.set(request, new Map());
    for (const oldest of writes.keys()) if (writes.size > MOST_REQUESTS) writes.delete(oldest);
    return { since: kept.made, done: writes.get(request) };
  }

  private drop(goes: (kept: Kept) => boolean): void {
    for (const [id, kept] of this.kept) if (goes(kept)) this.kept.delete(id);
  }
}

function isExpired({ used, life }: Kept): boolean {
  return Date.now() - used >= life;
}
