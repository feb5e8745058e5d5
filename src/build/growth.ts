import { pastLimit, type Limits } from '../diagnostic/limits.js';
import type { Problem } from '../diagnostic/site-error.js';
import { isRead, type Dependency } from '../source/dependency.js';
import type { Page } from './page.js';

/** How far back a pattern is looked for among the pages that led to a page. */
const LOOK_BACK = 8;

/** Notices a crawl that never ends. A site has only so many files, so such a crawl makes pages from none that is new. */
export class Growth {
  private readonly sources = new Set<Dependency | string>();
  private readonly parents = new Map<string, Page>();
  private readonly counts = new Map<string | undefined, number>();
  /** One for each pattern at which the crawl was stopped. */
  readonly stops = new Map<string | undefined, { uri: string; problem: Problem }>();

  constructor(private readonly limits: Limits) {}

  /** Those of `fresh`, the URIs first seen on `page`, that may be followed. */
  admit(page: Page, fresh: readonly string[], crawled: number): readonly string[] {
    const { limits } = this;
    const isNovel = this.note(page.reads);
    if (fresh.length === 0) return fresh;
    if (!isNovel && this.recurs(page)) this.counts.set(page.pattern, (this.counts.get(page.pattern) ?? 0) + 1);
    if (!isNovel && this.isEndless(page)) {
      return this.stop(page, 'keep leading to more of their kind', 'crawl-growth');
    }
    if (crawled + fresh.length > limits['crawl-size']) return this.stop(page, 'lead to too many URIs', 'crawl-size');
    const admitted = fresh.filter((uri) => uri.length <= limits['uri-length']);
    if (admitted.length < fresh.length) this.stop(page, 'link to a URI that is too long', 'uri-length');
    for (const uri of admitted) this.parents.set(uri, page);
    return admitted;
  }

  /** Whether a URI was found by a run of pages that has been stopped since. One that branches leaves very many. */
  isAbandoned(uri: string): boolean {
    const parent = this.stops.size > 0 ? this.parents.get(uri) : undefined;
    return parent !== undefined && this.isEndless(parent) && this.recurs(parent);
  }

  private isEndless({ pattern }: Page): boolean {
    // Once the crawl is full, pages that lead to more of their kind are not given the benefit of the doubt.
    const isFull = this.stops.get(pattern)?.problem.limit === 'crawl-size';
    return (this.counts.get(pattern) ?? 0) > (isFull ? 0 : this.limits['crawl-growth']);
  }

  /** Whether a dependency holds a source that no earlier page read. */
  private note(dependency: Dependency): boolean {
    const key = isRead(dependency) ? dependency.target : dependency;
    if (this.sources.has(key) || (isRead(dependency) && dependency.stamp === 'absent')) return false;
    this.sources.add(key);
    return isRead(dependency) || dependency.reduce((novel: boolean, part) => this.note(part) || novel, false);
  }

  private recurs({ uri, pattern }: Page): boolean {
    let parent = this.parents.get(uri);
    for (let steps = 0; parent && steps < LOOK_BACK; steps++, parent = this.parents.get(parent.uri)) {
      if (parent.pattern === pattern) return true;
    }
    return false;
  }

  private stop({ uri, pattern, matchedAt }: Page, what: string, limit: keyof Limits): [] {
    const { problem } = pastLimit(
      `the crawl was stopped: the pages of the pattern "${pattern}" ${what}`,
      limit,
      this.limits,
      matchedAt,
    );
    const hint = `leave such links out with --exclude; ${problem.hint}`;
    if (!this.stops.has(pattern)) this.stops.set(pattern, { uri, problem: { ...problem, hint } });
    return [];
  }
}
