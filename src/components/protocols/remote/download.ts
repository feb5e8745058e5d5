import { setTimeout as pause } from 'node:timers/promises';
import { pastLimit, type Limits } from '../../../diagnostic/limits.js';
import { delayOf } from '../../../diagnostic/runaway.js';
import { errorCode, SiteError } from '../../../diagnostic/site-error.js';

export interface Download {
  readonly body: Uint8Array;
  readonly type?: string;
}

/** A failure that may pass, unlike a refusal. */
export class Unreachable extends Error {
  constructor(
    cause: string,
    readonly hint?: string,
  ) {
    super(cause);
  }
}

/** The milliseconds before each further attempt. */
const PAUSES = [100, 500];
const MOST_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

/** The URL for a reference, without its fragment, provided that its origin may be asked. */
export function allowedUrl(reference: string, origins: readonly string[], redirectedFrom?: URL): URL {
  const what = redirectedFrom ? `"${redirectedFrom.href}" redirects to "${reference}", which` : `"${reference}"`;
  const url = URL.canParse(reference, redirectedFrom?.href) ? new URL(reference, redirectedFrom) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) throw new SiteError(`${what} is not a valid http: or https: URL`);
  if (url.username || url.password) throw new SiteError(`a URL of ${url.origin} holds a user name, which is not sent`);
  if (!origins.includes(url.origin)) {
    throw new SiteError(`${what} is on the network, so it is not read`, {
      status: 403,
      hint: `if the site should read it, pass --allow ${url.origin}`,
    });
  }
  url.hash = '';
  return url;
}

/** What a URL holds, or nothing if the server says that it has no such thing. */
export async function download(url: URL, origins: readonly string[], limits: Limits): Promise<Download | undefined> {
  for (let attempts = 0; ; attempts++) {
    try {
      return await attempt(url, origins, limits);
    } catch (error) {
      if (error instanceof SiteError) throw error;
      if (attempts === PAUSES.length) throw unreachable(error, limits);
      await pause(PAUSES[attempts]);
    }
  }
}

async function attempt(first: URL, origins: readonly string[], limits: Limits): Promise<Download | undefined> {
  const signal = AbortSignal.timeout(delayOf(limits['fetch-time']));
  for (let url = first, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await fetch(url, { signal, redirect: 'manual', headers: { 'user-agent': 'cocoon' } });
    const { ok, status, headers } = response;
    if (ok) return { body: await bodyOf(response, limits), type: headers.get('content-type') ?? undefined };
    await response.body?.cancel();
    const target = REDIRECTS.includes(status) ? headers.get('location') : null;
    if (target !== null) url = allowedUrl(target, origins, url);
    else if (status === 404 || status === 410) return undefined;
    else if (status >= 500 || status === 408 || status === 429) throw new Unreachable(`the server answers ${status}`);
    else throw new SiteError(`cannot fetch "${url.href}": the server answers ${status}`, { status: 502 });
  }
  throw new SiteError(`"${first.href}" redirects more than ${MOST_REDIRECTS} times`, { status: 502 });
}

/** Counts what arrives, since a length that is announced may be false or compressed. */
export async function bodyOf({ body, url }: Response, limits: Limits): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limits['source-size']) throw pastLimit(`"${url}" is too large`, 'source-size', limits);
  }
  return Buffer.concat(chunks);
}

function unreachable(error: unknown, limits: Limits): Unreachable {
  if (error instanceof Unreachable) return error;
  const { name, message, cause } = error as Error;
  if (name === 'TimeoutError') {
    const late = pastLimit('the server is too slow', 'fetch-time', limits).problem;
    return new Unreachable(late.message, late.hint);
  }
  return new Unreachable((cause instanceof Error && (cause.message || errorCode(cause))) || message);
}
