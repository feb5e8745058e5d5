import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { resolveSettings } from '../build/settings.js';
import { errorCode, problemOf, SiteError } from '../diagnostic/site-error.js';
import { basePathOf } from './base-path.js';
import { createHandler, type Handler, type HandlerOptions, type ServeHooks } from './handler.js';
import { isOwnHost, isWildcard, urlHost } from './hosts.js';
import { plainResponse } from './http.js';

const DEFAULT_PORT = 8888;
const PORTS_TRIED = 100;

export interface ServeOptions extends HandlerOptions {
  /** With 0 the system chooses. Default: 8888, or else the next one that is free. */
  readonly port?: number;
  /** The address to listen on. Default: 127.0.0.1. */
  readonly host?: string;
}

export interface Serving {
  /** The URL of the site's home page. */
  readonly url: string;
  /** Ends every connection, and frees the port. */
  close(): Promise<void>;
}

/** Serves a site over HTTP. It throws a `SiteError` if the settings or the address cannot be used. */
export async function serve(options: ServeOptions = {}, hooks: ServeHooks = {}): Promise<Serving> {
  const { host = '127.0.0.1', port } = options;
  const { base } = resolveSettings(options);
  const handler = createHandler(options, hooks);
  const server = createServer((incoming, outgoing) => {
    // A browser that leaves in the middle of a response is no fault.
    exchange(incoming, outgoing, handler, host).catch(() => outgoing.destroy());
  });
  await listen(server, host, port).catch(async (error: unknown) => {
    await handler.close();
    throw error;
  });
  const name = isWildcard(host) ? 'localhost' : urlHost(host);
  return {
    url: `http://${name}:${(server.address() as AddressInfo).port}${basePathOf(base)}`,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await Promise.all([closed, handler.close()]);
    },
  };
}

async function listen(server: Server, host: string, given: number | undefined): Promise<void> {
  if (given !== undefined && !(Number.isInteger(given) && given >= 0 && given <= 65535)) {
    throw new SiteError(`the port is "${given}", but must be a number from 0 to 65535`);
  }
  for (let port = given ?? DEFAULT_PORT; ; port++) {
    try {
      await once(server.listen(port, host.replace(/^\[(.*)\]$/, '$1')), 'listening');
      return;
    } catch (error) {
      const code = errorCode(error);
      if (code === 'EADDRINUSE' && given === undefined && port < DEFAULT_PORT + PORTS_TRIED) continue;
      if (code === 'EADDRINUSE' || code === 'EACCES') {
        const cause = code === 'EACCES' ? 'needs more rights' : 'is in use';
        throw new SiteError(`port ${port} ${cause}`, { hint: 'choose another with --port, or leave that out' });
      }
      throw new SiteError(`cannot listen on "${host}": ${problemOf(error).message}`, {
        hint: '--host takes a name or an address of this machine',
      });
    }
  }
}

async function exchange(
  incoming: IncomingMessage,
  outgoing: ServerResponse,
  handler: Handler,
  host: string,
): Promise<void> {
  const request = requestOf(incoming, host);
  const response = request instanceof Response ? request : await handler(request);
  outgoing.writeHead(response.status, [...response.headers].flat());
  if (response.body) await pipeline(Readable.fromWeb(response.body), outgoing);
  else outgoing.end();
}

/** A web request, or the response that refuses it. */
function requestOf(incoming: IncomingMessage, host: string): Request | Response {
  const { method = 'GET', url = '', headersDistinct } = incoming;
  const named = incoming.headers.host ?? 'localhost';
  if (!isOwnHost(named, host)) {
    return plainResponse(403, 'This server does not answer to that host name. To use a name, pass it as --host.');
  }
  if (!url.startsWith('/')) return plainResponse(400, 'A request must name a path.');
  const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    values.map((value) => [name, value]),
  );
  const body = method === 'GET' || method === 'HEAD' ? null : (Readable.toWeb(incoming) as ReadableStream<Uint8Array>);
  try {
    return new Request(`http://${named}${url}`, { method, headers, body, duplex: 'half' });
  } catch {
    return plainResponse(400, 'This request cannot be read.');
  }
}
