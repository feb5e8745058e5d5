import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { statOf } from '../source/disk.js';
import type { Door } from '../source/door.js';
import { findPackage, packageNameOf } from '../source/package.js';
import { folderUri, pathOf, schemeOf } from '../source/uri.js';

export const DESCRIPTOR = 'block.xml';
export const SHIPPED = fileURLToPath(new URL('../../blocks/', import.meta.url));

/** The folder of the block that `src` names in the file `from`: a shipped one, a folder or a package. It becomes readable. */
export async function findBlock(src: string, from: string, door: Door): Promise<string> {
  const shipped = statOf(SHIPPED) ? readdirSync(SHIPPED) : [];
  const holdsBlock = (path: string): Promise<boolean> => {
    if (statOf(join(path, DESCRIPTOR))?.isFile()) door.session.snapshot.disk.admit(path);
    return door.exists(folderUri(path) + DESCRIPTOR).catch(() => false);
  };
  const uri = door.resolve(src, from);
  if (!uri.startsWith('file:')) throw new SiteError(`"${src}" is not a folder or a package`);
  const near = shipped.includes(src) ? join(SHIPPED, src) : pathOf(uri);
  if (await holdsBlock(near)) return folderUri(near);
  const packaged = inPackage(src, from, door);
  if (packaged && (await holdsBlock(packaged.path))) return folderUri(packaged.path);
  if (packaged || !isPackageName(src)) {
    throw new SiteError(`no block is at "${src}": that ${packaged ? 'package' : 'folder'} has no ${DESCRIPTOR}`);
  }
  throw new SiteError(`no block is named "${src}"${didYouMean(src, shipped)}`, {
    hint: `name a folder that holds a ${DESCRIPTOR}, or install the package with npm`,
  });
}

/** The URI of a role's file: beside the file `from`, or in a package, which becomes readable. */
export async function findContract(src: string, from: string, door: Door): Promise<string> {
  const near = door.resolve(src, from);
  const packaged = (await door.exists(near)) ? undefined : inPackage(src, from, door);
  if (!packaged) return near;
  door.session.snapshot.disk.admit(packaged.folder);
  return folderUri(packaged.path).slice(0, -1);
}

function isPackageName(src: string): boolean {
  return schemeOf(src) === undefined && packageNameOf(src) !== undefined;
}

function inPackage(src: string, from: string, door: Door): { folder: string; path: string } | undefined {
  const name = isPackageName(src) ? packageNameOf(src) : undefined;
  const found = name && findPackage(name, pathOf(door.resolve('./', from)), door);
  return found ? { folder: found.folder, path: join(found.folder, src.slice(name.length)) } : undefined;
}
