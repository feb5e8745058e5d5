import { defineModule } from '../../pipeline/component.js';
import type { Request } from '../../pipeline/request.js';
import { acceptedLocales, localeName } from '../request/locale.js';
import { requestUri } from '../request/state.js';

const hostOf = (request: Request): string => request.header('host') ?? 'localhost';

const PROPERTIES = new Map<string, (request: Request) => string | undefined>(
  Object.entries({
    sitemapURI: (request) => request.path,
    sitemapURIPrefix: (request) => request.prefix,
    sitemapPath: (request) => request.prefix,
    requestURI: requestUri,
    requestURL: (request) => `http://${hostOf(request)}${requestUri(request)}`,
    servletPath: (request) => `/${request.pagePath()}`,
    contextPath: () => '',
    queryString: (request) => request.query() || undefined,
    method: (request) => request.method(),
    scheme: () => 'http',
    secure: () => 'false',
    protocol: () => 'HTTP/1.1',
    serverName: (request) => hostOf(request).replace(/:\d+$/, ''),
    serverPort: (request) => /:(\d+)$/.exec(hostOf(request))?.[1] ?? '80',
    remoteAddr: () => '127.0.0.1',
    remoteHost: () => 'localhost',
    characterEncoding: () => 'UTF-8',
    contentType: (request) => request.header('content-type'),
    locale: (request) => localeName(acceptedLocales(request)[0]),
    'locale/language': (request) => acceptedLocales(request)[0].language,
    'locale/country': (request) => acceptedLocales(request)[0].country,
  } satisfies Record<string, (request: Request) => string | undefined>),
);

export default defineModule({
  summary: `Gives a property of the request: ${[...PROPERTIES.keys()].map((name) => `\`${name}\``).join(', ')}.`,
  get: (key, { request }) => PROPERTIES.get(key)?.(request),
});
