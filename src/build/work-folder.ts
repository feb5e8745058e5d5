import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SiteError } from '../diagnostic/site-error.js';
import { statOf } from '../source/disk.js';
import { isRunning, lock } from './lock.js';
import { recordPath } from './record.js';
import type { Settings } from './settings.js';
import { WriteError } from './writing.js';

const TEMPORARY = /\.(part|tmp)$/;
const COMPILING = /^\d+-cocoon-xslt-.*\.tmp$/;

/**
 * Takes the record of a destination for one build, and gives the function that frees it. This lock is held while pages
 * are made, when Ctrl-C leaves no time to tidy up, so it lies in the work folder and not in the destination.
 */
export function lockWork({ site: { work, context }, dest }: Settings, onDeadBuild?: () => void): () => void {
  try {
    return lock(`${recordPath(work, context, dest)}.lock`, dest, () => {
      removeTemporaryFiles(work);
      onDeadBuild?.();
    });
  } catch (error) {
    if (!(error instanceof WriteError)) throw error;
    throw new SiteError(`cannot write to the work folder "${work}": ${error.reason}`, {
      hint: 'choose another with -w',
    });
  }
}

/** The work folder may be one that other programs use too, so only cocoon's own folders in it are searched. */
function removeTemporaryFiles(work: string): void {
  for (const folder of ['cache', 'written', 'remote'].map((name) => join(work, name))) {
    const entries = statOf(folder)?.isDirectory() ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
    for (const { name, parentPath } of entries) {
      // Taking a live build's lock on a stylesheet costs it one compile; a dead one's can cost half a minute's wait.
      const isCompileLock = name.endsWith('.lock') && parentPath === join(work, 'cache', 'xslt');
      if (isCompileLock || (TEMPORARY.test(name) && isOrphan(name))) {
        rmSync(join(parentPath, name), { force: true, recursive: true });
      }
    }
  }
  for (const name of readdirSync(work)) {
    if (/^fop-\w{6}$/.test(name) || (COMPILING.test(name) && isOrphan(name))) {
      // The process that compiles in it may still be writing.
      rmSync(join(work, name), { force: true, recursive: true, maxRetries: 2 });
    }
  }
}

/** Whether the process that a file's name starts with has ended. */
function isOrphan(name: string): boolean {
  const owner = Number(/^(\d+)-/.exec(name)?.[1]);
  return owner === process.pid || !isRunning(owner);
}
