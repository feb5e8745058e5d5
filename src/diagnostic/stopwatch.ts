/*
 * Counts the time of each page. A server has several under way in one thread, so time goes to the page that last
 * started a stage or read a source, and the others are taken to be waiting.
 */

const running = new Set<Stopwatch>();
let current: Stopwatch | undefined;
let since = 0;

export class Stopwatch {
  private counted = 0;
  private pauses = 0;

  /** Milliseconds so far. */
  get spent(): number {
    return this.counted + (current === this && this.pauses === 0 ? performance.now() - since : 0);
  }

  /** The same, or outside `time`, how long ago some work began. */
  spentSince(start: number): number {
    return running.has(this) ? this.spent : performance.now() - start;
  }

  /** Counts the making of a page. */
  async time<T>(work: () => Promise<T>): Promise<T> {
    running.add(this);
    this.resume();
    try {
      return await work();
    } finally {
      running.delete(this);
      if (current === this) Stopwatch.turnTo([...running].at(-1));
    }
  }

  /** Says that the thread works for this page now. Outside `time`, as when a site is checked, nothing is counted. */
  resume(): void {
    if (current === this) return;
    if (running.has(this)) Stopwatch.turnTo(this);
    // A plugin that was given up on may still stir, and must not stop the count of the next page.
    else if (this.counted === 0) Stopwatch.turnTo(undefined);
  }

  /** Waits for what is done once for all pages, and would count against whichever came first. */
  static async excusing<T>(work: () => Promise<T>): Promise<T> {
    const paused = current;
    if (!paused) return work();
    Stopwatch.turnTo(paused);
    paused.pauses++;
    try {
      return await work();
    } finally {
      Stopwatch.turnTo(running.has(paused) ? paused : current);
      paused.pauses--;
    }
  }

  /** Milliseconds that the page has taken for which the thread works now. */
  static get spent(): number {
    return current?.spent ?? 0;
  }

  private static turnTo(next: Stopwatch | undefined): void {
    const now = performance.now();
    if (current?.pauses === 0) current.counted += now - since;
    current = next;
    since = now;
  }
}
