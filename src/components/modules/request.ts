import { compileJXPath } from '../../jxpath/index.js';
import { defineModule } from '../../pipeline/component.js';
import type { Request } from '../../pipeline/request.js';
import { acceptedLocales, localeName } from '../request/locale.js';
import { attributeText, requestUri, sessionOf } from '../request/state.js';

export default defineModule({
  summary:
    'Gives a property of the request, or an XPath over them: `sitemapURI`, `sitemapURIPrefix`, `requestURI`, ' +
    '`servletPath`, `contextPath`, `queryString`, `method`, `scheme`, `serverName`, `serverPort`, `locale`, ' +
    '`parameters/NAME` and `attributes/NAME`. A build’s server is `localhost`, and its context path is empty.',
  get: (key, { request }) => attributeText(compileJXPath(key).get(servletRequest(request))),
});

/** The getters of a servlet's request. Each asks only when it is called, so a page depends on no more than it uses. */
function servletRequest(request: Request): object {
  const host = (): string => request.header('host') ?? 'localhost';
  return {
    sitemapURI: request.path,
    sitemapURIPrefix: request.prefix,
    sitemapPath: request.prefix,
    contextPath: '',
    scheme: 'http',
    secure: false,
    protocol: 'HTTP/1.1',
    characterEncoding: 'UTF-8',
    getRequestURI: () => requestUri(request),
    getServletPath: () => `/${request.pagePath()}`,
    getQueryString: () => request.query() || undefined,
    getMethod: () => request.method(),
    getServerName: () => host().replace(/:\d+$/, ''),
    getServerPort: () => /:(\d+)$/.exec(host())?.[1] ?? '80',
    getContentType: () => request.header('content-type'),
    getHeader: (name: unknown) => request.header(String(name)),
    getParameter: (name: unknown) => request.param(String(name)),
    getParameters: () => new Map(request.params().toReversed()),
    getAttributes: () => request.attributes(),
    getSession: () => sessionOf(request) && { attributes: sessionOf(request) },
    getLocale() {
      const [locale] = acceptedLocales(request);
      return { ...locale, toString: () => localeName(locale) };
    },
  };
}
