import type { Limits } from '../diagnostic/limits.js';
import type { Problem } from '../diagnostic/site-error.js';
import type { Document } from '../xml/tree.js';

export type Awaitable<T> = T | Promise<T>;

/** A name in a folder. */
export interface Entry {
  readonly name: string;
  /** Absolute; a folder's ends in a slash. */
  readonly uri: string;
  readonly kind: 'file' | 'folder';
}

export interface Stat {
  /** In bytes; 0 for a folder. */
  readonly size: number;
  /** Milliseconds since 1970, never later than `SOURCE_DATE_EPOCH`. */
  readonly modified: number;
}

/** Content in memory, or a file to stream, with the digest of its content. */
export type Body = Uint8Array | { readonly path: string; readonly size: number; readonly digest: string };

/** What a reader serves. `type` is set where the source knows its own, as a pipeline does. */
export interface Opened {
  readonly body: Body;
  readonly type?: string;
}

interface Reading {
  /** The absolute URI that relative references resolve against: the current sitemap's, for a component. */
  readonly base: string;
  /** The URI of the site's folder, ending in a slash. */
  readonly context: string;
  readonly limits: Limits;
  /** The absolute URI for a reference. It reads nothing. */
  resolve(reference: string, base?: string): string;
  /** A URI as messages show it: relative to the site where it lies inside. */
  display(uri: string): string;
  /** Reports something that does not stop the page. */
  warn(problem: Problem): void;
  /** A value given with `--define`. */
  defined(name: string): string | undefined;
  /** `SOURCE_DATE_EPOCH`, if it is set. */
  epoch(): Date | undefined;
  /** `SOURCE_DATE_EPOCH`, or else the start of this build. Without that variable, the page is never up to date. */
  clock(): Date;
  /** Says that the page depends on something that cannot be recorded, so that every build makes it again. */
  volatile(): void;
}

/**
 * The one door to everything outside a component. It confines reads to the site and records each, so that a page is
 * built again exactly when something that it read has changed. A missing source is a `SiteError` with status 404.
 */
export interface Sources extends Reading {
  exists(reference: string): Promise<boolean>;
  bytes(reference: string): Promise<Uint8Array>;
  /** Decoded by its BOM, else as `encoding`, else as UTF-8. */
  text(reference: string, encoding?: string): Promise<string>;
  /** What a pattern's groups capture of a text, joined. A change to the rest of the file does not build the page again. */
  extract(reference: string, pattern: RegExp): Promise<string>;
  /** A source that many pages read is parsed once. `values` go beside a `cocoon:` URI, to its `map:param`s. */
  xml(reference: string, values?: Readonly<Record<string, string>>): Promise<Document>;
  open(reference: string, values?: Readonly<Record<string, string>>): Promise<Opened>;
  /** A folder's entries, by name in code-point order. */
  list(reference: string): Promise<readonly Entry[]>;
  stat(reference: string): Promise<Stat>;
  /** What `make` gives, shared between pages under `key` for as long as all that it read is unchanged. */
  derive<T>(key: string, make: (sources: Sources) => Awaitable<T>): Promise<T>;
  /**
   * Runs code that cannot wait, such as a stylesheet. A source that is not at hand throws `NotAtHand`; `run` is then
   * called again once it is, whatever the first call returned or threw. Only the last call's warnings count.
   */
  sync<T>(run: (sources: SyncSources) => T): Promise<T>;
  /** The same door with another base. */
  at(base: string): Sources;
}

/** `Sources` for code that cannot wait. Within one `sync`, a URI always gives the same tree. */
export interface SyncSources extends Reading {
  exists(reference: string): boolean;
  bytes(reference: string): Uint8Array;
  text(reference: string, encoding?: string): string;
  xml(reference: string): Document;
  list(reference: string): readonly Entry[];
}

/** Thrown for a source that must be waited for. Catching it and going on finds more such sources in one run. */
export class NotAtHand extends Error {}
