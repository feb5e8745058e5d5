import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { errorCode, SiteError } from '../diagnostic/site-error.js';
import { statOf } from '../source/disk.js';
import { writing } from './writing.js';

export const LOCK_NAME = '.cocoon-lock';

/** The locks that this process holds. Its id alone does not tell: in a container every run has the same one. */
const held = new Set<string>();

/** Another build is writing to the destination. */
export class Locked extends SiteError {}

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Takes a destination while files are written to it, and gives the function that frees it. */
export function lockDestination(dest: string): () => void {
  return lock(join(dest, LOCK_NAME), dest);
}

/** Makes a lock file for a build to `dest`, and gives the function that removes it. A dead build's is taken over. */
export function lock(path: string, dest: string, onDeadBuild?: () => void): () => void {
  writing(dirname(path), () => {
    mkdirSync(dirname(path), { recursive: true });
    for (let tries = 0; !create(path); tries++) {
      const owner = ownerOf(path);
      if (owner !== undefined || tries > 2) {
        throw new Locked(`another build (${owner ?? 'just starting'}) is writing to "${dest}"`, {
          hint: `wait for it to end; if none is running, remove "${path}"`,
        });
      }
      onDeadBuild?.();
      rmSync(path, { force: true });
    }
  });
  held.add(path);
  return () => {
    held.delete(path);
    rmSync(path, { force: true });
  };
}

function create(path: string): boolean {
  try {
    writeFileSync(path, `${process.pid} ${hostname()}\n`, { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    rmSync(path, { force: true });
    throw error;
  }
}

/** The running build that holds a lock. One made on another machine came with a copy of the folder. */
function ownerOf(path: string): string | undefined {
  const stats = statOf(path);
  if (!stats) return undefined;
  // Its maker is about to write its name in it, or was killed before that.
  if (stats.size === 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
  const [id, host] = statOf(path) ? readFileSync(path, 'utf8').trim().split(' ') : [];
  const pid = Number(id);
  const alive = host === hostname() && (pid === process.pid ? held.has(path) : isRunning(pid));
  return alive ? `process ${pid}` : undefined;
}
