import { isFollowed } from '../build/crawl.js';
import { Layout, type Output } from '../build/layout.js';
import { linksOf, type Page } from '../build/page.js';
import type { Group, Settings } from '../build/settings.js';
import type { Dependency } from '../source/dependency.js';
import type { Snapshot } from '../source/snapshot.js';
import { guessUris } from './guesses.js';
import { LinkTargets } from './link-targets.js';
import type { Pages, Rendered } from './pages.js';
import { madeBy, Survey, type Origin, type Surveyed } from './survey.js';

/** A page that a group would write, with the files that it gives. */
export interface Laid {
  readonly rendered: Rendered;
  readonly group: Group;
  readonly outputs: readonly Output[];
}

/** One request on its way: what it sees, and the pages that it has tried. */
export interface Search {
  readonly snapshot: Snapshot;
  readonly reads: Dependency[];
  readonly tried: Rendered[];
}

/** Leads from a page to its files and from a file back to its page, rendering as little as it can. */
export class Finder {
  /** The origins of files, as links and crawls have shown them. Each is checked before it is believed. */
  readonly origins = new Map<string, Origin>();
  private readonly targets: LinkTargets;
  private readonly survey: Survey;
  private surveyed: Surveyed | undefined;

  constructor(
    private readonly pages: Pages,
    private readonly settings: Settings,
    signal: AbortSignal,
  ) {
    this.targets = new LinkTargets(pages, settings.defaultFilename);
    this.survey = new Survey(pages, settings, signal);
  }

  /** The page that a build would write to a file, among those that can be named without a crawl. */
  async makerOf(file: string, search: Search): Promise<Laid | undefined> {
    const claim = async ({ uri, group }: Origin): Promise<Laid | undefined> => {
      const rendered = await this.try(uri, search);
      if (rendered.page.result.kind === 'failure') return undefined;
      const laid = await this.lay(rendered, group, search);
      return outputAt(laid, file) && laid;
    };
    const remembered = async (): Promise<Laid | undefined> => {
      const origin = this.origins.get(file);
      return origin && claim(origin);
    };
    const known = await remembered();
    if (known) return known;
    const claims: Laid[] = [];
    for (const group of this.settings.groups) {
      for (const uri of guessUris(file, group, this.settings.defaultFilename)) {
        const laid = await claim({ uri, group });
        if (laid) claims.push(laid);
      }
    }
    const failed = search.tried.some((one) => one.page.result.kind === 'failure' && !isAbsent(one));
    if (isCertain(claims, file, failed)) return claims[0];
    // Only the links of the whole site tell which URI a build would reach.
    await this.crawl();
    return (await remembered()) ?? (failed ? undefined : claims[0]);
  }

  /** The page at a URI, noted as one that the search depends on. */
  async try(uri: string, { snapshot, reads, tried }: Search): Promise<Rendered> {
    const rendered = tried.find(({ page }) => page.uri === uri) ?? (await this.pages.get(uri, snapshot));
    reads.push(rendered.page.reads);
    tried.push(rendered);
    return rendered;
  }

  /** Learns the origin of every file. */
  async crawl(): Promise<Surveyed> {
    const surveyed = await this.survey.take();
    if (surveyed !== this.surveyed) for (const [file, origin] of surveyed.origins) this.origins.set(file, origin);
    return (this.surveyed = surveyed);
  }

  /** Lays out a page with just those others that decide its bytes: its links that may be renamed, and its redirects. */
  async lay(rendered: Rendered, group: Group, { snapshot, reads }: Search): Promise<Laid> {
    const { settings, targets } = this;
    const { page } = rendered;
    const isCrawled = (uri: string, from: Page): boolean =>
      group.starts.includes(uri) ||
      ((group.followLinks || from.result.kind === 'redirect') &&
        uri.startsWith(group.prefix) &&
        isFollowed(uri, settings));
    const pages = new Map([[page.uri, page]]);
    for (const from of pages.values()) {
      const isRedirect = from.result.kind === 'redirect';
      for (const uri of from === page || isRedirect ? linksOf(from) : []) {
        if (pages.has(uri) || (!isRedirect && targets.keepsName(uri)) || !isCrawled(uri, from)) continue;
        if (pages.size >= settings.site.limits['crawl-size'] || uri.length > settings.site.limits['uri-length'])
          continue;
        const target = await targets.outline(uri, snapshot);
        pages.set(uri, target);
        reads.push(target.reads);
      }
    }
    const all = new Layout({ group, starts: [page.uri], pages, stops: [] }, settings).outputs();
    for (const output of all) {
      // A page's own name says nothing: it may have been a guess, and nothing may link to it.
      const isNews = output.uri !== page.uri && output.file !== madeBy(output) && !this.origins.has(output.file);
      if (isNews) this.origins.set(output.file, { uri: madeBy(output), group });
    }
    return { rendered, group, outputs: all.filter((output) => madeBy(output) === page.uri) };
  }
}

export function outputAt({ outputs }: Laid, file: string): Output | undefined {
  return outputs.find((output) => output.file === file);
}

export function isAbsent({ page: { result } }: Rendered): boolean {
  return result.kind === 'failure' && result.problem.status === 404;
}

/** Whether the first of the pages that claim a file is the one that a build writes. `failed` says that another may. */
function isCertain(claims: readonly Laid[], file: string, failed: boolean): boolean {
  const [first] = claims;
  if (!first) return true;
  const { starts } = first.group;
  // The empty URI sorts first, so where a crawl starts there it wins.
  if (first.rendered.page.uri === '' && (starts.length === 0 || starts.includes(''))) return true;
  // An underscore in a query may stand for a slash.
  if (failed || claims.some(({ rendered }) => /\?.*_/.test(rendered.page.uri))) return false;
  const outputs = claims.flatMap((laid) => outputAt(laid, file) ?? []);
  return new Set(outputs.map((output) => ('content' in output ? output.content.body.digest : output.key))).size === 1;
}
