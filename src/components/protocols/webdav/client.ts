import type { FileStat, WebDAVClient } from 'webdav';
import { delayOf } from '../../../diagnostic/runaway.js';
import { errorCode, SiteError } from '../../../diagnostic/site-error.js';
import { pastLimit, type Limits } from '../../../diagnostic/limits.js';
import type { Context } from '../../../pipeline/component.js';
import { optionalPackage } from '../../../pipeline/optional-package.js';
import { decodeLoosely } from '../../../source/uri.js';
import { allowedUrl, bodyOf } from '../remote/download.js';

const MOST_REDIRECTS = 5;

/** The limits of each operation, by its signal, which is all that the client hands on to `fetch`. */
const limitsBySignal = new WeakMap<AbortSignal, Limits>();

/** In place of the client's own, which would follow a redirect to any host and read a body of any size. */
async function confinedFetch(first: string, options: RequestInit & { signal: AbortSignal }): Promise<Response> {
  let url = new URL(first);
  for (let redirects = 0; ; redirects++) {
    const response = await fetch(url, { ...options, redirect: 'manual' });
    const { status, headers } = response;
    const body = await bodyOf(response, limitsBySignal.get(options.signal) as Limits);
    const location = status >= 300 && status < 400 ? headers.get('location') : null;
    if (location === null) return new Response(body.length > 0 ? body : null, { status, headers });
    const target = new URL(location, url);
    if (target.origin !== url.origin || redirects === MOST_REDIRECTS) {
      throw new SiteError(`the server of "${first}" redirects to ${target.origin}, which is not followed`, {
        status: 502,
      });
    }
    url = target;
  }
}

const loadWebdav = optionalPackage('webdav', 'a webdav: source', async () => {
  const webdav = await import('webdav');
  webdav
    .getPatcher()
    .patch('fetch', (url, options) => confinedFetch(...([url, options] as Parameters<typeof confinedFetch>)));
  return webdav;
});

/** One resource on a WebDAV server. */
export interface Resource {
  readonly client: WebDAVClient;
  readonly path: string;
  readonly options: { readonly signal: AbortSignal };
}

export function statusOf(error: unknown): number | undefined {
  const { status } = Object(error) as { status?: unknown };
  return typeof status === 'number' ? status : undefined;
}

/** Works on a `webdav:` or `webdavs:` URI of an allowed origin. A failure is put in our words, which hold no credentials. */
export async function withResource<T>(
  uri: string,
  context: Context,
  work: (resource: Resource) => Promise<T>,
): Promise<T> {
  const { sources, site } = context;
  // Nothing on disk tells when the server's answer changes.
  sources.volatile();
  if (/^[^/]*\/\/[^/]*@/.test(uri)) {
    throw new SiteError('a webdav: URI may not hold a user name or password', { hint: CREDENTIALS });
  }
  const url = allowedUrl(uri.replace(/^webdav/i, 'http'), site.origins);
  const { createClient, AuthType } = await loadWebdav(sources);
  const { COCOON_WEBDAV_USER: username, COCOON_WEBDAV_PASSWORD: password } = process.env;
  const client = createClient(url.origin, username ? { username, password, authType: AuthType.Auto } : {});
  const signal = AbortSignal.timeout(delayOf(sources.limits['fetch-time']));
  limitsBySignal.set(signal, sources.limits);
  try {
    return await work({ client, path: decodeLoosely(url.pathname), options: { signal } });
  } catch (error) {
    if (error instanceof SiteError) throw error;
    if (signal.aborted) throw pastLimit(`the server of "${uri}" is too slow`, 'fetch-time', sources.limits);
    const status = statusOf(error);
    const cause = status
      ? `the server answers ${status}`
      : (errorCode((error as Error).cause) ?? 'no WebDAV answer came');
    throw new SiteError(`cannot use "${uri}": ${cause}`, {
      status: 502,
      hint: status === 401 ? CREDENTIALS : undefined,
    });
  }
}

const CREDENTIALS = 'set COCOON_WEBDAV_USER and COCOON_WEBDAV_PASSWORD in the environment';

export async function statOf({ client, path, options }: Resource): Promise<FileStat | undefined> {
  try {
    return (await client.stat(path, options)) as FileStat;
  } catch (error) {
    if (statusOf(error) === 404) return undefined;
    throw error;
  }
}

export async function contentOf({
  client,
  path,
  options,
}: Resource): Promise<{ body: Uint8Array; tag: string | null }> {
  const response = await client.customRequest(path, { method: 'GET', ...options });
  return { body: new Uint8Array(await response.arrayBuffer()), tag: response.headers.get('etag') };
}

export function modifiedOf({ lastmod }: FileStat): number {
  return Date.parse(lastmod) || 0;
}
