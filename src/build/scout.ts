import type { Site } from '../site/site.js';
import type { Place } from '../sitemap/place.js';
import { planFor } from '../sitemap/respond.js';
import type { Stage } from '../pipeline/plan.js';
import type { Snapshot } from '../source/snapshot.js';
import { slowCompile } from '../xslt/slow-compile.js';
import type { Page } from './page.js';

/** How many more pages are looked at each time that a compile starts. */
const PAGES = 50;
/** How many stylesheets are on their way at once. It is enough to keep every compiling process at work. */
const STYLESHEETS = 6;

const ignore = (): undefined => undefined;

/**
 * While a page waits for a stylesheet to compile, this routes it and the pages behind it, and has their other
 * stylesheets compiled. Its requests are its own, so no page takes on what they read or how they fail.
 */
export class Scout {
  private readonly pages = new Set<string>();
  /** Each `src` that has been looked at, with its sitemap. */
  private readonly srcs = new Set<string>();
  private readonly loading = new Set<Promise<unknown>>();
  private outing = Promise.resolve();
  private ended = false;

  /** `wanted` has every URI of the crawl so far, with its page if that has been made. */
  constructor(
    private readonly site: Site,
    private readonly snapshot: Snapshot,
    private readonly wanted: ReadonlyMap<string, Page | undefined>,
  ) {
    slowCompile.on('start', this.setOut);
  }

  /** Resolves once nothing that it began is left running. */
  async end(): Promise<void> {
    this.ended = true;
    slowCompile.off('start', this.setOut);
    await this.outing;
    await Promise.all(this.loading);
  }

  private readonly setOut = (): void => {
    this.outing = this.outing.then(() => this.lookAhead());
  };

  private async lookAhead(): Promise<void> {
    const { pages } = this;
    const most = pages.size + PAGES;
    for (const [uri, page] of this.wanted) {
      if (this.ended || pages.size === most) return;
      if (page || pages.has(uri)) continue;
      pages.add(uri);
      await this.site
        .enter({ uri }, this.snapshot)
        .then((place) => this.follow(place))
        .catch(ignore);
    }
  }

  /** Goes through the stages of a request, and of the `cocoon:` requests that they name, in the order that they run. */
  private async follow(start: Place, uri?: string): Promise<void> {
    const routed = await planFor(start, uri);
    if (!routed || routed.plan.kind === 'redirect') return;
    const { plan, place } = routed;
    for (const stage of plan.kind === 'reader' ? [plan.reader] : [plan.generator, ...plan.transformers]) {
      const { sources } = stage.context;
      for (const src of stage.srcs) {
        // The page fails here, and never reaches its later stylesheets.
        if (sources.resolve(src).startsWith('file:') && !(await sources.exists(src))) return;
        const key = `${sources.base} ${src}`;
        if (this.srcs.has(key)) continue;
        this.srcs.add(key);
        if (src.startsWith('cocoon:')) await this.follow(place, src);
        await this.load(stage);
      }
    }
  }

  private async load({ component, context }: Stage): Promise<void> {
    const { default: xslt, stylesheetFor } = await import('../components/transformers/xslt.js');
    if (component !== xslt) return;
    if (this.loading.size >= STYLESHEETS) await Promise.race(this.loading);
    if (this.ended) return;
    const loaded: Promise<unknown> = stylesheetFor(context)
      .catch(ignore)
      .finally(() => this.loading.delete(loaded));
    this.loading.add(loaded);
  }
}
