import { createRequire } from 'node:module';

/**
 * They change while V8 works on other threads, so each must be one that it reads once for a job.
 * `--max-inlined-bytecode-size` is not: lowering it in the midst of a compile aborts the process.
 */
const SPARING = [
  '--interrupt-budget=300000',
  '--max-inlined-bytecode-size-cumulative=100',
  '--no-turbo-loop-peeling',
  '--no-parallel-scavenge',
].join(' ');

/**
 * V8 optimizes the same code again for every thread, on the cores that the workers need. Once there is a worker, this
 * makes it do less of that, which saves a sixth of a 2,000-page build on two cores. The flags are those of Node 20.
 */
export function spareOptimizerForWorkers(): void {
  if (!process.versions.v8.startsWith('11.')) return;
  const spare = (): void =>
    (createRequire(import.meta.url)('node:v8') as typeof import('node:v8')).setFlagsFromString(SPARING);
  // Changing a flag voids the compiled form of Node's own modules, so the worker gets to load those first.
  // Nobody listens to a watchdog, and a listener would make the process wait for it.
  process.on('worker', (worker) => worker.listenerCount('message') > 0 && worker.once('message', spare));
}
