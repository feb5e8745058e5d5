import type { Progress } from '../build/supply.js';
import { inert } from './terminal.js';

/** Shows how far a build is: one changing line on a terminal, and a plain line now and then in a log. */
export function progressLine(stream: NodeJS.WriteStream): { show(progress: Progress): void; clear(): void } {
  const isLive = stream.isTTY && !process.env.CI && process.env.TERM !== 'dumb';
  const pause = isLive ? 100 : 10_000;
  let last = performance.now();
  return {
    show({ done, known, uri }) {
      if (performance.now() - last < pause) return;
      last = performance.now();
      const line = `building ${done} of ${known}  ${inert(uri)}`;
      stream.write(isLive ? `\r\x1b[K${line.slice(0, (stream.columns || 80) - 1)}` : `${line}\n`);
    },
    clear() {
      if (isLive) stream.write('\r\x1b[K');
    },
  };
}
