import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { STOCK_MIME } from '../pipeline/mime-table.js';
import { statOf } from '../source/disk.js';
import { decodeLoosely, escapePath, splitPath } from '../source/uri.js';
import type { Output } from './layout.js';
import { holdsLinks, scanLinks } from '../links/scan.js';
import { linkResolver, siteBaseFor } from '../links/target.js';
import type { WrittenRecord } from './record.js';
import type { Settings } from './settings.js';

/**
 * The files of earlier builds that the site no longer has. A crawl of a part of the site only gives up its own claim
 * to a file, which is stale once no crawl claims it.
 */
export function staleFiles(
  record: WrittenRecord,
  outputs: ReadonlyMap<string, Output>,
  failed: ReadonlySet<string>,
  settings: Settings,
): string[] {
  const unreached = new Set([...record.files.keys()].filter((file) => !outputs.has(file)));
  for (const file of keptForFailures(record, unreached, failed, settings)) unreached.delete(file);
  const { part } = settings;
  if (part === undefined) return [...unreached];
  return [...unreached].filter((file) => {
    const written = record.files.get(file);
    if (!written?.crawls.includes(part)) return false;
    record.set(file, { ...written, crawls: written.crawls.filter((crawl) => crawl !== part) });
    return written.crawls.length === 1;
  });
}

/** A page that fails keeps its last file, and so does everything that the crawl would have reached through it. */
function keptForFailures(
  record: WrittenRecord,
  unreached: ReadonlySet<string>,
  failed: ReadonlySet<string>,
  settings: Settings,
): Set<string> {
  const filesAt = (uri: string): string[] => {
    const path = decodeLoosely(splitPath(uri)[0]);
    return [path, path.replace(/(?<=[^/])$/, '/') + settings.defaultFilename].filter((file) => unreached.has(file));
  };
  const ofFailed = [...unreached].filter((file) => failed.has(record.files.get(file)?.uri ?? file));
  const kept = new Set(unreached.size > 0 ? [...ofFailed, ...[...failed].flatMap(filesAt)] : []);
  const byMaker = new Map<string | undefined, string[]>();
  for (const file of kept.size > 0 ? unreached : []) {
    const uri = record.files.get(file)?.uri;
    if (byMaker.get(uri)?.push(file) === undefined) byMaker.set(uri, [file]);
  }
  for (const file of kept) {
    if (kept.size === unreached.size) break;
    // A page keeps the files that it added, though nothing may link to them.
    const maker = record.files.get(file)?.uri;
    for (const added of byMaker.get(maker) ?? []) kept.add(added);
    byMaker.delete(maker);
    for (const uri of linksIn(file, settings)) for (const linked of filesAt(uri)) kept.add(linked);
  }
  return kept;
}

function linksIn(file: string, { dest, base, site }: Settings): string[] {
  const path = join(dest, file);
  const stats = statOf(path);
  // Under `-e no` a page may have any name.
  const type = STOCK_MIME.typeOf(file) ?? 'text/html';
  if (!stats?.isFile() || stats.size > site.limits['source-size'] || !holdsLinks(type)) return [];
  const found = scanLinks(readFileSync(path), type);
  const resolve = linkResolver(escapePath(file), found.base, siteBaseFor(escapePath(file), found.base, base));
  return found.links.map(resolve).flatMap((target) => (target.kind === 'site' ? target.uri : []));
}
