import type { Problem } from '../diagnostic/site-error.js';

/** Whether a request comes from one of the server's own pages, as far as a browser says. No page can set these headers. */
export function isFromOwnPage({ headers, url }: Request): boolean | undefined {
  const site = headers.get('sec-fetch-site');
  const origin = headers.get('origin');
  const isOwnOrigin = origin === new URL(url).origin;
  // A page that hides its referrer has the origin "null".
  if (site !== null) return site === 'same-origin' && (isOwnOrigin || (origin ?? 'null') === 'null');
  return origin === null ? undefined : isOwnOrigin;
}

/** Why a request may not change sources, unless it may. */
export function writeRefusal(request: Request, write: boolean): Problem | undefined {
  if (request.method !== 'POST') {
    return { status: 403, message: 'only a POST may change a source', hint: 'give the form method="post"' };
  }
  if (!write) {
    return { status: 403, message: 'this server does not change sources', hint: 'start it as "cocoon serve --write"' };
  }
  if (isFromOwnPage(request)) return undefined;
  return { status: 403, message: "only a form on one of this server's own pages may change a source" };
}
