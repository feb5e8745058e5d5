import { setTimeout } from 'node:timers/promises';
import { withMissingFile } from '../build/absence.js';
import { forwardingPage } from '../build/forwarding-page.js';
import type { Output } from '../build/layout.js';
import { siteUri } from '../links/target.js';
import { outputBody } from '../build/output-body.js';
import type { Group, Settings } from '../build/settings.js';
import type { Problem } from '../diagnostic/site-error.js';
import { Site } from '../site/site.js';
import { bodyDigest } from '../source/body.js';
import type { Dependency } from '../source/dependency.js';
import { digest } from '../source/digest.js';
import type { Snapshot } from '../source/snapshot.js';
import { decodeLoosely, splitPath } from '../source/uri.js';
import { basePathOf, belowBase, urlPath } from './base-path.js';
import { faultReply, HTML } from './error-page.js';
import { Finder, isAbsent, outputAt, type Laid, type Search } from './finder.js';
import { nearestPatterns } from './nearest-patterns.js';
import { Pages, type Rendered } from './pages.js';
import type { Reply } from './reply.js';

/** In milliseconds. */
const CRAWL_PATIENCE = 250;
/** What browsers ask of every server. It is not worth a crawl to learn that the site has none. */
const UNBIDDEN = /^(favicon\.ico|apple-touch-icon[^/]*|\.well-known\/appspecific\/.*)$/;

/** Answers for a site as its built folder would, and for its original URIs too, with no build. */
export class Preview {
  readonly site: Site;
  readonly pages: Pages;
  private readonly finder: Finder;

  constructor(
    readonly settings: Settings,
    signal: AbortSignal,
  ) {
    this.site = new Site(settings.site);
    this.pages = new Pages(this.site, settings.base);
    this.finder = new Finder(this.pages, settings, signal);
  }

  /**
   * The reply to a GET of a URL's path and query. With `onLate`, a 404 does not wait long for the crawl that makes sure
   * of it, and `onLate` is called if that finds the file after all.
   */
  async get(url: string, onLate?: () => void): Promise<Reply> {
    const { base } = this.settings;
    const uri = belowBase(url, base);
    if (uri !== undefined) return this.find(uri, { snapshot: this.site.snapshot(), reads: [], tried: [] }, onLate);
    const home = basePathOf(base);
    const [path, query] = splitPath(url);
    if (path === '/' || `${path}/` === home) return redirection(302, home + query, []);
    const message = `"${decodeLoosely(path)}" is outside the site`;
    const hint = home === '/' ? undefined : `with this --base, every URL of the site starts with ${home}`;
    return faultReply({ url, problem: { message, hint, status: 404 }, route: [], context: this.site.context }, []);
  }

  /** The site URI for a URL: that of the page known to make a file of its name, or else its own. */
  uriFor(url: string): string | undefined {
    const uri = belowBase(url, this.settings.base);
    const [path, query] = splitPath(uri ?? '');
    const maker = uri === undefined ? undefined : this.finder.origins.get(this.fileAt(path))?.uri;
    return maker === undefined ? uri : withQuery(maker, query);
  }

  /** The reply for a page under its original URI, with its links as a build would write them. */
  async replyFor(rendered: Rendered, snapshot: Snapshot): Promise<Reply> {
    return this.own(rendered, { snapshot, reads: [rendered.page.reads], tried: [] });
  }

  /** The file that a static host looks for. */
  private fileAt(path: string): string {
    return decodeLoosely(path) + (isFolder(path) ? this.settings.defaultFilename : '');
  }

  private async find(uri: string, search: Search, onLate?: () => void): Promise<Reply> {
    const { defaultFilename, base } = this.settings;
    const [path, query] = splitPath(uri);
    const direct = await this.finder.try(uri, search);
    if (direct.page.result.kind === 'redirect' || (query !== '' && !isAbsent(direct))) return this.own(direct, search);

    const file = this.fileAt(path);
    const known = async (): Promise<Reply | undefined> => {
      const laid = await this.finder.makerOf(file, search);
      if (laid?.rendered.isPersonal) this.finder.origins.set(file, { uri: laid.rendered.page.uri, group: laid.group });
      if (laid) return this.written(laid, file, query, search);
      if (direct.page.result.kind === 'content') return this.own(direct, search);
      const isMisspeltFolder =
        !isFolder(path) && (await this.finder.makerOf(`${file}/${defaultFilename}`, { ...search, tried: [] }));
      return isMisspeltFolder ? redirection(301, urlPath(`${path}/${query}`, base), search.reads) : undefined;
    };
    let reply = await known();
    if (!reply && search.tried.every(isAbsent) && !UNBIDDEN.test(file)) {
      await this.crawlFor(file, search, onLate);
      reply = await known();
    }
    const failed = search.tried.filter(({ page }) => page.result.kind === 'failure');
    const telling = failed.find((one) => !isAbsent(one)) ?? failed.find(({ page }) => page.pattern !== undefined);
    return reply ?? this.own(telling ?? direct, search);
  }

