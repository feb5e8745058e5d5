/* What a thread and its watchdog share. */

export interface WatchdogData {
  /** The thread that is watched. */
  readonly threadId: number;
  /** Evaluated in that thread, it answers a `Look.asked`. */
  readonly expression: string;
  /** One cell: how many pieces of work are under watch. */
  readonly watched: Int32Array;
  /** One cell: a `Look`. */
  readonly look: Int32Array;
  /** One cell: 1 while the watchdog may be connected. */
  readonly connected: Int32Array;
}

/** The watchdog asks. The thread answers `over`, or `guilty` and then stands still until the watchdog says `over`. */
export const Look = { over: 0, asked: 1, guilty: 2 } as const;

export function signal(cell: Int32Array, value: number): void {
  Atomics.store(cell, 0, value);
  Atomics.notify(cell, 0);
}
