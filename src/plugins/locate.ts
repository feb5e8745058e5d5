import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { resolve } from 'import-meta-resolve';
import { problemOf, SiteError } from '../diagnostic/site-error.js';
import { statOf } from '../source/disk.js';
import type { Door } from '../source/door.js';
import { findPackage, packageNameOf, readPackaged } from '../source/package.js';
import { pathOf } from '../source/uri.js';
import { decodeText } from '../xml/encoding.js';

/** Where a module is. */
export interface Address {
  /** What its imports resolve against. In a block that is a `block:` URI, so that they can be overridden. */
  readonly uri: string;
  readonly isPackaged: boolean;
}

const ENDINGS = ['.ts', '.js', '.mts', '.mjs', '.cts', '.cjs'];

/** The file that a reference means. As in TypeScript, `a.js` may mean `a.ts`, and the ending may be left out. */
export async function findFile(reference: string, from: Address, door: Door): Promise<Address | undefined> {
  const written = door.resolve(reference, from.uri);
  const guesses = /\.(?:[cm]?[jt]s|json)(?:\?|$)/.test(written)
    ? [written, written.replace(/js(?=\?|$)/, 'ts')]
    : [...ENDINGS, '.json', '/index.ts', '/index.js'].map((ending) => written.replace(/\/$/, '') + ending);
  for (const uri of guesses) {
    if (from.isPackaged ? statOf(pathOf(uri))?.isFile() : await door.exists(uri)) return { ...from, uri };
  }
  return undefined;
}

/** The module of an installed package that a file imports, and whether that package is written for this program. */
export function findInPackage(
  specifier: string,
  file: string,
  door: Door,
): (Address & { usesCocoon: boolean }) | undefined {
  const name = packageNameOf(specifier);
  const found = name === undefined ? undefined : findPackage(name, dirname(pathOf(file)), door);
  if (!found && !specifier.startsWith('#')) return undefined;
  try {
    const { dependencies, peerDependencies } = JSON.parse(found?.manifest ?? '{}') as Record<
      string,
      object | undefined
    >;
    const usesCocoon = !found || 'cocoon' in { ...dependencies, ...peerDependencies };
    return { uri: resolve(specifier, file), isPackaged: true, usesCocoon };
  } catch (error) {
    throw new SiteError(
      `"${specifier}" cannot be imported: ${problemOf(error).message.replace(/ imported from .*/, '')}`,
    );
  }
}

/** The `file:` URI that holds a source, where one does. */
export async function fileOf(uri: string, door: Door): Promise<string> {
  if (uri.startsWith('file:')) return uri;
  const { body } = await door.open(uri);
  return body instanceof Uint8Array ? door.resolve('context:/sitemap.xmap') : pathToFileURL(body.path).href;
}

export async function sourceOf({ uri, isPackaged }: Address, door: Door): Promise<string> {
  if (!isPackaged) return door.text(uri);
  const bytes = readPackaged(pathOf(uri), door);
  if (!bytes) throw new SiteError(`no file "${door.display(uri)}"`);
  return decodeText(bytes, { uri });
}
