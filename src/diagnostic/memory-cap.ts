import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';

/** The memory past which the system ends this process or refuses it more, for all its threads together. */
export interface MemoryCap {
  readonly bytes: number;
  /** What counts against it now. */
  used(): number;
}

let cap: MemoryCap | undefined;

/** The least of the machine's memory, a container's, and `ulimit -d`. */
export function memoryCap(): MemoryCap {
  if (cap) return cap;
  const resident = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const data = numberIn('limits', /^Max data size +(\d+)/m) ?? Infinity;
  return (cap =
    resident < data
      ? { bytes: resident, used: process.memoryUsage.rss }
      : { bytes: data, used: () => 1024 * (numberIn('status', /^VmData:\s+(\d+)/m) ?? 0) });
}

/** Node.js tells nothing of `ulimit`, and only Linux has these files. */
function numberIn(file: string, pattern: RegExp): number | undefined {
  try {
    const digits = pattern.exec(readFileSync(`/proc/self/${file}`, 'latin1'))?.[1];
    return digits === undefined ? undefined : Number(digits);
  } catch {
    return undefined;
  }
}
