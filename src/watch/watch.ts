import { Builder, type BuildHooks } from '../build/builder.js';
import { takesAll } from '../build/crawl.js';
import { Locked } from '../build/lock.js';
import type { Options } from '../build/options.js';
import type { BuildReport } from '../build/report.js';
import { problemOf, type Problem } from '../diagnostic/site-error.js';
import { readsOf } from '../source/dependency.js';
import { Batches, type Batch } from './batches.js';
import { LiveSettings } from './live-settings.js';
import { patch, type Patched } from './patch.js';
import { ReadIndex } from './read-index.js';
import { SourceWatcher } from './source-watcher.js';

/** More touched pages than this go straight to a whole build, which has threads. */
const MOST_PATCHED = 64;
/** In milliseconds. Saving the cache of a large site would hold up the next save, so it waits for a pause. */
const CACHE_PAUSE = 30_000;
const LOCK_PAUSE = 250;
const NOT_PATCHED: Patched = { pages: [], written: [], isComplete: false };

export interface WatchOptions extends Options {
  /** Look for changes at intervals, where the system does not report them. */
  readonly poll?: boolean;
}

/** What one round of watching did. Its findings are those of the whole site, and not only of the pages that changed. */
export interface WatchReport extends BuildReport {
  /** The absolute paths of the sources that started it, as far as they are known. */
  readonly changed: readonly string[];
  readonly milliseconds: number;
}

export interface WatchHooks extends Pick<BuildHooks, 'onProgress'> {
  /** Follows the first build, and each later one that found anything changed. */
  readonly onBuild?: (report: WatchReport) => void;
  /** Nothing could be built, as with a broken root sitemap, or something cannot be watched. Watching goes on. */
  readonly onProblem?: (problem: Problem) => void;
}

export interface Watching {
  /** Settles when the first build has ended, well or not. */
  readonly ready: Promise<void>;
  /** Stops watching, and any build before its next page. */
  close(): Promise<void>;
}

/** Builds a site, and then what each change touches. It throws a `SiteError` if the settings cannot be used. */
export function watch(options: WatchOptions = {}, hooks: WatchHooks = {}): Watching {
  const watcher = new Watch(options, hooks);
  return { ready: watcher.ready, close: () => watcher.close() };
}

/** What is made anew when the settings change. */
interface Setup {
  readonly builder: Builder;
  readonly index: ReadIndex;
  readonly watcher: SourceWatcher;
}

class Watch {
  readonly ready: Promise<void>;
  private readonly settings: LiveSettings;
  private readonly batches: Batches;
  private readonly closing = new AbortController();
  private setup: Setup;
  /** How the last build ended. */
  private outcome: { readonly report: BuildReport } | { readonly problem: Problem } | undefined;
  /** Whether a change to any file at all may change the build, for a reason that no page's reads show. */
  private isOpenEnded = true;
  private idle: NodeJS.Timeout | undefined;

  constructor(
    private readonly options: WatchOptions,
    private readonly hooks: WatchHooks,
  ) {
    this.settings = new LiveSettings(options);
    this.batches = new Batches(
      (path) => this.isSource(path),
      (batch) => this.round(batch),
    );
    this.setup = this.setUp();
    this.ready = this.batches.between(() => this.round({ paths: new Set(), isVague: true }));
  }

  async close(): Promise<void> {
    if (this.closing.signal.aborted) return;
    this.closing.abort();
    await this.batches.close();
    clearTimeout(this.idle);
    await this.setup.watcher.close();
    this.saveCache();
    this.setup.builder.close();
  }

  private setUp(): Setup {
    const settings = this.settings.last;
    const watcher = new SourceWatcher(settings, this.options.poll ?? false, {
      onChange: (path) => this.batches.add(path),
      onProblem: (problem) => this.hooks.onProblem?.(problem),
    });
    return { builder: new Builder(settings), index: new ReadIndex(), watcher };
  }

  private isSource(path: string): boolean {
    return this.setup.index.has(path) || this.settings.last.files.includes(path);
  }

