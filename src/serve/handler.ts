import type { Options } from '../build/options.js';
import type { Finding } from '../build/report.js';
import { problemOf } from '../diagnostic/site-error.js';
import { folderUri } from '../source/uri.js';
import { LiveSettings } from '../watch/live-settings.js';
import { faultReply } from './error-page.js';
import { plainResponse, responseTo } from './http.js';
import { isNavigation, LiveReload } from './live-reload.js';
import { Preview } from './preview.js';
import type { Reply } from './reply.js';
import { Visits } from './visits.js';

export interface HandlerOptions extends Options {
  /** Watch the sources, and reload the pages that browsers have open. Default: no. */
  readonly liveReload?: boolean;
  /** Look for changes at intervals, where the system does not report them. */
  readonly poll?: boolean;
  /** Let forms on the site's own pages change its sources. Default: no. */
  readonly write?: boolean;
}

export interface ServeHooks {
  /** A request failed. */
  readonly onProblem?: (finding: Finding) => void;
  /** A page that was sent has a warning, or the sources cannot be watched. */
  readonly onWarning?: (finding: Finding) => void;
}

/** Answers web requests from a site. It never rejects, and does not look at the request's host. */
export interface Handler {
  (request: Request): Promise<Response>;
  /** Stops any watching and crawling. */
  close(): Promise<void>;
}

/** Makes a handler that runs a site's pipelines on request. It throws a `SiteError` if the settings cannot be used. */
export function createHandler(options: HandlerOptions = {}, { onProblem, onWarning }: ServeHooks = {}): Handler {
  const settings = new LiveSettings(options);
  const closing = new AbortController();
  let preview = new Preview(settings.last, closing.signal);

  /** Runs `answer` on the site as its settings now are, and explains whatever that throws. */
  const replyTo = async (url: string, answer: (current: Preview) => Promise<Reply>): Promise<Reply> => {
    try {
      if (settings.current() !== preview.settings) preview = new Preview(settings.last, closing.signal);
      return await answer(preview);
    } catch (error) {
      const context = folderUri(settings.last.site.context);
      return faultReply({ url, problem: problemOf(error), route: [], context }, []);
    }
  };
  const get = (url: string, onLate: () => void): Promise<Reply> => replyTo(url, (current) => current.get(url, onLate));
  const live = options.liveReload
    ? new LiveReload({ get, preview: () => preview, poll: options.poll ?? false, onWarning })
    : undefined;

  const visits = new Visits(options.write ?? false);

  const handle = async (request: Request): Promise<Response> => {
    const own = await live?.answer(request);
    if (own) return own;
    if (!['GET', 'HEAD', 'POST'].includes(request.method)) {
      return plainResponse(405, `This server does not take ${request.method} requests.`, { allow: 'GET, HEAD, POST' });
    }
    const { pathname, search } = new URL(request.url);
    const url = pathname + search;
    const isPost = request.method === 'POST';
    const onLate = isNavigation(request) ? live?.onLate : undefined;
    const reply = await replyTo(url, (current) =>
      isPost ? visits.post(request, url, current) : visits.get(request, url, current, onLate),
    );
    for (const problem of reply.warnings ?? []) onWarning?.({ uri: url.slice(1), problem });
    if (reply.fault) onProblem?.({ uri: url.slice(1), problem: reply.fault.problem });
    return responseTo(request, live && !isPost && !reply.isPersonal ? await live.sent(request, url, reply) : reply);
  };
  const close = async (): Promise<void> => {
    closing.abort();
    await live?.close();
  };
  return Object.assign(handle, { close });
}
