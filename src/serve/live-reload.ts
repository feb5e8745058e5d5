import { pageText } from '../links/page-text.js';
import type { Finding } from '../build/report.js';
import { essence, isHtml } from '../pipeline/mime-table.js';
import { bodyBytes } from '../source/body.js';
import type { Dependency } from '../source/dependency.js';
import { digest } from '../source/digest.js';
import { SourceWatcher } from '../watch/source-watcher.js';
import { plainResponse, responseTo } from './http.js';
import { LIVE_CLIENT } from './live-client.js';
import type { Preview } from './preview.js';
import type { Reply } from './reply.js';
import { sourcesHold } from './sources-hold.js';

/*
 * The server only tells browsers that something changed. Each then sends the URLs that its page loaded, with the
 * versions that it holds, and learns which are stale. So no state is kept for a tab, and one that slept, or outlived
 * the server, catches up in the same way.
 */

const FOLDER = '/.cocoon/';
/** How long the sources must be quiet before browsers are told, and the longest that they are not, in milliseconds. */
const QUIET = 15;
const LONGEST_WAIT = 500;
const MOST_URLS = 5000;
const MOST_ALIKE = 50;
const LONGEST_CHECK = 1_000_000;

/** What was last sent for a URL. */
interface Sent {
  readonly version: string;
  /** What it gave earlier from the same sources, as a page that shows the time does. */
  readonly alike: readonly string[];
  readonly reads: Dependency;
  /** A failure may have a cause that no read shows, so it is tried again after any change. */
  readonly failed: boolean;
  /** How many changes there had been. */
  readonly at: number;
  readonly preview: Preview;
}

export interface LiveSite {
  get(url: string, onLate: () => void): Promise<Reply>;
  /** The site under the settings that the last request found. */
  preview(): Preview;
  readonly poll: boolean;
  readonly onWarning?: (finding: Finding) => void;
}

/** Reloads the pages that a change touches, in the browsers that have them open. */
export class LiveReload {
  private readonly urls = new Map<string, Sent>();
  private readonly listeners = new Set<ReadableStreamDefaultController<Uint8Array>>();
  private watching: { readonly preview: Preview; readonly watcher: SourceWatcher };
  private pending: { readonly timer: NodeJS.Timeout; readonly since: number } | undefined;
  /** The number of changes so far, and what it was after the last one to the settings. */
  private readonly count = { all: 0, settings: 0 };
  private closed = false;

  /** For a reply that was given in a hurry, and has turned out wrong. */
  readonly onLate = (): void => this.announce();

  constructor(private readonly site: LiveSite) {
    this.watching = this.watch(site.preview());
  }

  /** The response to one of the script's own requests, or nothing if the request is the site's. */
  async answer(request: Request): Promise<Response | undefined> {
    switch (`${request.method} ${new URL(request.url).pathname}`) {
      case `GET ${FOLDER}live.js`: {
        const [body, type] = [Buffer.from(LIVE_CLIENT), 'text/javascript'];
        return responseTo(request, { status: 200, type, body, version: digest(body), headers: [], reads: [] });
      }
      case `GET ${FOLDER}changes`:
        return this.changes();
      case `POST ${FOLDER}check`: {
        const held = await heldIn(request);
        return held ? Response.json(await this.check(held)) : plainResponse(400, 'This is not a list of URLs.');
      }
      default:
        return undefined;
    }
  }