  private async round(batch: Batch): Promise<void> {
    const changed = [...batch.paths].filter((path) => this.isSource(path)).sort();
    try {
      if (this.settings.current() !== this.setup.builder.settings) await this.renew();
      await this.setup.watcher.ready;
      const start = performance.now();
      const report = await this.update(batch);
      if (report) this.hooks.onBuild?.({ ...report, changed, milliseconds: performance.now() - start });
    } catch (error) {
      if (!this.closing.signal.aborted) await this.fail(error);
    }
  }

  private async renew(): Promise<void> {
    const { builder, watcher } = this.setup;
    this.saveCache();
    builder.close();
    this.setup = this.setUp();
    this.outcome = undefined;
    await watcher.close();
  }

  /** Writes the touched pages first, and crawls only if they now mean something else to the rest of the site. */
  private async update({ paths, isVague }: Batch): Promise<BuildReport | undefined> {
    const { builder, index, watcher } = this.setup;
    const before = this.outcome && 'report' in this.outcome ? this.outcome.report : undefined;
    const snapshot = builder.site.snapshot();
    const touched = index.touched(isVague ? undefined : paths, snapshot);
    if (before && touched.length === 0 && !this.isOpenEnded) return undefined;
    const patched =
      before && builder.last && touched.length > 0 && touched.length <= MOST_PATCHED
        ? await patch(builder, builder.last, touched, snapshot, (path) => index.has(path))
        : NOT_PATCHED;
    for (const { uri, reads } of patched.pages) {
      index.set(uri, reads);
      watcher.cover(reads);
    }
    const rest =
      before && patched.isComplete && !this.isOpenEnded
        ? { ...before, rendered: 0, written: [], removed: [] }
        : await this.buildAll();
    const written = [...new Set([...patched.written, ...rest.written])];
    const report = { ...rest, rendered: rest.rendered + patched.pages.length, written };
    this.outcome = { report };
    clearTimeout(this.idle);
    this.idle = setTimeout(() => void this.batches.between(() => this.saveCache()), CACHE_PAUSE);
    const isNews = !before || touched.length + written.length + rest.removed.length > 0;
    return isNews || findingsOf(before) !== findingsOf(report) ? report : undefined;
  }

  private async buildAll(): Promise<BuildReport> {
    const { builder, index, watcher } = this.setup;
    const hooks = { onProgress: this.hooks.onProgress, signal: this.closing.signal };
    const report = await builder.build(hooks, this.outcome === undefined);
    const pages = builder.last?.pages ?? new Map<never, never>();
    index.follow(pages);
    for (const { reads } of pages.values()) watcher.cover(reads);
    // A file that cannot be read, or a plugin that is not installed, fails a page without a read to show for it.
    const failures = report.broken.flatMap(({ uri = '' }) => pages.get(uri) ?? []).map(({ reads }) => reads);
    const isUnexplained = readsOf(failures).some(({ kind, target }) => kind === 'setting' && target === 'moment');
    this.isOpenEnded = isUnexplained || (await takesAll(builder.settings, builder.site, builder.site.snapshot()));
    return report;
  }

  private async fail(error: unknown): Promise<void> {
    const { builder, watcher } = this.setup;
    const problem = problemOf(error);
    const isKnown =
      this.outcome && 'problem' in this.outcome && JSON.stringify(this.outcome.problem) === JSON.stringify(problem);
    this.outcome = { problem };
    clearTimeout(this.idle);
    if (error instanceof Locked) this.idle = setTimeout(() => this.batches.add(), LOCK_PAUSE);
    // What breaks the root sitemap may lie outside the site's folder, in a block.
    else watcher.cover((await builder.site.respond({ uri: '' }, builder.site.snapshot())).trace.reads);
    if (!isKnown) this.hooks.onProblem?.(problem);
  }

  private saveCache(): void {
    try {
      this.setup.builder.saveCache();
    } catch (error) {
      this.hooks.onProblem?.(problemOf(error));
    }
  }
}

function findingsOf({ broken, errors, warnings }: BuildReport): string {
  return JSON.stringify([broken, errors, warnings]);
}