  private async crawlFor(file: string, search: Search, onLate: (() => void) | undefined): Promise<void> {
    const crawling = this.finder.crawl();
    const surveyed = await (onLate
      ? Promise.race([crawling, setTimeout(CRAWL_PATIENCE, undefined, { ref: false })])
      : crawling);
    if (surveyed) search.reads.push(surveyed.reads);
    // The crawl fails only when the server closes.
    else crawling.then(({ origins }) => origins.has(file) && onLate?.()).catch(() => {});
  }

  /** The reply for a file of the built folder. A query goes to the page that makes it, as `?cocoon-view=` must. */
  private async written(laid: Laid, file: string, query: string, search: Search): Promise<Reply> {
    const { uri } = laid.rendered.page;
    const output = outputAt(laid, file);
    const asked = query !== '' && output?.uri === uri && siteUri(withQuery(uri, query));
    if (asked && 'content' in output) return this.own(await this.finder.try(asked, search), search, laid.group);
    return this.content(laid.rendered, output, search);
  }

  private async own(rendered: Rendered, search: Search, group = this.groupOf(rendered.page.uri)): Promise<Reply> {
    const { page, answer, headers } = rendered;
    const { result } = page;
    if (result.kind === 'failure') return this.failure(rendered, result.problem, search);
    const { outputs } = await this.finder.lay(rendered, group, search);
    const output = outputs.find(({ uri }) => uri === page.uri);
    if (result.kind === 'content') return this.content(rendered, output, search);
    const location = 'url' in result ? result.url : urlPath(result.uri, this.settings.base, result.fragment);
    const status = answer.kind === 'redirect' && answer.permanent ? 301 : 302;
    const reply = redirection(
      status,
      location,
      search.reads,
      output && 'forwardsTo' in output ? output.forwardsTo : location,
    );
    return { ...reply, headers: [...headers, ...reply.headers] };
  }

  private content({ page, answer, headers, bodies }: Rendered, output: Output | undefined, { reads }: Search): Reply {
    const body = output && outputBody(output, { read: (stored) => bodies.get(stored.digest) }, this.settings.base);
    if (!body) throw new Error(`the page "${page.uri}" has no body`);
    if (!('content' in output)) return { status: 200, type: HTML, body, version: bodyDigest(body), headers: [], reads };
    const reply = { type: output.content.type, body, version: output.key, reads };
    const isOwn = output.uri === page.uri && answer.kind === 'content';
    return isOwn
      ? { ...reply, status: answer.status, headers, warnings: page.warnings }
      : { ...reply, status: 200, headers: [] };
  }

  private async failure(
    { page, answer, headers, route }: Rendered,
    cause: Problem,
    { snapshot, reads }: Search,
  ): Promise<Reply> {
    const { site } = this;
    const { base } = this.settings;
    // The cause may be that the site cannot be entered at all.
    const outside = await site.outside({ uri: '' }, snapshot).catch(() => undefined);
    const problem = outside ? await withMissingFile(cause, page, outside.door) : cause;
    const explained = async (): Promise<Reply> => {
      const path = decodeLoosely(splitPath(page.uri)[0]);
      const patterns = problem.status === 404 ? await nearestPatterns(path, site, snapshot) : [];
      const home = basePathOf(base);
      return faultReply({ url: urlPath(page.uri, base), problem, route, patterns, home, context: site.context }, reads);
    };
    if (answer.kind !== 'content' || answer.status < 400) return explained();
    const { status, type, body } = answer;
    return { status, type, body, version: bodyDigest(body), headers, reads, fault: { problem, route }, explained };
  }

  /** The group whose rules name the links of a page that is asked for by its original URI. */
  private groupOf(uri: string): Group {
    const { groups } = this.settings;
    const group =
      groups.find(({ starts }) => starts.includes(uri)) ??
      groups.find(({ prefix, followLinks }) => followLinks && uri.startsWith(prefix));
    return group ?? { starts: [], followLinks: false, confirmExtensions: true, prefix: '', dest: '*' };
  }
}

/** `query` is empty, or starts with its `?`. */
function withQuery(uri: string, query: string): string {
  return uri + (uri.includes('?') ? query.replace('?', '&') : query);
}

function isFolder(path: string): boolean {
  return path === '' || path.endsWith('/');
}

function redirection(status: number, location: string, reads: Dependency, href = location): Reply {
  const headers = [['location', location.replace(/[^\x21-\x7e]+/g, encodeURIComponent)]] as const;
  return { status, type: HTML, body: forwardingPage(href), version: digest(location), headers, reads };
}
