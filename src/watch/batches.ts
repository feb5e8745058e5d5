import { statOf } from '../source/disk.js';

/** How long the sources must be quiet before a build, in milliseconds. */
const QUIET = {
  /** One source was saved. */
  save: 2,
  /** Several changed, as in a switch of branches; or one is empty or gone, as in the middle of an editor's save. */
  unfinished: 80,
};
/** Changes that never stop are built at least this often. */
const LONGEST_WAIT = 1000;

/** Changes that are built together. */
export interface Batch {
  readonly paths: ReadonlySet<string>;
  /** Whether other paths may have changed too. */
  readonly isVague: boolean;
}

/** Gathers changes into batches, and has them built one at a time. */
export class Batches {
  private paths = new Set<string>();
  private isVague = false;
  private sources = new Set<string>();
  private since: number | undefined;
  private timer: NodeJS.Timeout | undefined;
  private running = Promise.resolve();
  private queued = false;
  private closed = false;

  /** `build` must not reject. */
  constructor(
    private readonly isSource: (path: string) => boolean,
    private readonly build: (batch: Batch) => Promise<void>,
  ) {}

  /** Notes a change to a path, or without one to anything. */
  add(path?: string): void {
    if (this.closed) return;
    if (path === undefined) this.isVague = true;
    else this.paths.add(path);
    const isSource = path !== undefined && this.isSource(path);
    if (isSource) this.sources.add(path);
    this.since ??= performance.now();
    // Other files, such as an editor's backups, do not put off what is waiting.
    if (this.timer && ((!isSource && path !== undefined) || performance.now() - this.since > LONGEST_WAIT)) return;
    clearTimeout(this.timer);
    if (isSource && this.sources.size === 1 && !this.isVague)
      this.awaitSave(path, performance.now() + QUIET.unfinished);
    else this.timer = setTimeout(() => this.start(), QUIET.unfinished);
  }

  /** Runs work between two batches. It must not reject. */
  between(work: () => Promise<void> | void): Promise<void> {
    return (this.running = this.running.then(work));
  }

  /** Drops what is waiting, and waits for what is running. */
  close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    return this.running;
  }

  /** Looks for the end of a save itself: after the event for emptying a file, chokidar holds the next back for 50 ms. */
  private awaitSave(path: string, deadline: number): void {
    const look = (): void =>
      hasContent(path) || performance.now() > deadline ? this.start() : this.awaitSave(path, deadline);
    this.timer = setTimeout(look, QUIET.save);
  }

  private start(): void {
    this.timer = this.since = undefined;
    if (this.queued) return;
    this.queued = true;
    void this.between(async () => {
      this.queued = false;
      // More has changed while this waited for its turn, and will start a batch once it is quiet.
      if (this.closed || this.timer) return;
      const { paths, isVague } = this;
      [this.paths, this.sources, this.isVague] = [new Set(), new Set(), false];
      await this.build({ paths, isVague });
    });
  }
}

function hasContent(path: string): boolean {
  try {
    return (statOf(path)?.size ?? 0) > 0;
  } catch {
    return false;
  }
}
