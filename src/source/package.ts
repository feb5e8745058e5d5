import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { digest } from './digest.js';
import { realPath, signatureOf, statOf } from './disk.js';
import type { Reading } from './reading.js';

/** The name of the npm package that a specifier such as `@scope/name/file.js` starts with. */
export function packageNameOf(specifier: string): string | undefined {
  return /^(?:@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*(?=\/|$)/.exec(specifier)?.[0];
}

/** Finds an installed package as Node.js would from `folder`. Its manifest is recorded, so an upgrade is noticed. */
export function findPackage(
  name: string,
  folder: string,
  reading: Reading,
): { folder: string; manifest: string } | undefined {
  for (let from = folder, last = ''; from !== last; last = from, from = dirname(from)) {
    const path = join(from, 'node_modules', name);
    const manifest = readPackaged(join(path, 'package.json'), reading);
    if (manifest) return { folder: realPath(path), manifest: manifest.toString() };
  }
  // It may come to be installed in a folder that nothing watches.
  reading.volatile();
  return undefined;
}

/** Reads and records a file of a package, which is code and may lie outside the folders that sources come from. */
export function readPackaged(path: string, { session }: Reading): Buffer | undefined {
  const stats = statOf(path);
  if (!stats?.isFile()) return undefined;
  const bytes = readFileSync(path);
  // Outside the readable folders only the signature can show that the read still holds.
  const read = { kind: 'content', target: path, stamp: digest(bytes), signature: signatureOf(stats) } as const;
  session.recorder.read(session.snapshot.fresh(read));
  return bytes;
}
