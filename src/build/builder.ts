import { whileBusy } from '../diagnostic/busy.js';
import { Site } from '../site/site.js';
import { bodyDigest } from '../source/body.js';
import type { Snapshot } from '../source/snapshot.js';
import { brokenLinksReport } from './broken-links.js';
import { PageCache } from './cache.js';
import { settleCollisions } from './collisions.js';
import { takesAll } from './crawl.js';
import { Destination } from './destination.js';
import { gather, type BuildHooks } from './gather.js';
import { Layout, type Output } from './layout.js';
import { brokenLinks, pageWarnings } from './link-check.js';
import { lockDestination } from './lock.js';
import type { Options } from './options.js';
import { outputBody } from './output-body.js';
import type { Page } from './page.js';
import { publish, type Published } from './publish.js';
import { WHOLE, WrittenRecord } from './record.js';
import { byUri, failsStrict, type BuildReport, type Finding } from './report.js';
import { resolveSettings, type Settings } from './settings.js';
import { SourcesAtRisk } from './sources-at-risk.js';
import { staleFiles } from './stale.js';
import { Standstill } from './standstill.js';
import { lockWork } from './work-folder.js';
import { saveFile } from './writing.js';

/** How often a page is made, if its source is another each time that its file is to be written. */
const MOST_TRIES = 3;
const KEEPS_CHANGING = {
  message: 'its source keeps changing while it is read',
  hint: 'build again once the file is complete',
};

export type { BuildHooks };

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

/** Builds a site once. It throws a `SiteError` if the settings or the root sitemap cannot be used. */
export async function build(options: Options = {}, hooks: BuildHooks = {}): Promise<BuildReport> {
  const builder = new Builder(resolveSettings(options));
  try {
    return await builder.buildOnce(hooks);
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

  /** The only build of this builder. It leaves no `last` if it finds nothing to do. */
  async buildOnce(hooks: BuildHooks = {}): Promise<BuildReport> {
    const { settings, site, cache } = this;
    return this.withRecord(async (snapshot, record) => {
      // What `--all` finds depends on folders that no page reads.
      const canRest = settings.site.cache && !(await takesAll(settings, site, snapshot));
      const standstill = canRest ? new Standstill(settings, cache, record) : undefined;
      const unchanged = this.unsaved ? undefined : standstill?.report(snapshot);
      if (unchanged) return unchanged;
      const report = await this.run(snapshot, record, hooks);
      this.saveCache();
      standstill?.leave(report, this.pages?.values() ?? []);
      return report;
    });
  }

  /** With `saves` false, the cache on disk is left for `saveCache`. */
  async build(hooks: BuildHooks = {}, saves = true): Promise<BuildReport> {
    return this.withRecord(async (snapshot, record) => {
      const report = await this.run(snapshot, record, hooks);
      if (saves) this.saveCache();
      return report;
    });
  }

  saveCache(): void {
    if (this.pages && this.unsaved) this.cache.save(this.pages, this.site.snapshot().disk.roots);
    this.unsaved = false;
  }

  close(): void {
    this.cache.close();
  }

  /** Runs a build while it holds the record of the destination, and saves its list of broken links. */
  private async withRecord(
    build: (snapshot: Snapshot, record: WrittenRecord) => Promise<BuildReport>,
  ): Promise<BuildReport> {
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
      const report = await build(snapshot, record);
      if (reportPath) saveFile(reportPath, brokenLinksReport(report.broken, reportPath, this.site.context));
      return report;
    } finally {
      record?.release();
      unlock();
    }
  }

  private async run(snapshot: Snapshot, record: WrittenRecord, hooks: BuildHooks): Promise<BuildReport> {
    const pages = (this.pages ??= this.cache.load(snapshot.disk.roots));
    const known = pages.size;
    let report = await this.update(pages, snapshot, record, hooks);
    if (report.broken.length > 0 || report.warnings.some(({ problem }) => !problem.location)) {
      const { door } = await this.site.outside({ uri: '' }, snapshot);
      report = await (await import('./advice.js')).advised(report, pages, door);
    }
    record.save();
    this.unsaved ||= report.rendered > 0 || snapshot.refreshed || pages.size !== known;
    return report;
  }

  private async update(
    pages: Map<string, Page>,
    snapshot: Snapshot,
    record: WrittenRecord,
    hooks: BuildHooks,
    tries = 1,
  ): Promise<BuildReport> {
    const { settings } = this;
    const gathered = await whileBusy(() => gather(this, pages, snapshot, hooks));
    const layouts = gathered.crawls.map((one) => new Layout(one, settings));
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
    const ok = broken.length + errors.length === 0 && !failsStrict(settings, warnings);
    return { ok, files: settled.outputs.size, rendered: gathered.rendered, written, removed, broken, errors, warnings };
  }
}

/** Findings in order, without the repeats that overlapping groups and shared sources give. */
function distinct(findings: readonly Finding[]): Finding[] {
  const keyed = findings.map(
    (finding) => [JSON.stringify([finding.uri, finding.problem.message, finding.problem.location]), finding] as const,
  );
  return [...new Map(keyed).values()].sort(byUri);
}
