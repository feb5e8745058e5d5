import { constants } from 'node:os';
import { onBusy } from '../diagnostic/busy.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/**
 * A signal for Ctrl-C, so that a command can end in good order. While pages are being made, and for a second Ctrl-C,
 * there is no listener, and the system ends the process at once: an endless stylesheet would never let a listener run.
 */
export function interruption(): { signal: AbortSignal; status(): number } {
  const controller = new AbortController();
  let status = 0;
  const interrupt = (name: (typeof SIGNALS)[number]): void => {
    status = 128 + constants.signals[name];
    listen(false);
    controller.abort();
  };
  const listen = (wanted: boolean): void => SIGNALS.forEach((name) => process[wanted ? 'on' : 'off'](name, interrupt));
  listen(true);
  onBusy((isBusy) => listen(!isBusy && status === 0));
  return { signal: controller.signal, status: () => status };
}
