import { isFollowed } from '../build/crawl.js';
import { forwardingPage } from '../build/forwarding-page.js';
import { Layout, type Output } from '../build/layout.js';
import { siteUri } from '../links/target.js';
import { outputBody } from '../build/output-body.js';
import { linksOf, type Page } from '../build/page.js';
import type { Group, Settings } from '../build/settings.js';
import type { Problem } from '../diagnostic/site-error.js';
import { Site } from '../site/site.js';
import type { Dependency } from '../source/dependency.js';
import { digest } from '../source/digest.js';
import type { Snapshot } from '../source/snapshot.js';
import { decodeLoosely, splitPath } from '../source/uri.js';
import { basePathOf, belowBase, urlPath } from './base-path.js';
import { faultReply, HTML } from './error-page.js';
import { guessUris } from './guesses.js';
import { LinkTargets } from './link-targets.js';
import { nearestPatterns } from './nearest-patterns.js';
import { Pages, type Rendered } from './pages.js';
import type { Reply } from './reply.js';
import { Survey, type Origin } from './survey.js';

/** What browsers ask of every server. It is not worth a crawl to learn that the site has none. */
const UNBIDDEN = /^(favicon\.ico|apple-touch-icon[^/]*|\.well-known\/appspecific\/.*)$/;

/** A page that a group would write, with the files that it gives. */
interface Laid {
  readonly rendered: Rendered;
  readonly group: Group;
  readonly outputs: readonly Output[];
}

/** One request on its way: what it sees, and the pages that it has tried. */
interface Search {
  readonly snapshot: Snapshot;
  readonly reads: Dependency[];
  readonly tried: Rendered[];
}

/** Answers for a site as its built folder would, and for its original URIs too, with no build. */
export class Preview {
  readonly site: Site;
  readonly pages: Pages;
  private readonly targets: LinkTargets;
  private readonly survey: Survey;
  /** The origins of files, as links and crawls have shown them. Each is checked before it is believed. */
  private readonly origins = new Map<string, Origin>();

  constructor(
    readonly settings: Settings,
    signal: AbortSignal,
  ) {
    this.site = new Site(settings.site);
    this.pages = new Pages(this.site, settings.base);
    this.targets = new LinkTargets(this.pages, settings.defaultFilename);
    this.survey = new Survey(this.pages, settings, signal);
  }

  /** The reply to a GET of a URL's path and query. */
  async get(url: string): Promise<Reply> {
    const { base } = this.settings;
    const uri = belowBase(url, base);
    if (uri !== undefined) return this.find(uri, { snapshot: this.site.snapshot(), reads: [], tried: [] });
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
    const file = decodeLoosely(path) + (path === '' || path.endsWith('/') ? this.settings.defaultFilename : '');
    const maker = uri === undefined ? undefined : this.origins.get(file)?.uri;
    return maker === undefined ? uri : maker + (maker.includes('?') ? query.replace('?', '&') : query);
  }

  /** The reply for a page under its original URI, with its links as a build would write them. */
  async replyFor(rendered: Rendered, snapshot: Snapshot): Promise<Reply> {
    return this.own(rendered, { snapshot, reads: [rendered.page.reads], tried: [] });
  }

  private async find(uri: string, search: Search): Promise<Reply> {
    const { defaultFilename, base } = this.settings;
    const [path, query] = splitPath(uri);
    const direct = await this.try(uri, search);
    if (direct.page.result.kind === 'redirect' || (query !== '' && !isAbsent(direct))) return this.own(direct, search);

    const isFolder = path === '' || path.endsWith('/');
    const file = decodeLoosely(path) + (isFolder ? defaultFilename : '');
    const known = async (): Promise<Reply | undefined> => {
      const laid = await this.makerOf(file, search);
      if (laid?.rendered.isPersonal) this.origins.set(file, { uri: laid.rendered.page.uri, group: laid.group });
      if (laid) return this.written(laid, file, query, search);
      if (direct.page.result.kind === 'content') return this.own(direct, search);
      const isMisspeltFolder =
        !isFolder && (await this.makerOf(`${file}/${defaultFilename}`, { ...search, tried: [] }));
      return isMisspeltFolder ? redirection(301, urlPath(`${path}/${query}`, base), search.reads) : undefined;
    };
    let reply = await known();
    if (!reply && search.tried.every(isAbsent) && !UNBIDDEN.test(file)) {
      await this.crawl(search);
      reply = await known();
    }
    const failed = search.tried.filter(({ page }) => page.result.kind === 'failure');
    const telling = failed.find((one) => !isAbsent(one)) ?? failed.find(({ page }) => page.pattern !== undefined);
    return reply ?? this.own(telling ?? direct, search);
  }

