import { setImmediate } from 'node:timers/promises';
import { crawl, takesAll } from '../build/crawl.js';
import { Layout, type Output } from '../build/layout.js';
import type { Page } from '../build/page.js';
import { byUri } from '../build/report.js';
import type { Group, Settings } from '../build/settings.js';
import type { Dependency } from '../source/dependency.js';
import type { Pages } from './pages.js';
import { sourcesHold } from './sources-hold.js';

/** The page that makes a file, and the group that crawls it. */
export interface Origin {
  readonly uri: string;
  readonly group: Group;
}

export interface Surveyed {
  readonly origins: ReadonlyMap<string, Origin>;
  readonly reads: Dependency;
}

/** The URI of the page that makes an output. */
export function madeBy(output: Output): string {
  return 'madeBy' in output ? output.madeBy : output.uri;
}

/** Crawls the site without writing it, to find the files whose names do not tell their URIs. */
export class Survey {
  private known = new Map<string, Page>();
  private running: Promise<Surveyed> | undefined;
  private last: Surveyed | undefined;

  constructor(
    private readonly pages: Pages,
    private readonly settings: Settings,
    private readonly signal: AbortSignal,
  ) {}

  /** The origin of every file that a build would write. Only pages that changed since the last call are rendered. */
  async take(): Promise<Surveyed> {
    // A crawl that is under way may have passed a page before it changed.
    await this.running;
    return (this.running ??= this.run().finally(() => (this.running = undefined)));
  }

  private async run(): Promise<Surveyed> {
    const { pages, settings, known, last } = this;
    const snapshot = pages.site.snapshot();
    const holds = sourcesHold(snapshot);
    const all = await takesAll(settings, pages.site, snapshot);
    if (last && !all && holds(last.reads)) return last;
    const reached = new Map<string, Page>();
    const get = async (uri: string): Promise<Page> => {
      let page = reached.get(uri) ?? known.get(uri);
      if (!page || !holds(page.reads)) {
        // Lets other requests in.
        await setImmediate(undefined, { signal: this.signal });
        ({ page } = await pages.inTurn(() => pages.render({ uri }, snapshot)));
      }
      reached.set(uri, page);
      return page;
    };
    const unlinked = all ? await (await import('../build/unlinked.js')).unlinkedUris(pages.site, snapshot) : undefined;
    const files = [];
    for (const group of settings.groups) {
      const crawled = await crawl(group, unlinked?.uris ?? [], settings, { want() {}, get });
      files.push(new Layout(crawled, settings).outputs().map((output) => ({ ...output, group })));
    }
    const origins = new Map<string, Origin>();
    for (const output of files.flat().sort(byUri)) {
      if (!origins.has(output.file)) origins.set(output.file, { uri: madeBy(output), group: output.group });
    }
    this.known = reached;
    return (this.last = { origins, reads: [...reached.values()].map((page) => page.reads) });
  }
}
