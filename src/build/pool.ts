import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { memoryCap } from '../diagnostic/memory-cap.js';
import { errorCode, SiteError, type Problem } from '../diagnostic/site-error.js';
import type { Page } from './page.js';
import { PageReader } from './page-table.js';
import type { Renderer } from './render.js';
import type { Job, Report } from './worker.js';

/** A worker takes about this long to start and warm up, in milliseconds, so less work than this is not worth one. */
const WORKER_COST = 400;
/** Until pages have been timed, this many in the queue are worth a worker. */
const PAGES_PER_WORKER = 32;
const MOST_WORKERS = 12;
/** In bytes: what a thread may come to hold with ordinary pages. */
const THREAD_MEMORY = 400 * 2 ** 20;
const LARGEST_BATCH = 16;
/** In milliseconds. A worker's batch lasts longer. */
const LISTENING_PAUSE = 3;
/** How the XSLT engines say that the thread's stack is full. */
const OUT_OF_STACK = /(?:recurses|call each other) too deeply$/;

interface Hand {
  readonly worker: Worker;
  /** The batches that it has been sent and has not answered. */
  readonly batches: string[][];
  ready: boolean;
}

/** Renders pages in this thread and, once there is enough to do, in workers beside it. */
export class Pool {
  private readonly queue: string[] = [];
  private next = 0;
  private readonly done = new Map<string, Page>();
  private readonly hands = new Set<Hand>();
  /** URIs that a dying worker held, or that filled this thread's stack. Each is tried once more, alone, in a worker. */
  private readonly suspects: string[] = [];
  private readonly accused = new Set<string>();
  /** Set once a worker has failed to start. */
  private alone = false;
  private readonly timed = { pages: 0, total: 0, longest: 0 };
  private readonly mostWorkers = mostWorkers();
  private listened = 0;
  private failure: Problem | undefined;
  private wake = (): void => {};

  constructor(
    private readonly renderer: Renderer,
    private readonly job: Job,
    private readonly jobs: number | undefined,
  ) {}

  add(uri: string): void {
    this.queue.push(uri);
  }

  /** The page for a URI that was added. While a worker has it, this thread renders others. */
  async take(uri: string): Promise<Page> {
    for (;;) {
      if (this.failure) throw SiteError.of(this.failure);
      const page = this.done.get(uri);
      if (page) {
        this.done.delete(uri);
        return page;
      }
      const own = this.queue[this.next];
      if (own !== undefined) this.next++;
      this.staff();
      for (const hand of this.hands) this.feed(hand);
      if (own !== undefined) await this.renderHere(own);
      else if (!this.done.has(uri)) await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  /** Ends the workers. Only one that is still at work is waited for, as it may be writing to the cache. */
  async close(): Promise<void> {
    const hands = [...this.hands];
    this.hands.clear();
    for (const { worker, batches } of hands) {
      const ended = worker.terminate();
      if (batches.length > 0) await ended;
    }
  }

  private async renderHere(uri: string): Promise<void> {
    const start = performance.now();
    const page = await this.renderer.render(uri);
    // A worker's stack is four times as large, and the outcome must not depend on which thread came to the page.
    if (!this.alone && page.result.kind === 'failure' && OUT_OF_STACK.test(page.result.problem.message))
      this.suspects.push(uri);
    else this.done.set(uri, page);
    const time = performance.now() - start;
    this.timed.pages++;
    this.timed.total += time;
    this.timed.longest = Math.max(this.timed.longest, time);
    if (start + time - this.listened < LISTENING_PAUSE) return;
    // Lets in the workers' messages, and signals.
    await setImmediate();
    this.listened = performance.now();
  }

  private staff(): void {
    if (this.alone) return this.giveUpOn(this.suspects.splice(0), 'it could not be started again');
    while (this.hands.size < Math.max(this.workersWanted(), this.suspects.length > 0 ? 1 : 0)) this.hire();
  }

  private workersWanted(): number {
    const waiting = this.queue.length - this.next;
    if (this.jobs !== undefined) return Math.min(this.jobs - 1, waiting);
    // The longest page is left out, as it is the one that compiled the stylesheets.
    const { pages, total, longest } = this.timed;
    const worth = pages < 3 ? waiting / PAGES_PER_WORKER : (waiting * (total - longest)) / (pages - 1) / WORKER_COST;
    return Math.min(this.mostWorkers, waiting, Math.floor(worth));
  }

  private hire(): void {
    const worker = new Worker(new URL('worker.js', import.meta.url), { workerData: this.job });
    const hand: Hand = { worker, batches: [], ready: false };
    const reader = new PageReader([]);
    let cause = 'it was ended';
    worker.on('message', (report: Report) => {
      if (report === 'ready') hand.ready = true;
      else if ('failure' in report) this.failure = report.failure;
      else for (const page of reader.read(report)) this.done.set(page.uri, page);
      hand.batches.shift();
      this.feed(hand);
      this.wake();
    });
    worker.on('error', (error) => {
      cause = errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it ran out of memory' : error.message;
    });
    worker.on('exit', () => this.hands.delete(hand) && this.lose(hand, cause));
    this.hands.add(hand);
  }

  /** Keeps two batches with a worker, so that it does not wait while this thread is busy with a page. */
  private feed({ worker, batches, ready }: Hand): void {
    while (ready && batches.length < 2) {
      const waiting = this.queue.length - this.next;
      if (batches.length > 0 && waiting <= this.hands.size && this.suspects.length === 0) return;
      const size = Math.min(LARGEST_BATCH, Math.ceil(waiting / (8 * (this.hands.size + 1))));
      const batch =
        this.suspects.length > 0 ? this.suspects.splice(0, 1) : this.queue.slice(this.next, (this.next += size));
      if (batch.length === 0) return;
      batches.push(batch);
      worker.postMessage(batch);
    }
  }

  private lose({ batches: [current = [], ...later], ready }: Hand, cause: string): void {
    this.alone ||= !ready;
    for (const uri of later.flat()) (this.accused.has(uri) ? this.suspects : this.queue).push(uri);
    for (const uri of current) {
      if (this.accused.has(uri)) this.giveUpOn([uri], cause);
      else this.suspects.push(uri);
      this.accused.add(uri);
    }
    this.wake();
  }

  private giveUpOn(uris: readonly string[], cause: string): void {
    const problem = { message: `the thread that built this page died: ${cause}` };
    const reads = { kind: 'setting', target: 'moment', stamp: this.job.moment.id } as const;
    for (const uri of uris) this.done.set(uri, { uri, reads, queryRead: false, result: { kind: 'failure', problem } });
  }
}

/** As many as there are cores and memory for, beside this thread. */
function mostWorkers(): number {
  const threads = Math.min(availableParallelism(), Math.floor(memoryCap().bytes / THREAD_MEMORY));
  return Math.min(threads - 1, MOST_WORKERS);
}
