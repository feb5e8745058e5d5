import type { Request } from '../../pipeline/request.js';
import { acceptedLocales, localeName } from './locale.js';
import { requestUri } from './state.js';

/** The getters of a servlet's request. Each asks only when it is called, so a page depends on no more than it uses. */
export function servletRequest(request: Omit<Request, 'attributes'>): object {
  const host = (): string => request.header('host') ?? 'localhost';
  return {
    getSitemapURI: () => request.path,
    getSitemapURIPrefix: () => request.prefix,
    getSitemapPath: () => request.prefix,
    getContextPath: () => '',
    getScheme: () => 'http',
    isSecure: () => false,
    getProtocol: () => 'HTTP/1.1',
    getCharacterEncoding: () => 'UTF-8',
    getRequestURI: () => requestUri(request),
    getServletPath: () => `/${request.pagePath()}`,
    getQueryString: () => request.query() || null,
    getMethod: () => request.method(),
    getServerName: () => host().replace(/:\d+$/, ''),
    getServerPort: () => /:(\d+)$/.exec(host())?.[1] ?? '80',
    getContentType: () => request.header('content-type'),
    getHeader: (name: unknown) => request.header(String(name)) ?? null,
    getParameter: (name: unknown) => request.param(String(name)) ?? null,
    getParameters: () => new Map(request.params().toReversed()),
    getLocale() {
      const [locale] = acceptedLocales(request);
      return { ...locale, toString: () => localeName(locale) };
    },
  };
}
