import { problemOf, SiteError, type Problem } from '../diagnostic/site-error.js';
import { detached } from '../format/detached.js';
import { essence, isHtml, type MimeTable } from '../pipeline/mime-table.js';
import type { Ran } from '../pipeline/plan.js';
import type { Site, SiteResponse } from '../site/site.js';
import { showTemplate } from '../sitemap/template.js';
import { bodyBytes } from '../source/body.js';
import type { Snapshot } from '../source/snapshot.js';
import type { Opened } from '../source/sources.js';
import { decodeLoosely } from '../source/uri.js';
import { holdsLinks, rewriteLinks, scanLinks, type PageLinks } from '../links/scan.js';
import { composedLink, linkResolver, mayBeDecomposed, siteBaseFor } from '../links/target.js';
import { treeLinks } from '../links/tree.js';
import { bufferOf } from '../xml/charset.js';
import type { Packs } from './packs.js';
import { hasFragment, type Content, type Page } from './page.js';
import { WriteError } from './writing.js';

type Links = Pick<Content, 'links' | 'fragments' | 'anchors' | 'linkWarnings' | 'assumedBase'>;

const NO_LINKS: Links = { links: [] };

/** Whether a response's links count. Of what a reader serves, only what a browser would show does. */
function showsLinks(type: string | undefined, isRead: boolean): type is string {
  if (type === undefined || !holdsLinks(type)) return false;
  return !isRead || isHtml(type) || ['image/svg+xml', 'text/css'].includes(essence(type));
}

/** Turns URIs into pages, in one thread. */
export class Renderer {
  /** Thousands of pages link to the same few URIs, and share one string for each. */
  private readonly uris = new Map<string, string>();
  /** The context as it shows in a path or a URI. */
  private readonly contextMarks: readonly Buffer[];

  constructor(
    private readonly site: Site,
    private readonly snapshot: Snapshot,
    private readonly packs: Pick<Packs, 'add'>,
    private readonly base: string | undefined,
  ) {
    const marks = new Set([site.options.context, new URL(site.context).pathname.slice(0, -1)]);
    this.contextMarks = [...marks].map((mark) => Buffer.from(mark));
  }

  async render(uri: string): Promise<Page> {
    return this.pageOf(uri, await this.site.respond({ uri }, this.snapshot));
  }

  pageOf(uri: string, response: SiteResponse): Page {
    const { answer, match, trace, queryRead } = response;
    const page = {
      uri,
      queryRead,
      reads: trace.reads,
      pattern: match && showTemplate(match.pattern),
      matchedAt: match?.location,
      warnings: trace.warnings.length > 0 ? trace.warnings : undefined,
      result: undefined,
      extras: undefined,
    };
    const bodies = answer.kind === 'content' ? [answer, ...trace.files] : [];
    if (bodies.some(({ body }) => this.showsContext(body))) {
      // A page that tells its folder, as with base-uri(), is not the same in a checkout elsewhere.
      page.reads = [page.reads, this.snapshot.look('setting', 'context')];
    }
    try {
      return { ...page, ...this.outcome(uri, response) };
    } catch (error) {
      if (error instanceof WriteError) throw error;
      const reads = error instanceof SiteError ? page.reads : this.snapshot.look('setting', 'moment');
      return { ...page, reads, result: { kind: 'failure', problem: problemOf(error) } };
    }
  }

  private outcome(uri: string, { answer, trace, match }: SiteResponse): Pick<Page, 'result' | 'extras'> {
    const resolve = (link: string, what: string): ReturnType<ReturnType<typeof linkResolver>> => {
      const target = linkResolver(uri, undefined, this.base)(link);
      if (target.kind === 'site' || (target.kind === 'external' && what === 'redirect')) return target;
      throw new SiteError(`the ${what} "${link}" is outside the site`, { location: match?.location });
    };
    if (answer.kind === 'failure') return { result: answer };
    if (answer.kind === 'redirect') {
      const target = resolve(answer.uri, 'redirect');
      const to = target.kind === 'site' ? { uri: target.uri, fragment: target.fragment } : { url: answer.uri };
      return { result: { kind: 'redirect', ...to } };
    }
    if (answer.status >= 400 && answer.problem) return { result: { kind: 'failure', problem: answer.problem } };
    const extras = trace.files.flatMap((file) => {
      const target = resolve(file.href, 'added file');
      return target.kind === 'site'
        ? { uri: target.uri, content: this.content(target.uri, file, false, answer.mime) }
        : [];
    });
    return {
      result: this.content(uri, answer, answer.isRead, answer.mime),
      extras: extras.length > 0 ? extras : undefined,
    };
  }

