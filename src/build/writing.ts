import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode, SiteError } from '../diagnostic/site-error.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the disk allows',
  EROFS: 'the disk is read-only',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'a folder of that name is in the way',
  ENOTEMPTY: 'a folder of that name is in the way',
  ENOTDIR: 'a file stands where it needs a folder',
  EEXIST: 'a file stands where it needs a folder',
  ENOENT: 'a folder on the way is gone, or is a symbolic link that leads nowhere',
  ELOOP: 'symbolic links on the way lead in a circle',
  ENAMETOOLONG: 'the path is too long',
};

/** A write that the system refused. */
export class WriteError extends SiteError {
  readonly reason: string;

  constructor(
    path: string,
    readonly code: string,
  ) {
    super(`cannot write "${path}": ${CAUSES[code] ?? code}`);
    this.reason = CAUSES[code] ?? code;
  }

  /** Whether every other write would fail too. */
  get isFatal(): boolean {
    return ['ENOSPC', 'EDQUOT', 'EROFS'].includes(this.code);
  }
}

/** Runs a write, and says in plain words why the system refused it. */
export function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    const code = errorCode(error);
    throw code === undefined || error instanceof SiteError ? error : new WriteError(path, code);
  }
}

/** Replaces `path` with what `fill` writes at `temporary`, so that no reader and no crash sees half a file. */
export function replaceFile(path: string, temporary: string, fill: (temporary: string) => void): void {
  writing(path, () => {
    try {
      fill(temporary);
      renameSync(temporary, path);
    } catch (error) {
      if (existsSync(temporary)) rmSync(temporary);
      throw error;
    }
  });
}

/** Replaces a file outside the destination, making its folder if need be. */
export function saveFile(path: string, content: string | Uint8Array, temporary = `${path}.part`): void {
  writing(path, () => mkdirSync(dirname(path), { recursive: true }));
  replaceFile(path, temporary, () => {
    // What stands at that name may be a symbolic link, which a write would follow.
    rmSync(temporary, { force: true });
    writeFileSync(temporary, content, { flag: 'wx' });
  });
}

/** The same for a file of the cache, which builds to two destinations may save at once. */
export function saveSharedFile(path: string, content: string | Uint8Array): void {
  saveFile(path, content, join(dirname(path), `${process.pid}-${basename(path)}.part`));
}
