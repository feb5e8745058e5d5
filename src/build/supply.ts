import type { Snapshot } from '../source/snapshot.js';
import type { Supply } from './crawl.js';
import type { Page } from './page.js';
import type { Pool } from './pool.js';

/** How far a crawl has come. `known` grows as links are found. */
export interface Progress {
  readonly done: number;
  readonly known: number;
  readonly uri: string;
}

/** Gives a crawl the earlier pages that still hold, and has the pool render the others. */
export class PageSupply implements Supply {
  /** Every URI that was wanted, with its page once that is known to be up to date. */
  readonly current = new Map<string, Page | undefined>();
  rendered = 0;
  private waiting = 0;

  constructor(
    private readonly earlier: Map<string, Page>,
    private readonly snapshot: Snapshot,
    private readonly pool: Pool,
    private readonly onPage: (progress: Progress) => void,
  ) {}

  want(uri: string): void {
    if (this.current.has(uri)) return;
    const page = this.earlier.get(uri);
    const holds = page !== undefined && this.snapshot.holds(page.reads);
    this.current.set(uri, holds ? page : undefined);
    if (holds) return;
    this.waiting++;
    this.pool.add(uri);
  }

  get(uri: string): Page | Promise<Page> {
    return this.current.get(uri) ?? this.render(uri);
  }

  private async render(uri: string): Promise<Page> {
    const page = await this.pool.take(uri);
    this.current.set(uri, page);
    this.earlier.set(uri, page);
    this.rendered++;
    this.onPage({ done: this.current.size - --this.waiting, known: this.current.size, uri });
    return page;
  }
}