  private content(uri: string, { body, type, html }: Ran, isRead: boolean, { entries }: MimeTable): Content {
    const fits = body instanceof Uint8Array || body.size <= this.site.options.limits['source-size'];
    let links = NO_LINKS;
    if (fits && showsLinks(type, isRead)) {
      const bytes = bodyBytes(body);
      const found = (html && essence(type) === 'text/html' && treeLinks(html)) || scanLinks(bytes, type);
      links = this.links(uri, found);
      // Files are written under composed names, and a static host would not find one by macOS's decomposed name.
      const composed = (link: string): string | undefined => {
        const other = composedLink(link);
        return other !== undefined &&
          linkResolver(uri, found.base, siteBaseFor(uri, found.base, this.base))(link).kind === 'site'
          ? other
          : undefined;
      };
      if (mayBeDecomposed(found.links.join('')) && found.links.some(composed))
        body = rewriteLinks(bytes, type, composed);
    }
    const mimeEntries = entries.length > 0 ? entries : undefined;
    const { anchors, fragments, linkWarnings, assumedBase } = links;
    const stored = body instanceof Uint8Array ? this.packs.add(body) : body;
    return {
      kind: 'content',
      type,
      body: stored,
      links: links.links,
      anchors,
      fragments,
      linkWarnings,
      assumedBase,
      mimeEntries,
    };
  }

  private links(uri: string, found: PageLinks): Links {
    const base = siteBaseFor(uri, found.base, this.base);
    const assumedBase = base === this.base ? undefined : base;
    const resolve = linkResolver(uri, found.base, base);
    let anchors = found.anchors && ['', ...found.anchors, ''].join('\n');
    const own = found.anchors && new Set(found.anchors);
    // The html serializer writes `<a name="é">` with percent escapes, and a browser finds it by either spelling.
    if (anchors?.includes('%')) {
      anchors += decodeLoosely(anchors);
      for (const anchor of anchors.split('\n')) own?.add(anchor);
    }
    const links = new Set<string>();
    const fragments: [string, string][] = [];
    const warnings: Problem[] = [];
    for (const link of found.links) {
      const target = resolve(link);
      if (target.kind === 'outside') warnings.push({ message: `the link "${link}" climbs above the root of the site` });
      if (target.kind !== 'site') continue;
      const { fragment } = target;
      const isOwn = target.uri === uri;
      if (isOwn && fragment !== '' && !own?.has(fragment) && !hasFragment(own, fragment)) {
        warnings.push(missingFragment(uri, fragment));
      }
      if (isOwn && link.startsWith('#')) continue;
      let shared = this.uris.get(target.uri);
      if (shared === undefined) this.uris.set((shared = detached(target.uri)), shared);
      links.add(shared);
      if (!isOwn && fragment !== '') fragments.push([shared, detached(fragment)]);
    }
    return {
      links: [...links],
      anchors,
      fragments: fragments.length > 0 ? fragments : undefined,
      linkWarnings: warnings.length > 0 ? warnings : undefined,
      assumedBase,
    };
  }

  private showsContext(body: Opened['body']): boolean {
    if (!(body instanceof Uint8Array)) return false;
    const bytes = bufferOf(body);
    return this.contextMarks.some((mark) => bytes.includes(mark));
  }
}

export function missingFragment(uri: string, fragment: string): Problem {
  return { message: `a link leads to "#${fragment}", but "${uri || '/'}" has no such id` };
}
