import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The command under test, as a program and its first arguments. */
export const cocoon = [process.execPath, fileURLToPath(new URL('../bin/cocoon.js', import.meta.url))];

/** A folder that is removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'cocoon-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a command to its end. It throws unless the exit status is one of `statuses`. */
export function run([program, ...args], { statuses = [0], ...options } = {}) {
  const start = performance.now();
  const done = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 30, ...options });
  const seconds = (performance.now() - start) / 1000;
  if (!statuses.includes(done.status)) {
    throw new Error(`${[program, ...args].join(' ')} failed: ${done.error?.message ?? done.stderr.slice(-2000)}`);
  }
  return { seconds, status: done.status, stdout: done.stdout, stderr: done.stderr };
}

/** Like `run`, for a Node.js program, with its peak resident memory in megabytes and its CPU time in seconds. */
export function runMeasured([node, ...args], { ulimit, ...options } = {}) {
  const hook = `import { isMainThread } from 'node:worker_threads';
    if (isMainThread) process.on('exit', () => console.error('\\nused', JSON.stringify(process.resourceUsage())));`;
  const shell = ulimit ? ['sh', '-c', `ulimit ${ulimit} && exec "$@"`, 'sh'] : [];
  const done = run([...shell, node, '--import', `data:text/javascript,${encodeURIComponent(hook)}`, ...args], options);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(/used (.*)\s*$/.exec(done.stderr)[1]);
  return { ...done, megabytes: maxRSS / 1024, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.ceil((sorted.length - 1) / 2)]) / 2;
}

/** The median of each measure over `rounds`. They take turns, so that a slow spell of the machine hits all alike. */
export function inTurns(rounds, ...measures) {
  const results = Array.from({ length: rounds }, () => measures.map((measure) => measure()));
  return measures.map((_, index) => median(results.map((round) => round[index])));
}

/** Prints rows as a Markdown table; the first is its heading. */
export function printTable([heading, ...rows]) {
  for (const row of [heading, heading.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
  console.log();
}