  /** The page that a build would write to a file, among those that can be named without a crawl. */
  private async makerOf(file: string, search: Search): Promise<Laid | undefined> {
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
    const contents = claims
      .map((laid) => outputAt(laid, file))
      .map((one) => (one && 'content' in one ? one.content.body.digest : one?.key));
    // An underscore in a query may stand for a slash.
    const isVague = claims.some(({ rendered }) => /\?.*_/.test(rendered.page.uri));
    if (new Set(contents).size <= 1 && !isVague) return claims[0];
    // Only the links of the whole site tell which URI a build would reach.
    await this.crawl({ ...search, reads: [] });
    return (await remembered()) ?? claims[0];
  }

  private async try(uri: string, { snapshot, reads, tried }: Search): Promise<Rendered> {
    const rendered = tried.find(({ page }) => page.uri === uri) ?? (await this.pages.get(uri, snapshot));
    reads.push(rendered.page.reads);
    tried.push(rendered);
    return rendered;
  }

  private async crawl(search: Search): Promise<void> {
    const { origins, reads } = await this.survey.take();
    for (const [file, origin] of origins) this.origins.set(file, origin);
    search.reads.push(reads);
  }

  /** Lays out a page with just those others that decide its bytes: its links that may be renamed, and its redirects. */
  private async lay(rendered: Rendered, group: Group, { snapshot, reads }: Search): Promise<Laid> {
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
    const all = new Layout({ group, starts: [page.uri], pages, stops: [] }, settings.defaultFilename).outputs();
    const makerOf = (output: Output): string => ('madeBy' in output ? output.madeBy : output.uri);
    for (const output of all) {
      // A page's own name says nothing: it may have been a guess, and nothing may link to it.
      const isNews = output.uri !== page.uri && output.file !== makerOf(output) && !this.origins.has(output.file);
      if (isNews) this.origins.set(output.file, { uri: makerOf(output), group });
    }
    return { rendered, group, outputs: all.filter((output) => makerOf(output) === page.uri) };
  }

  /** The reply for a file of the built folder. A query goes to the page that makes it, as `?cocoon-view=` must. */
  private async written(laid: Laid, file: string, query: string, search: Search): Promise<Reply> {
    const { uri } = laid.rendered.page;
    const output = outputAt(laid, file);
    const asked =
      query !== '' && output?.uri === uri && siteUri(uri + (uri.includes('?') ? query.replace('?', '&') : query));
    if (asked && 'content' in output) return this.own(await this.try(asked, search), search, laid.group);
    return this.content(laid.rendered, output, search);
  }

  private async own(rendered: Rendered, search: Search, group = this.groupOf(rendered.page.uri)): Promise<Reply> {
    const { page, answer, headers } = rendered;
    const { result } = page;
    if (result.kind === 'failure') return this.failure(rendered, result.problem, search);
    const { outputs } = await this.lay(rendered, group, search);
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
    if (!('content' in output))
      return { status: 200, type: HTML, body, version: digest(body as Uint8Array), headers: [], reads };
    const reply = { type: output.content.type, body, version: output.key, reads };
    const isOwn = output.uri === page.uri && answer.kind === 'content';
    return isOwn ? { ...reply, status: answer.status, headers } : { ...reply, status: 200, headers: [] };
  }

  private async failure(
    { page, answer, headers, route }: Rendered,
    problem: Problem,
    { snapshot, reads }: Search,
  ): Promise<Reply> {
    const { site } = this;
    const { base } = this.settings;
    const explained = async (): Promise<Reply> => {
      const path = decodeLoosely(splitPath(page.uri)[0]);
      const patterns = problem.status === 404 ? await nearestPatterns(path, site, snapshot) : [];
      const home = basePathOf(base);
      return faultReply({ url: urlPath(page.uri, base), problem, route, patterns, home, context: site.context }, reads);
    };
    if (answer.kind !== 'content' || answer.status < 400) return explained();
    const { status, type, body } = answer;
    const version = body instanceof Uint8Array ? digest(body) : body.digest;
    return { status, type, body, version, headers, reads, fault: { problem, route }, explained };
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

function outputAt({ outputs }: Laid, file: string): Output | undefined {
  return outputs.find((output) => output.file === file);
}

function isAbsent({ page: { result } }: Rendered): boolean {
  return result.kind === 'failure' && result.problem.status === 404;
}

function redirection(status: number, location: string, reads: Dependency, href = location): Reply {
  const headers = [['location', location.replace(/[^\x21-\x7e]+/g, encodeURIComponent)]] as const;
  return { status, type: HTML, body: forwardingPage(href), version: digest(location), headers, reads };
}
