import { existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { nearbyFiles } from '../source/likely-file.js';
import type { Sources } from '../source/sources.js';
import { pathOf } from '../source/uri.js';

const MARKS = ['sitemap.xmap', 'forrest.properties'];
const MOST_NAMED = 3;

/** What to do about a folder that has no sitemap, going by what lies in it and around it. */
export async function noSitemapHint(sources: Sources): Promise<string> {
  const call = (folder: string): string => `-c ${relative('.', folder) || '.'}`;
  const above = siteAbove(pathOf(sources.context));
  if (above) return `it lies inside a site: pass ${call(above)}`;
  const sites: string[] = [];
  let hasMarkdown = false;
  for await (const [name, uri] of nearbyFiles(sources)) {
    const folder = sources.resolve('./', uri);
    if (folder === sources.context && /\.xmap\b/i.test(name)) {
      return `if "${name}" is the site's sitemap, give it the name sitemap.xmap`;
    }
    if (MARKS.includes(name) && !sites.some((site) => folder.startsWith(site))) sites.push(folder);
    hasMarkdown ||= name.endsWith('.md') && !/^readme/i.test(name);
  }
  if (sites.length > 0) {
    const calls = sites.slice(0, MOST_NAMED).map((site) => call(pathOf(site)));
    return `${sites.length > 1 ? 'sites lie' : 'a site lies'} below it: pass ${calls.join(' or ')}`;
  }
  return hasMarkdown
    ? 'to make a site of its Markdown files, run "cocoon init" and move them to content/'
    : 'name the folder of the site with -c, or start a new site with "cocoon init"';
}

/** The resolver sees nothing above the site's folder. Only names are looked at there. */
function siteAbove(folder: string): string | undefined {
  const parent = dirname(folder);
  if (parent === folder) return undefined;
  return MARKS.some((mark) => existsSync(join(parent, mark))) ? parent : siteAbove(parent);
}
