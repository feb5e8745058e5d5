import type { Request } from '../../pipeline/request.js';

type Session = Map<string, unknown>;

/** The attributes of the visitor's session, if there is one. A build has none until a component opens it. */
export function sessionOf(request: Request): Session | undefined {
  const session = request.attributes().get('session');
  return session instanceof Map ? session : undefined;
}

export function openSession(request: Request): Session {
  const session = sessionOf(request) ?? new Map<string, unknown>();
  request.attributes().set('session', session);
  return session;
}

export function cookieOf(request: Request, name: string): string | undefined {
  const cookies = request.header('cookie')?.split(/\s*;\s*/);
  const value = cookies?.find((cookie) => cookie.startsWith(`${name}=`))?.slice(name.length + 1);
  return value?.replace(/^"(.*)"$/, '$1');
}

/** An attribute's value as the sitemap sees it. */
export function attributeText(value: unknown): string | undefined {
  return value === undefined || value === null ? undefined : String(value);
}

/** The path of the page being built, as a browser would send it. */
export function requestUri(request: Pick<Request, 'pagePath'>): string {
  return `/${encodeURI(request.pagePath()).replace(/[#?]/g, encodeURIComponent)}`;
}
