import { closeSync, fstatSync, lstatSync, openSync, readdirSync, readSync, realpathSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { join, sep } from 'node:path';
import { errorCode } from '../diagnostic/site-error.js';

const ABSENT_CODES = new Set(['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE']);

/** What stands at a path. Anything but a file or a folder, such as a pipe, counts as absent. */
export type Found =
  | { readonly kind: 'file' | 'folder'; readonly path: string; readonly stats: Stats }
  | { readonly kind: 'absent' | 'refused' };

/** Whether `path` is `folder` or lies in it. Both are absolute. */
export function isInside(path: string, folder: string): boolean {
  return (
    path.startsWith(folder) && (path.length === folder.length || path[folder.length] === sep || folder.endsWith(sep))
  );
}

/** Follows symbolic links as far as a path exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (!ABSENT_CODES.has(errorCode(error) ?? '')) throw error;
    const cut = path.lastIndexOf(sep);
    return cut <= path.indexOf(sep) ? path : join(realPath(path.slice(0, cut)), path.slice(cut));
  }
}

export function statOf(path: string, stat = statSync): Stats | undefined {
  try {
    return stat(path, { throwIfNoEntry: false });
  } catch (error) {
    if (ABSENT_CODES.has(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** Changes whenever a file is written, even with its size and modification time kept: nobody can set `ctime`. */
export function signatureOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return `${size} ${mtimeMs} ${ctimeMs} ${ino}`;
}

/** Whether two states have one signature. It runs for every source, and spares writing out the numbers. */
function isUnchanged(a: Stats, b: Stats): boolean {
  return a.size === b.size && a.mtimeMs === b.mtimeMs && a.ctimeMs === b.ctimeMs && a.ino === b.ino;
}

/** Gives room for a file's bytes. */
export type Allocate = (size: number) => Buffer;

function filled(buffer: Buffer, file: number): Buffer {
  for (let size = 0; size < buffer.length;) {
    const more = readSync(file, buffer, size, buffer.length - size, size);
    if (more === 0) return buffer.subarray(0, size);
    size += more;
  }
  return buffer;
}

/** A signature, unless the file is so new that a further write could fall in the same tick of the disk's clock. */
export function settledSignature(stats: Stats): string | undefined {
  const tick = stats.ctimeMs % 1000 === 0 ? 2000 : 20;
  return Date.now() - stats.ctimeMs > tick ? signatureOf(stats) : undefined;
}

function inRealFolder(path: string, folders: Map<string, string>): string {
  const cut = path.lastIndexOf(sep) + 1;
  const folder = path.slice(0, cut);
  let real = folders.get(folder);
  if (real === undefined) folders.set(folder, (real = join(realpathSync.native(folder), sep)));
  return real === folder ? path : real + path.slice(cut);
}

/** macOS decomposes accented names and a checkout elsewhere may keep them so: each step may be spelt either way. */
function respelled(root: string, rest: string): string | undefined {
  if (!/[^ -~]/.test(rest)) return undefined;
  let path = root;
  for (const name of rest.split(sep)) {
    const spellings = new Set([name, name.normalize('NFD'), name.normalize('NFC')]);
    const next = Array.from(spellings, (one) => join(path, one)).find((one) => statOf(one));
    if (next === undefined) return undefined;
    path = next;
  }
  return path;
}

/** The part of the file system that a site may read. */
export class Disk {
  /**
   * @param roots The real paths of the folders that may be read.
   * @param hidden The real paths that no listing shows.
   */
  constructor(
    public roots: readonly string[],
    private readonly hidden: readonly string[],
  ) {}

  /** Adds the folder of a block, which is known once the site's wiring is read. */
  admit(folder: string): void {
    const real = realPath(folder);
    if (!this.allows(real)) this.roots = [...this.roots, real];
  }

  allows(path: string): boolean {
    return this.roots.some((root) => isInside(path, root));
  }

  /** `folders` keeps the real path of each folder between calls: finding one takes a system call for each step. */
  find(path: string, folders?: Map<string, string>): Found {
    const own = statOf(path, lstatSync);
    const stats = own?.isSymbolicLink() ? statOf(path) : own;
    if (!stats) {
      const root = this.roots.find((folder) => isInside(path, folder));
      const other = root === undefined ? undefined : respelled(root, path.slice(root.length));
      return other === undefined || other === path ? { kind: 'absent' } : this.find(other);
    }
    const real = folders && own?.isFile() ? inRealFolder(path, folders) : realpathSync.native(path);
    if (!this.allows(real)) return { kind: 'refused' };
    if (stats.isFile()) return { kind: 'file', path: real, stats };
    return stats.isDirectory() ? { kind: 'folder', path: real, stats } : { kind: 'absent' };
  }

  /** A file's bytes with the state that it had throughout the read, or nothing if it keeps changing. */
  read(path: string, found: Stats, allocate: Allocate): { bytes: Buffer; stats: Stats } | undefined {
    for (let stats = found, tries = 0; tries < 5; tries++) {
      const file = openSync(path, 'r');
      try {
        const bytes = filled(allocate(stats.size), file);
        const after = fstatSync(file);
        if (isUnchanged(stats, after)) return { bytes, stats };
        stats = after;
      } finally {
        closeSync(file);
      }
    }
    return undefined;
  }

  /** The names in a folder in code-point order, a folder's with a slash after it. */
  list(folder: string): string[] {
    const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    return entries.flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isFile()) return this.hidden.includes(path) ? [] : entry.name;
      const found = this.find(path);
      if (found.kind === 'file') return entry.name;
      return found.kind === 'folder' && !this.hides(found.path) ? `${entry.name}/` : [];
    });
  }

  /** A folder that only leads to a hidden one is hidden too: `build/` appears once `build/site` is written. */
  private hides(folder: string): boolean {
    if (this.hidden.includes(folder)) return true;
    return this.hidden.some((path) => isInside(path, folder)) && this.list(folder).length === 0;
  }
}
