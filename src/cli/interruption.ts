import { constants } from 'node:os';

/** A signal for Ctrl-C, so that a command can end in good order. A second Ctrl-C ends the process at once. */
export function interruption(): { signal: AbortSignal; status(): number } {
  const controller = new AbortController();
  let status = 0;
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.once(name, () => {
      status = 128 + constants.signals[name];
      controller.abort();
    });
  }
  return { signal: controller.signal, status: () => status };
}
