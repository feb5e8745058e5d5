import type { ExtraFile } from '../source/recorder.js';

/** The request that a component serves. What a component asks of it is recorded, so ask only for what is needed. */
export interface Request {
  /** The decoded path as the current sitemap sees it, with no leading slash. */
  readonly path: string;
  /** What mounts have cut from the front of the path. */
  readonly prefix: string;
  /** The decoded path of the page being built, even inside a `cocoon:` request, with no leading slash. */
  pagePath(): string;
  method(): string;
  /** The query without its `?`. */
  query(): string;
  /** The first value of a request parameter. */
  param(name: string): string | undefined;
  /** Every request parameter, in order. */
  params(): [name: string, value: string][];
  /** A header, by a name in any letter case. */
  header(name: string): string | undefined;
  headers(): [name: string, value: string][];
  /** Values that the components of one page share. A `cocoon:` result that used them is not shared with other pages. */
  attributes(): Map<string, unknown>;
}

/** What a component may add to the response besides its body. */
export interface Reply {
  /** Sets a header. Only `cocoon serve` sends it. */
  header(name: string, value: string): void;
  /** Adds a file to the site. */
  file(file: ExtraFile): void;
  /** For an action: ends the request as `map:redirect-to` would. */
  redirect(uri: string): void;
}
