/* Tells the command line when pages are being made, which may keep the thread from ever running a signal's listener. */

let running = 0;
let listener: ((isBusy: boolean) => void) | undefined;

export function onBusy(latest: (isBusy: boolean) => void): void {
  listener = latest;
}

/** Runs work that makes pages. It must be safe to end the process at any moment of it. */
export async function whileBusy<T>(work: () => Promise<T>): Promise<T> {
  if (running++ === 0) listener?.(true);
  try {
    return await work();
  } finally {
    if (--running === 0) listener?.(false);
  }
}
