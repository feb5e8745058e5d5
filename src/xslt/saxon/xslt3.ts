import { fork, type ChildProcess } from 'node:child_process';
import { rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { memoryCap } from '../../diagnostic/memory-cap.js';
import type { Delivery, Order } from './xslt3-process.js';

const MOST_PROCESSES = 4;
/** A process takes 200 to 400 MB, and must leave the build its share of a small container. */
const BYTES_PER_PROCESS = 2 ** 30;
/** How long a process waits for more work, in milliseconds. One stays for the next edit under `watch` or `serve`. */
const PATIENCE = { last: 600_000, others: 5000 };
/** Inlining costs more time here than it saves. */
const FLAGS = ['--max-semi-space-size=32', '--stack-size=3000', '--no-turbo-inlining'];

/** The processes that have nothing to do, each with the timer that ends it. */
const idle = new Map<ChildProcess, NodeJS.Timeout>();
const waiting: (() => void)[] = [];
let free = Math.min(availableParallelism(), MOST_PROCESSES, Math.ceil(memoryCap().bytes / BYTES_PER_PROCESS));

/** Has a stylesheet compiled by one of the processes that this thread keeps for that. */
export async function runXslt3(order: Order): Promise<Delivery> {
  if (free-- <= 0) await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    const child = wake() ?? start();
    const delivery = await deliveryOf(child, order);
    if ('failure' in delivery) {
      if (child.connected) child.disconnect();
      // A process that died has not removed its files.
      await Promise.allSettled(order.scratch.map((folder) => rm(folder, { recursive: true })));
    } else {
      rest(child);
    }
    return delivery;
  } finally {
    free++;
    waiting.shift()?.();
  }
}

function start(): ChildProcess {
  const child = fork(new URL('xslt3-process.js', import.meta.url), {
    execArgv: FLAGS,
    env: { TZ: 'UTC', LC_ALL: 'C', SystemRoot: process.env.SystemRoot },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  return child.on('exit', () => idle.delete(child));
}

function deliveryOf(child: ChildProcess, order: Order): Promise<Delivery> {
  return new Promise((resolve) => {
    const deliver = (delivery: Delivery): void => {
      child.off('message', deliver).off('error', fail).off('exit', end);
      resolve(delivery);
    };
    const fail = (error: Error): void => deliver({ failure: error.message });
    const end = (status: number | null, signal: string | null): void =>
      deliver({ failure: `its process ended with ${signal ?? `status ${status}`}` });
    child.on('message', deliver).on('error', fail).on('exit', end);
    if (child.connected) child.send(order, (error) => error && fail(error));
  });
}

/** A process that rests keeps nothing alive, and ends by itself when this one does. */
function rest(child: ChildProcess): void {
  child.unref();
  child.channel?.unref();
  const dismiss = (): void => void (idle.delete(child) && child.connected && child.disconnect());
  idle.set(child, setTimeout(dismiss, idle.size === 0 ? PATIENCE.last : PATIENCE.others).unref());
}

function wake(): ChildProcess | undefined {
  const child = [...idle.keys()].at(-1);
  if (!child) return undefined;
  clearTimeout(idle.get(child));
  idle.delete(child);
  child.ref();
  child.channel?.ref();
  return child;
}
