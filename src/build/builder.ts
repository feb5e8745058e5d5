import { availableParallelism } from 'node:os';
import { whileBusy } from '../diagnostic/busy.js';
import { Site } from '../site/site.js';
import { bodyDigest } from '../source/body.js';
import type { Snapshot } from '../source/snapshot.js';
import { brokenLinksReport } from './broken-links.js';
import { PageCache } from './cache.js';
import { settleCollisions } from './collisions.js';
import { crawl, takesAll, type Crawl } from './crawl.js';
import { Destination } from './destination.js';
import { Layout, type Output } from './layout.js';
import { brokenLinks, pageWarnings } from './link-check.js';
import { lockDestination } from './lock.js';
import type { Options } from './options.js';
import { outputBody } from './output-body.js';
import type { Page } from './page.js';
import { Pool } from './pool.js';
import { publish, type Published } from './publish.js';
import { WHOLE, WrittenRecord } from './record.js';
import { Renderer } from './render.js';
import { byUri, type BuildReport, type Finding } from './report.js';
import { Scout } from './scout.js';
import { resolveSettings, type Settings } from './settings.js';
import { SourcesAtRisk } from './sources-at-risk.js';
import { staleFiles } from './stale.js';
import { PageSupply, type Progress } from './supply.js';
import { lockWork } from './work-folder.js';
import { saveFile } from './writing.js';

/** How often a page is made, if its source is another each time that its file is to be written. */
const MOST_TRIES = 3;
const KEEPS_CHANGING = {
  message: 'its source keeps changing while it is read',
  hint: 'build again once the file is complete',
};

export interface BuildHooks {
  readonly onProgress?: (progress: Progress) => void;
  /** Stops the build before the next page. Nothing has been written to the destination by then. */
  readonly signal?: AbortSignal;
}

/** Where a build left things, for `watch` to go on from. */
export interface Built {
  readonly pages: Map<string, Page>;
  readonly layouts: readonly Layout[];
  /** The output that each file was written from. */
  readonly outputs: Map<string, Output>;
  /** The files that more than one output asked for. */
  readonly shared: ReadonlySet<string>;
  readonly record: WrittenRecord;
}

/** What the crawls of one build found. */
interface Gathered {
  readonly crawls: readonly Crawl[];
  readonly rendered: number;
  /** What kept the crawl from reaching the whole site. */
  readonly errors: readonly Finding[];
}

/** Builds a site once. It throws a `SiteError` if the settings or the root sitemap cannot be used. */
export async function build(options: Options = {}, hooks: BuildHooks = {}): Promise<BuildReport> {
  const builder = new Builder(resolveSettings(options));
  try {
    return await builder.build(hooks);
  } finally {
    builder.close();
  }
}

/** Builds one site, any number of times. Each build makes only the pages whose reads no longer hold. */
export class Builder {
  readonly site: Site;
  readonly cache: PageCache;
  /** Absent unless the last build ran to its end. */
  last: Built | undefined;
  /** Whether there is anything that the cache on disk lacks. */
  unsaved = false;
  private pages: Map<string, Page> | undefined;

  constructor(readonly settings: Settings) {
    this.site = new Site(settings.site);
    this.cache = new PageCache(settings);
  }

  /** With `saves` false, the cache on disk is left for `saveCache`. */
  async build(hooks: BuildHooks = {}, saves = true): Promise<BuildReport> {
    const { dest, site, brokenLinks: reportPath } = this.settings;
    const earlier = this.last?.record;
    this.last = undefined;
    const snapshot = this.site.snapshot();
    await this.site.enter({ uri: '' }, snapshot);
    // Saving the cache frees the bodies that a dead build left.
    const unlock = lockWork(this.settings, () => (this.unsaved = true));
    let record: WrittenRecord | undefined;
    try {
      // A destination that cannot be written is better found before the pages are made.
      lockDestination(dest)();
      record = earlier?.isCurrent() ? earlier : new WrittenRecord(site.work, site.context, dest);
      const pages = (this.pages ??= this.cache.load(snapshot.disk.roots));
      const known = pages.size;
      let report = await this.update(pages, snapshot, record, hooks);
      if (report.broken.length > 0 || report.warnings.some(({ problem }) => !problem.location)) {
        const { door } = await this.site.outside({ uri: '' }, snapshot);
        report = await (await import('./advice.js')).advised(report, pages, door);
      }
      record.save();
      this.unsaved ||= report.rendered > 0 || snapshot.refreshed || pages.size !== known;
      if (reportPath) saveFile(reportPath, brokenLinksReport(report.broken, reportPath, this.site.context));
      if (saves) this.saveCache();
      return report;
    } finally {
      record?.release();
      unlock();
    }
  }

  saveCache(): void {
    if (this.pages && this.unsaved) this.cache.save(this.pages, this.site.snapshot().disk.roots);
    this.unsaved = false;
  }

