import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { bodySize } from '../source/body.js';
import type { Body } from '../source/sources.js';
import type { Reply } from './reply.js';

/** Headers that describe the bytes on the wire, which a sitemap cannot know. */
const RESERVED = new Set(['content-length', 'content-range', 'transfer-encoding', 'connection', 'etag']);
const BODILESS = new Set([204, 205, 304]);

/** From `start` up to, but without, `end`. */
interface Range {
  readonly start: number;
  readonly end: number;
}

/** A reply as HTTP has it for a request: with its conditions, its range and HEAD (RFC 9110). */
export function responseTo(request: Request, reply: Reply): Response {
  const { status, body } = reply;
  const headers = headersOf(reply);
  const size = bodySize(body);
  const send = (code: number, { start, end }: Range): Response => {
    headers.set('content-length', String(end - start));
    return new Response(request.method === 'HEAD' ? null : part(body, start, end), { status: code, headers });
  };
  if (BODILESS.has(status)) return new Response(null, { status, headers });
  if (status !== 200 || !['GET', 'HEAD'].includes(request.method)) return send(status, { start: 0, end: size });

  const tag = `"${reply.version}"`;
  headers.set('etag', tag);
  headers.set('accept-ranges', 'bytes');
  const held = request.headers.get('if-none-match')?.split(',') ?? [];
  if (held.some((one) => ['*', tag, `W/${tag}`].includes(one.trim())))
    return new Response(null, { status: 304, headers });

  const isRanged = request.method === 'GET' && (request.headers.get('if-range') ?? tag) === tag;
  const range = isRanged ? rangeOf(request.headers.get('range') ?? '', size) : undefined;
  if (!range) return send(200, { start: 0, end: size });
  const fits = range.start < range.end;
  headers.set('content-range', `bytes ${fits ? `${range.start}-${range.end - 1}` : '*'}/${size}`);
  return fits ? send(206, range) : send(416, { start: 0, end: 0 });
}

/** A short answer in plain text, for a request that never reaches the site. */
export function plainResponse(status: number, text: string, headers: Record<string, string> = {}): Response {
  const own = { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' };
  return new Response(`${text}\n`, { status, headers: { ...own, ...headers } });
}

function headersOf({ type = 'application/octet-stream', headers: given }: Reply): Headers {
  const headers = new Headers();
  for (const [name, value] of [['content-type', type], ...given] as const) {
    const key = name.toLowerCase();
    if (RESERVED.has(key) || !/^[\w!#$%&'*+.^`|~-]+$/.test(key)) continue;
    // A value from the site may hold a line break, or a character that no header can.
    const text = Buffer.from(value)
      .toString()
      .replace(/[^\t\x20-\x7e]+/g, encodeURIComponent);
    if (key === 'set-cookie') headers.append(key, text);
    else headers.set(key, text);
  }
  // Whatever the site says, a browser must ask again: the next save may change the answer.
  if (!headers.get('cache-control')?.includes('no-store')) headers.set('cache-control', 'no-cache');
  return headers;
}

/** One range of bytes. Any other request for ranges may be answered with the whole. */
function rangeOf(header: string, size: number): Range | undefined {
  const [, first = '', last = ''] = /^bytes=(\d*)-(\d*)$/i.exec(header) ?? [];
  if (first === '') return last === '' ? undefined : { start: Math.max(0, size - Number(last)), end: size };
  if (last !== '' && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: last === '' ? size : Math.min(size, Number(last) + 1) };
}

function part(body: Body, start: number, end: number): ConstructorParameters<typeof Response>[0] {
  if (start === end) return null;
  if (body instanceof Uint8Array) return body.subarray(start, end);
  return Readable.toWeb(createReadStream(body.path, { start, end: end - 1 })) as ReadableStream<Uint8Array>;
}
