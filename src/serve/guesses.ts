import { siteUri } from '../links/target.js';
import type { Group } from '../build/settings.js';
import { escapePath } from '../source/uri.js';

/** A name with more underscores than this is left to the crawl. */
const MOST_QUERIES = 4;

/**
 * The URIs that a group is likely to write to `file`, the likeliest first. It undoes what naming does, as far as that
 * can be undone: a forbidden character or a shortened name cannot.
 */
export function guessUris(file: string, group: Group, defaultFilename: string): string[] {
  const [before = '', after] = group.dest.split('*');
  if (after === undefined) return file === before ? [...group.starts] : [];
  if (!file.startsWith(before) || !file.endsWith(after)) return [];
  const own = file.slice(before.length, file.length - after.length);
  const names = new Set([group.prefix + own, group.prefix.replace(/(?<=[^/])$/, '/') + own]);
  const texts = [...names].flatMap((name) => {
    const cut = name.lastIndexOf('/') + 1;
    const [folder, leaf] = [name.slice(0, cut), name.slice(cut)];
    const stems = group.confirmExtensions ? [leaf, leaf.replace(/(?<=.)\.[^.]+$/, '')] : [leaf];
    return stems
      .flatMap((stem) => [[stem, ''] as const, ...querySplits(stem)])
      .flatMap(([path, query]) => (path === defaultFilename ? ['', path] : [path]).map((one) => [one, query] as const))
      .map(([path, query]) => escapePath(folder + path) + query);
  });
  return [...new Set(texts.flatMap((text) => siteUri(text) ?? []))];
}

/** The ways to read `list_page=2` as a path and a query. */
function querySplits(name: string): [path: string, query: string][] {
  const end = name.lastIndexOf('=');
  const marks = [...name.slice(0, Math.max(end, 0)).matchAll(/_/g)].slice(0, MOST_QUERIES);
  return marks.map(({ index }) => [
    name.slice(0, index),
    `?${name.slice(index + 1).replace(/[%#+]/g, encodeURIComponent)}`,
  ]);
}
