import glob from 'fast-glob';
import { sep } from 'node:path';
import { matchParts, type PatternPart } from '../pipeline/wildcard.js';
import type { Site } from '../site/site.js';
import type { Mark } from '../sitemap/samples.js';
import { isInside } from '../source/disk.js';
import type { Snapshot } from '../source/snapshot.js';

/** The files whose path is `shape` with some text for each mark, and those texts. */
export function filesLike(
  shape: string,
  marks: readonly Mark[],
  site: Site,
  { disk }: Snapshot,
): [string, Map<string, string>][] {
  const pieces = shape.split(new RegExp(`(${marks.map(({ text }) => text).join('|')})`));
  const parts = pieces.map((text): PatternPart => {
    const mark = marks.find((one) => one.text === text);
    return mark ? { kind: 'run', slashes: mark.slashes } : { kind: 'text', text };
  });
  const folder = (pieces[0] ?? '').replace(/[^/]*$/, '');
  if (disk.find(folder).kind !== 'folder') return [];
  const isDeep = parts.some((part) => part.kind === 'run' && part.slashes);
  const names = glob.sync('**', {
    cwd: folder,
    deep: isDeep ? Infinity : shape.slice(folder.length).replace(/\/$/, '').split('/').length,
    onlyFiles: false,
    markDirectories: true,
    followSymbolicLinks: false,
    suppressErrors: true,
    ignore: ['**/node_modules'],
  });
  const hidden = [site.options.work, ...site.options.written];
  return names.sort().flatMap((name) => {
    const file = folder + name;
    const taken = name.endsWith('/') === shape.endsWith('/') ? matchParts(parts, file) : undefined;
    if (!taken || hidden.some((path) => isInside(file.replaceAll('/', sep), path))) return [];
    const values = pieces.flatMap((text, index) => (index % 2 === 1 ? [[text, taken[index] ?? ''] as const] : []));
    return [[file, new Map(values)]];
  });
}

/** A path with forward slashes, as shapes have them. */
export function slashed(path: string): string {
  return path.replaceAll(sep, '/');
}