  /** Notes a reply, and gives it as it is to be sent: with the script, if a browser is about to show it. */
  async sent(request: Request, url: string, reply: Reply): Promise<Reply> {
    this.note(url, reply);
    const headers = [...reply.headers, ['vary', 'Accept'] as const];
    if (!isNavigation(request)) return { ...reply, headers };
    // An author needs the cause of a failure more than the site's apology for it.
    const shown = reply.status >= 500 && reply.explained ? await reply.explained() : reply;
    const { body, type = '' } = shown;
    if (!isHtml(type)) return { ...reply, headers };
    const script = `<script src="${FOLDER}live.js" data-version="${reply.version}" async="async"></script>`;
    const page = withScript(bodyBytes(body), type, script);
    return { ...shown, headers, body: page, version: `${shown.version}-live` };
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.pending?.timer);
    for (const listener of this.listeners) listener.close();
    this.listeners.clear();
    await this.watching.watcher.close();
  }

  private watch(preview: Preview): LiveReload['watching'] {
    const watcher = new SourceWatcher(preview.settings, this.site.poll, {
      onChange: (path) => {
        this.announce();
        if (path !== undefined && preview.settings.files.includes(path)) this.count.settings = this.count.all;
      },
      onProblem: (problem) => this.site.onWarning?.({ problem }),
    });
    void watcher.ready.then(() => this.announce());
    return { preview, watcher };
  }

  private note(url: string, { version, reads, fault }: Reply): Sent {
    const preview = this.site.preview();
    if (preview !== this.watching.preview && !this.closed) {
      void this.watching.watcher.close();
      this.watching = this.watch(preview);
    }
    this.watching.watcher.cover(reads);
    const before = this.urls.get(url);
    let alike = before?.preview === preview && !before.failed && !fault ? before.alike : undefined;
    if (before && alike && before.version !== version) {
      const isSame = sourcesHold(preview.site.snapshot())(before.reads);
      alike = isSame ? [...alike, before.version].slice(-MOST_ALIKE) : [];
    }
    const sent = { version, alike: alike ?? [], reads, failed: fault !== undefined, at: this.count.all, preview };
    this.urls.delete(url);
    this.urls.set(url, sent);
    for (const oldest of this.urls.keys()) {
      if (this.urls.size <= MOST_URLS) break;
      this.urls.delete(oldest);
    }
    return sent;
  }

  /** Has the browsers check their pages, once the sources are quiet. */
  private announce(): void {
    if (this.closed) return;
    this.count.all++;
    const since = this.pending?.since ?? performance.now();
    if (this.pending && performance.now() - since > LONGEST_WAIT) return;
    clearTimeout(this.pending?.timer);
    const timer = setTimeout(() => {
      this.pending = undefined;
      for (const listener of this.listeners) listener.enqueue(Buffer.from('data: changed\n\n'));
    }, QUIET);
    this.pending = { timer, since };
  }

  private changes(): Response {
    let own: ReadableStreamDefaultController<Uint8Array>;
    const stream = new ReadableStream<Uint8Array>({
      start: (controller) => {
        this.listeners.add((own = controller));
        controller.enqueue(Buffer.from('retry: 500\ndata: open\n\n'));
      },
      cancel: () => void this.listeners.delete(own),
    });
    return new Response(stream, { headers: { 'content-type': 'text/event-stream', 'cache-control': 'no-store' } });
  }

  /** The version of each URL now, and whether the browser holds another. A version that it does not know is empty. */
  private async check(held: readonly Held[]): Promise<{ url: string; version: string; stale: boolean }[]> {
    const hold = sourcesHold(this.site.preview().site.snapshot());
    const holds = ({ reads, failed, at, preview }: Sent): boolean =>
      preview === this.site.preview() && at >= this.count[failed ? 'all' : 'settings'] && hold(reads);
    const verdicts = [];
    for (const [url, given] of held) {
      const before = this.urls.get(url);
      const version = given || before?.version;
      // The browser had it from a POST, or as one visitor's own.
      if (version === undefined) continue;
      const now = before && holds(before) ? before : this.note(url, await this.site.get(url, this.onLate));
      const stale = version !== now.version && !now.alike.includes(version);
      verdicts.push({ url, version: now.version, stale });
      // The first is the page, and all else is loaded again with it.
      if (stale && url === held[0]?.[0]) break;
    }
    return verdicts;
  }
}

/** Whether a browser is about to show the response as a page. */
export function isNavigation(request: Request): boolean {
  return request.headers.get('accept')?.includes('text/html') ?? false;
}

type Held = [url: string, version: string];

async function heldIn(request: Request): Promise<Held[] | undefined> {
  // No page of another site can send this type without asking first.
  const isOwn = essence(request.headers.get('content-type') ?? '') === 'application/json';
  if (!isOwn || !(Number(request.headers.get('content-length') ?? Infinity) <= LONGEST_CHECK)) return undefined;
  const held: unknown = await request.json().catch(() => undefined);
  const isHeld = (one: unknown): one is Held =>
    Array.isArray(one) && typeof one[0] === 'string' && one[0].startsWith('/') && typeof one[1] === 'string';
  return Array.isArray(held) && held.every(isHeld) ? held : undefined;
}

/** A page with a script at the end of its body, in the page's own encoding. */
function withScript(body: Uint8Array, type: string, script: string): Uint8Array {
  const page = pageText(body, type, essence(type) === 'text/html' ? 'html' : 'xml');
  const ends = [...page.units.matchAll(/<\/(?:body|html)\s*>/gi)];
  const end = ends.findLast(([tag]) => /body/i.test(tag)) ?? ends.at(-1);
  // Nothing may follow the root element of an XML page.
  if (!end && essence(type) !== 'text/html') return body;
  const at = end ? end.index * page.bytesPerUnit : body.length;
  return Buffer.concat([body.subarray(0, at), page.encode(script), body.subarray(at)]);
}
