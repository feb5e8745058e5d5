import type { Location } from '../diagnostic/site-error.js';
import type { Request } from '../pipeline/request.js';
import type { Upload } from '../pipeline/visitor.js';
import type { Document } from '../xml/tree.js';
import type { Globals } from './copy.js';

/**
 * What a built-in script library works with. It is part of the script: each request runs it again from the flow's
 * start, so it must learn of the world only through this, and keep nothing but pure results between runs.
 */
export interface ScriptHost {
  /** The request of the step that the script is in. */
  readonly request: Omit<Request, 'attributes'>;
  upload(name: string): Upload | undefined;
  /** The absolute URI for a reference, which resolves against the sitemap unless `base` is given. */
  resolve(reference: string, base?: string): string;
  xml(reference: string): Document;
  text(reference: string): string;
  /** Sends a page, and returns when the next request has come. `life` is in milliseconds. */
  sendPageAndWait(uri: string, data: unknown, life?: number): unknown;
  /** Makes a function among the script's globals. */
  compile(body: string, parameters: readonly string[], location: Location): (...args: unknown[]) => unknown;
  /** The script's global variables and functions, and `cocoon`. */
  readonly globals: Globals;
  /** Call it first in any `catch` around script code: it throws if the script has been stopped. */
  guard(): void;
}

/** Gives the globals that `cocoon.load()` of the library defines. */
export type ScriptLibrary = (host: ScriptHost) => Globals;

/** The built-in libraries, by the URI that scripts load. */
export type ScriptLibraries = ReadonlyMap<string, () => Promise<{ readonly default: ScriptLibrary }>>;
