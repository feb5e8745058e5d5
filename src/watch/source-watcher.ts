import { watch, type FSWatcher } from 'chokidar';
import { basename, dirname, normalize, relative, sep } from 'node:path';
import type { Settings } from '../build/settings.js';
import { errorCode, problemOf, type Problem } from '../diagnostic/site-error.js';
import { isRead, type Dependency } from '../source/dependency.js';
import { isInside, realPath } from '../source/disk.js';

/** Folders that are large and seldom read. Only the parts of them that pages read are watched. */
const SKIPPED = new Set(['node_modules', '.git', '.hg', '.svn', '.jj']);
const POLLING_INTERVAL = 250;
const MOST_PATHS = 200_000;

export interface WatcherHooks {
  /** A file may have changed. Without a path anything may have, as when a folder moves. */
  readonly onChange: (path?: string) => void;
  readonly onProblem: (problem: Problem) => void;
}

/** Watches a site's folder and its settings, and beyond those the folders of what its pages read. */
export class SourceWatcher {
  /** Settles once the site's folder is watched. */
  readonly ready: Promise<void>;
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly covered = new WeakSet<Dependency>();
  private readonly paths = new Set<string>();
  /** Symbolic links, and what pages reach through them: an event there does not name the path that was read. */
  private readonly links = new Set<string>();
  private readonly reported = new Set<string>();
  private readonly context: string;
  private readonly written: readonly string[];
  private closed = false;

  constructor(
    { site, files }: Settings,
    private readonly poll: boolean,
    private readonly hooks: WatcherHooks,
  ) {
    this.context = site.context;
    this.written = [site.work, ...site.written.flatMap((path) => [path, `${path}.part`])];
    this.ready = this.start(this.context, undefined);
    for (const file of files) this.coverPath(file, false);
  }

  /** Makes sure that a change to anything in `dependency` is noticed. */
  cover(dependency: Dependency): void {
    if (this.covered.has(dependency)) return;
    this.covered.add(dependency);
    if (!isRead(dependency)) for (const part of dependency) this.cover(part);
    else if (dependency.kind !== 'setting') this.coverPath(dependency.target, dependency.kind === 'listing');
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.watchers.values()].map((watcher) => watcher.close()));
  }

  private coverPath(path: string, isListed: boolean): void {
    const key = isListed ? path + sep : path;
    if (this.paths.has(key)) return;
    if (this.paths.size >= MOST_PATHS) this.paths.clear();
    this.paths.add(key);
    const real = reachable(path);
    if (real !== path) this.links.add(real);
    for (const one of new Set([path, real])) this.coverFolder(isListed ? one : dirname(one));
  }

  private coverFolder(folder: string): void {
    if (this.closed || this.watchers.has(folder) || this.isWritten(folder)) return;
    if (isInside(folder, this.context) && !relative(this.context, folder).split(sep).some(isSkipped)) return;
    // What changed between the read and the start of the watch gave no event.
    void this.start(folder, 0).then(() => this.hooks.onChange());
  }

  private start(folder: string, depth: number | undefined): Promise<void> {
    const watcher = watch(folder, {
      depth,
      ignoreInitial: true,
      followSymlinks: false,
      ignorePermissionErrors: true,
      // Those who listen compare contents, so there is no need to hold an event back.
      atomic: false,
      backend: this.poll ? 'polling' : 'auto',
      pollingInterval: POLLING_INTERVAL,
      ignored: (given, stats) => {
        const path = normalize(given);
        if (stats?.isSymbolicLink()) this.links.add(path);
        return this.isWritten(path) || (depth === undefined && path !== folder && isSkipped(basename(path)));
      },
    });
    this.watchers.set(folder, watcher);
    watcher.on('all', (event, path) => this.notice(event, normalize(path)));
    watcher.on('error', (error) => this.fail(error));
    return new Promise((resolve) => watcher.once('ready', resolve));
  }

  private notice(event: string, path: string): void {
    const isLinked = this.links.has(path) || this.links.has(dirname(path));
    if (!isLinked && !event.endsWith('Dir')) return this.hooks.onChange(path);
    this.paths.clear();
    this.hooks.onChange();
  }

  private fail(error: unknown): void {
    const code = errorCode(error) ?? String(error);
    if (this.reported.has(code)) return;
    this.reported.add(code);
    const message = `some changes may go unnoticed: ${problemOf(error).message}`;
    this.hooks.onProblem({ message, hint: this.poll ? undefined : 'pass --poll, which needs no help from the system' });
  }

  private isWritten(path: string): boolean {
    return this.written.some((one) => isInside(path, one));
  }
}

function isSkipped(name: string): boolean {
  return SKIPPED.has(name);
}

/** A path that cannot be followed has failed its page already. */
function reachable(path: string): string {
  try {
    return realPath(path);
  } catch {
    return path;
  }
}
