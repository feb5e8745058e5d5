import { randomBytes } from 'node:crypto';
import { accessSync, chmodSync, constants, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { errorCode, SiteError } from '../../diagnostic/site-error.js';
import type { Context } from '../../pipeline/component.js';
import { isInside, realPath, statOf } from '../../source/disk.js';
import { pathOf } from '../../source/uri.js';
import { conflict, isExpected, type Expectation } from './version.js';

/** Replaces a file of the site in one step, or removes it. It never waits, so no other request comes in between. */
export function writeFile(uri: string, content: Uint8Array | undefined, expected: Expectation, context: Context): void {
  const { sources, site } = context;
  const shown = sources.display(uri);
  const root = pathOf(sources.context);
  const path = realPath(pathOf(uri));
  if (!isInside(path, root))
    throw new SiteError(`"${shown}" is outside the site, so it is not written`, { status: 403 });
  if (isInside(path, realPath(site.workFolder)) || (sep + relative(root, path)).includes(`${sep}.`)) {
    throw new SiteError(`"${shown}" is hidden or in the work folder, so it is not written`, { status: 403 });
  }
  const temporary = join(dirname(path), `.${randomBytes(8).toString('hex')}.tmp`);
  try {
    const stats = statOf(path);
    if (stats && !stats.isFile()) throw new SiteError(`"${shown}" is not a file, so it is not written`);
    if (!isExpected(stats && { content: readFileSync(path), modified: stats.mtimeMs }, expected)) throw conflict(shown);
    if (stats) accessSync(path, constants.W_OK);
    if (!content) return rmSync(path, { force: true });
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, content, { flag: 'wx', flush: true });
    if (stats) chmodSync(temporary, stats.mode);
    renameSync(temporary, path);
  } catch (error) {
    if (error instanceof SiteError) throw error;
    if (statOf(temporary)) rmSync(temporary);
    const code = errorCode(error);
    throw new SiteError(`cannot write "${shown}": ${code === 'EACCES' ? 'permission denied' : code}`);
  }
}
