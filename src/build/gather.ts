import { availableParallelism } from 'node:os';
import type { Site } from '../site/site.js';
import type { Snapshot } from '../source/snapshot.js';
import type { PageCache } from './cache.js';
import { crawl, takesAll, type Crawl } from './crawl.js';
import type { Page } from './page.js';
import { Pool } from './pool.js';
import { Renderer } from './render.js';
import type { Finding } from './report.js';
import { Scout } from './scout.js';
import type { Settings } from './settings.js';
import { PageSupply, type Progress } from './supply.js';

export interface BuildHooks {
  readonly onProgress?: (progress: Progress) => void;
  /** Stops the build before the next page. Nothing has been written to the destination by then. */
  readonly signal?: AbortSignal;
}

/** What the crawls of one build found. */
export interface Gathered {
  readonly crawls: readonly Crawl[];
  readonly rendered: number;
  /** What kept the crawl from reaching the whole site. */
  readonly errors: readonly Finding[];
}

/** Crawls every group. Afterwards `pages` holds what was reached, and after a partial crawl what it held before too. */
export async function gather(
  { settings, site, cache }: { settings: Settings; site: Site; cache: PageCache },
  pages: Map<string, Page>,
  snapshot: Snapshot,
  { onProgress, signal }: BuildHooks,
): Promise<Gathered> {
  const renderer = new Renderer(site, snapshot, cache.packs, settings.base);
  const pool = new Pool(renderer, { site: settings.site, base: settings.base, moment: snapshot.moment }, settings.jobs);
  const supply = new PageSupply(pages, snapshot, pool, (progress) => {
    signal?.throwIfAborted();
    onProgress?.(progress);
  });
  const all = await takesAll(settings, site, snapshot);
  const unlinked = all ? await (await import('./unlinked.js')).unlinkedUris(site, snapshot) : { uris: [], errors: [] };
  const crawls: Crawl[] = [];
  const scout = (settings.jobs ?? availableParallelism()) > 1 ? new Scout(site, snapshot, supply.current) : undefined;
  try {
    for (const group of settings.groups) crawls.push(await crawl(group, unlinked.uris, settings, supply));
  } finally {
    await Promise.all([pool.close(), scout?.end()]);
  }
  cache.packs.flush();
  if (settings.part === undefined) for (const uri of pages.keys()) if (!supply.current.has(uri)) pages.delete(uri);
  return { crawls, rendered: supply.rendered, errors: [...unlinked.errors, ...crawls.flatMap(({ stops }) => stops)] };
}
