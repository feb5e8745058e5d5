/** Compiled stylesheets on disk, made once for all the threads and processes that share the folder. */
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../diagnostic/site-error.js';
import type { Compiled } from './compile.js';
import type { Sef } from './types.js';

/** A lock older than this is taken for that of a thread that was stopped. At worst, two then do the same work. */
const LOCK_LIFE_MS = 30_000;
const POLL_MS = 10;

function checksum(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** The stylesheet kept under `digest`, or else what `compile` gives. A folder that cannot be used costs only time. */
export async function cached(folder: string, digest: string, compile: () => Promise<Compiled>): Promise<Sef> {
  const file = join(folder, `${digest}.sef`);
  const lock = join(folder, `${digest}.lock`);
  for (;;) {
    const kept = read(file);
    if (kept) return kept;
    const state = take(folder, lock);
    if (state === 'unusable') return (await compile()).stylesheet;
    if (state === 'taken') break;
    await sleep(POLL_MS);
  }
  try {
    // The last holder may have finished between our look and our lock.
    const kept = read(file);
    if (kept) return kept;
    const { stylesheet, reusable } = await compile();
    if (reusable) write(file, JSON.stringify(stylesheet));
    return stylesheet;
  } finally {
    rmSync(lock, { force: true });
  }
}

function read(file: string): Sef | undefined {
  try {
    const [sum, json = ''] = readFileSync(file, 'utf8').split('\n');
    return sum === checksum(json) ? (JSON.parse(json) as Sef) : undefined;
  } catch {
    return undefined;
  }
}

function write(file: string, json: string): void {
  const draft = `${file}.${randomUUID()}`;
  try {
    writeFileSync(draft, `${checksum(json)}\n${json}`);
    renameSync(draft, file);
  } catch {
    rmSync(draft, { force: true });
  }
}

function take(folder: string, lock: string): 'taken' | 'held' | 'unusable' {
  try {
    mkdirSync(folder, { recursive: true });
    if (isStale(lock)) rmSync(lock, { force: true });
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return 'taken';
  } catch (error) {
    const held = errorCode(error) === 'EEXIST' && (error as NodeJS.ErrnoException).syscall === 'open';
    return held ? 'held' : 'unusable';
  }
}

function isStale(lock: string): boolean {
  const stats = statSync(lock, { throwIfNoEntry: false });
  if (!stats) return false;
  if (Math.abs(Date.now() - stats.mtimeMs) > LOCK_LIFE_MS) return true;
  try {
    // Signal 0 only asks whether the process exists. A lock is empty for a moment after it is made.
    const holder = Number(readFileSync(lock, 'utf8'));
    if (holder > 0) process.kill(holder, 0);
    return false;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}
