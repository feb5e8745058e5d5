import { SiteError } from '../diagnostic/site-error.js';
import { admitVisitor } from '../pipeline/visitor.js';
import type { Answer } from '../sitemap/respond.js';
import { bodyDigest } from '../source/body.js';
import { formOf, NO_FORM, type Form } from './form.js';
import type { Rendered } from './pages.js';
import { isFromOwnPage, writeRefusal } from './permission.js';
import type { Preview } from './preview.js';
import type { Reply } from './reply.js';
import { Sessions } from './sessions.js';

/** Answers what depends on who asks: a form's POST, a flow's page, a page that shows a session. */
export class Visits {
  private readonly sessions = new Sessions();
  private lastPost: Promise<unknown> = Promise.resolve();

  constructor(private readonly write: boolean) {}

  /** The reply to a GET: the visitor's own where that differs from what a build makes. */
  async get(request: Request, url: string, preview: Preview, onLate?: () => void): Promise<Reply> {
    const uri = preview.uriFor(url);
    const own = await this.personal(request, uri, preview);
    if (own) return own;
    const reply = await preview.get(url, onLate);
    // Looking for a file's page may have shown that another URI makes it.
    const maker = preview.uriFor(url);
    return (maker !== uri && (await this.personal(request, maker, preview))) || reply;
  }

  async post(request: Request, url: string, preview: Preview): Promise<Reply> {
    const form = await formOf(request, preview.settings.site.limits);
    if (isFromOwnPage(request) === false) throw new SiteError('this form is from another site', { status: 403 });
    const uri = preview.uriFor(url);
    if (uri === undefined) return preview.get(url);
    // One at a time, so that no write falls between another's look at a source and its change.
    const rendering = this.lastPost.then(() => this.render(request, uri, form, preview));
    this.lastPost = rendering.catch(() => {});
    const reply = await replyFor(await rendering, preview);
    return reply.status === 302 ? { ...reply, status: 303 } : reply;
  }

  private async personal(request: Request, uri: string | undefined, preview: Preview): Promise<Reply | undefined> {
    if (uri === undefined) return undefined;
    const built = await preview.pages.get(uri, preview.site.snapshot());
    if (!built.isPersonal) return undefined;
    const own = await this.render(request, uri, NO_FORM, preview);
    const isExpired = own.answer.kind !== 'redirect' && own.answer.problem?.limit === 'continuation-time';
    const isSame = summary(own.answer) === summary(built.answer) && String(own.headers) === String(built.headers);
    return isSame && !isExpired ? undefined : replyFor(own, preview);
  }

  private async render(request: Request, uri: string, { fields, uploads }: Form, preview: Preview): Promise<Rendered> {
    const { limits, headers } = preview.settings.site;
    const snapshot = preview.site.snapshot();
    const known = this.sessions.find(request, limits);
    const attributes = new Map<string, unknown>(known && [['session', known]]);
    const refusal = writeRefusal(request, this.write);
    admitVisitor(attributes, { server: this, uploads, refusal, changed: () => snapshot.renew() });
    const cookie = request.headers.get('cookie');
    const method = request.method === 'POST' ? 'POST' : 'GET';
    const rendered = await preview.pages.render(
      { uri, method, headers: cookie === null ? headers : { ...headers, cookie }, form: fields, attributes },
      snapshot,
    );
    const session = attributes.get('session');
    if (session !== known) known?.clear();
    if (session === known || !(session instanceof Map) || session.size === 0) return rendered;
    return {
      ...rendered,
      headers: [...rendered.headers, ['set-cookie', this.sessions.keep(request, session, limits)]],
    };
  }
}

function summary(answer: Answer): string {
  if (answer.kind === 'content') return `${answer.status} ${bodyDigest(answer.body)}`;
  return answer.kind === 'redirect' ? answer.uri : answer.problem.message;
}

/** A visitor's page keeps its links as they are written: no build would name the pages that they lead to. */
async function replyFor(rendered: Rendered, preview: Preview): Promise<Reply> {
  const { answer, headers, page } = rendered;
  const reply: Reply =
    answer.kind === 'content' && page.result.kind === 'content'
      ? {
          status: answer.status,
          type: answer.type,
          body: answer.body,
          version: bodyDigest(answer.body),
          headers,
          reads: page.reads,
          warnings: page.warnings,
        }
      : await preview.replyFor(rendered, preview.site.snapshot());
  // Inside another site's frame, a form could be sent by a click that was meant for something else.
  const all = [...new Set([...headers, ...reply.headers]), ['x-frame-options', 'SAMEORIGIN'] as const];
  return { ...reply, headers: all, isPersonal: true };
}