  close(): void {
    this.cache.close();
  }

  private async update(
    pages: Map<string, Page>,
    snapshot: Snapshot,
    record: WrittenRecord,
    hooks: BuildHooks,
    tries = 1,
  ): Promise<BuildReport> {
    const { settings } = this;
    const gathered = await whileBusy(() => this.gather(pages, snapshot, hooks));
    const layouts = gathered.crawls.map((one) => new Layout(one, settings.defaultFilename));
    const bodyOf = (output: Output): ReturnType<typeof outputBody> =>
      outputBody(output, this.cache.packs, settings.base);
    const sumOf = (output: Output): string | undefined => {
      const body = bodyOf(output);
      return body && bodyDigest(body);
    };
    const settled = settleCollisions(
      layouts.flatMap((layout) => layout.outputs()),
      (a, b) => a.key === b.key || sumOf(a) === sumOf(b),
    );
    const broken = distinct(layouts.flatMap(brokenLinks));
    const failed = new Set([...broken, ...settled.errors].flatMap(({ uri }) => uri ?? []));
    const isCutShort =
      gathered.errors.length > 0 || gathered.crawls.some(({ starts }) => starts.every((uri) => failed.has(uri)));
    const stale = isCutShort ? [] : staleFiles(record, settled.outputs, failed, settings);
    const sources = new SourcesAtRisk(pages, settings);
    const unlock = lockDestination(settings.dest);
    let published: Published;
    try {
      sources.protect(settled.outputs.keys(), record);
      const isSource = (path: string): boolean => sources.has(path);
      const destination = new Destination(
        settings.dest,
        record,
        settings.part ?? WHOLE,
        isSource,
        snapshot.moment.time,
      );
      published = publish(settled.outputs.values(), stale, destination, bodyOf);
    } finally {
      unlock();
    }
    const { written, removed, lost } = published;
    if (tries === MOST_TRIES) published.errors.push(...lost.map((uri) => ({ uri, problem: KEEPS_CHANGING })));
    else if (lost.length > 0) {
      for (const uri of lost) pages.delete(uri);
      snapshot.renew();
      const again = await this.update(pages, snapshot, record, hooks, tries + 1);
      const rendered = gathered.rendered + again.rendered;
      return { ...again, rendered, written: [...written, ...again.written], removed: [...removed, ...again.removed] };
    }
    this.last = { pages, layouts, outputs: settled.outputs, shared: settled.shared, record };
    const noted = distinct([...layouts.flatMap(pageWarnings), ...settled.warnings]);
    const failing = noted.filter(({ problem }) => problem.fails);
    const errors = [...gathered.errors, ...settled.errors, ...published.errors, ...failing].sort(byUri);
    const warnings = noted.filter(({ problem }) => !problem.fails);
    const ok =
      broken.length + errors.length === 0 && !(settings.strict && warnings.some(({ problem }) => !problem.remark));
    return { ok, files: settled.outputs.size, rendered: gathered.rendered, written, removed, broken, errors, warnings };
  }

  /** Crawls every group. Afterwards `pages` holds what was reached, and after a partial crawl what it held before too. */
  private async gather(
    pages: Map<string, Page>,
    snapshot: Snapshot,
    { onProgress, signal }: BuildHooks,
  ): Promise<Gathered> {
    const { settings, site } = this;
    const renderer = new Renderer(site, snapshot, this.cache.packs, settings.base);
    const pool = new Pool(
      renderer,
      { site: settings.site, base: settings.base, moment: snapshot.moment },
      settings.jobs,
    );
    const supply = new PageSupply(pages, snapshot, pool, (progress) => {
      signal?.throwIfAborted();
      onProgress?.(progress);
    });
    const all = await takesAll(settings, site, snapshot);
    const unlinked = all
      ? await (await import('./unlinked.js')).unlinkedUris(site, snapshot)
      : { uris: [], errors: [] };
    const crawls: Crawl[] = [];
    const scout = (settings.jobs ?? availableParallelism()) > 1 ? new Scout(site, snapshot, supply.current) : undefined;
    try {
      for (const group of settings.groups) crawls.push(await crawl(group, unlinked.uris, settings, supply));
    } finally {
      await Promise.all([pool.close(), scout?.end()]);
    }
    this.cache.packs.flush();
    if (settings.part === undefined) for (const uri of pages.keys()) if (!supply.current.has(uri)) pages.delete(uri);
    return { crawls, rendered: supply.rendered, errors: [...unlinked.errors, ...crawls.flatMap(({ stops }) => stops)] };
  }
}

/** Findings in order, without the repeats that overlapping groups and shared sources give. */
function distinct(findings: readonly Finding[]): Finding[] {
  const keyed = findings.map(
    (finding) => [JSON.stringify([finding.uri, finding.problem.message, finding.problem.location]), finding] as const,
  );
  return [...new Map(keyed).values()].sort(byUri);
}
