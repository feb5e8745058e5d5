import type { Problem } from '../diagnostic/site-error.js';
import { isSelected } from '../pipeline/wildcard.js';
import type { Site } from '../site/site.js';
import type { Snapshot } from '../source/snapshot.js';
import { decodeLoosely, splitPath } from '../source/uri.js';
import { Growth } from './growth.js';
import { linksOf, type Page } from './page.js';
import type { Group, Settings } from './settings.js';

/** Where the crawl gets pages. It says which it will want before it waits for any, so that they can be made meanwhile. */
export interface Supply {
  want(uri: string): void;
  /** The page, or a promise of it where it is still to be made. */
  get(uri: string): Page | Promise<Page>;
}

/** The pages that one group reaches. */
export interface Crawl {
  readonly group: Group;
  readonly starts: readonly string[];
  /** In the order found, which does not depend on how they were made. */
  readonly pages: ReadonlyMap<string, Page>;
  /** Where a limit stopped it. */
  readonly stops: readonly { uri: string; problem: Problem }[];
}

/** Whether the pages that nothing links to are built too. */
export async function takesAll({ all }: Settings, site: Site, snapshot: Snapshot): Promise<boolean> {
  return all ?? (await site.enter({ uri: '' }, snapshot)).frame.sitemap.buildsAll ?? false;
}

/** Whether the settings let a link to `uri` be followed. */
export function isFollowed(uri: string, settings: Settings): boolean {
  if (settings.include.length + settings.exclude.length === 0) return true;
  return isSelected(settings, ...[...new Set([uri, splitPath(uri)[0]])].map(decodeLoosely));
}

/** Follows links from a group's start URIs, breadth first. `unlinked` are further URIs to treat as linked. */
export async function crawl(
  group: Group,
  unlinked: readonly string[],
  settings: Settings,
  supply: Supply,
): Promise<Crawl> {
  const admits = (uri: string): boolean => uri.startsWith(group.prefix) && isFollowed(uri, settings);
  const given = group.starts.length > 0 ? group.starts : await home(supply, unlinked.length > 0);
  const starts = [...new Set([...given, ...unlinked.filter(admits)])];
  const queue = [...starts];
  const seen = new Set(queue);
  const pages = new Map<string, Page>();
  const growth = new Growth(settings.site.limits);
  for (const uri of queue) supply.want(uri);
  for (const uri of queue) {
    if (growth.isAbandoned(uri)) continue;
    const coming = supply.get(uri);
    const page = coming instanceof Promise ? await coming : coming;
    pages.set(uri, page);
    const follows = group.followLinks || page.result.kind === 'redirect';
    const fresh = follows ? newlySeen(linksOf(page), seen).filter(admits) : [];
    for (const link of growth.admit(page, fresh, queue.length)) {
      queue.push(link);
      supply.want(link);
    }
  }
  return { group, starts, pages, stops: [...growth.stops.values()] };
}

/** Adds links to `seen`, and gives those that were not there. It runs for every link of a site, and is kept small for that. */
function newlySeen(links: readonly string[], seen: Set<string>): string[] {
  const fresh = [];
  for (let i = 0; i < links.length; i++) {
    const link = links[i]!;
    if (seen.has(link)) continue;
    seen.add(link);
    fresh.push(link);
  }
  return fresh;
}

/** The empty URI, or `index.html` where no pipeline is meant for that. With other pages to build, a site needs neither. */
async function home(supply: Supply, optional: boolean): Promise<string[]> {
  const isAbsent = async (uri: string): Promise<boolean> => {
    supply.want(uri);
    const { result, pattern } = await supply.get(uri);
    return result.kind === 'failure' && result.problem.status === 404 && pattern !== uri;
  };
  if (!(await isAbsent(''))) return [''];
  return optional && (await isAbsent('index.html')) ? [] : ['index.html'];
}
