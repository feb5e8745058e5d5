import type { Limits } from '../diagnostic/limits.js';
import type { Problem } from '../diagnostic/site-error.js';

/** An external DTD or entity, as a document names it. */
export interface ExternalId {
  readonly systemId: string;
  readonly publicId?: string;
  /** The URI of the file that declares it. */
  readonly base: string;
}

/** The parser's only way to other sources. What these throw passes through the parser. */
export interface Entities {
  /** The absolute URI of a DTD or entity, after any catalog. */
  locate(id: ExternalId): string;
  /** The bytes at `uri`: `missing` if there are none, and `remote` if it is on a host that may not be asked. */
  read(uri: string): Uint8Array | 'missing' | 'remote';
  /** What `make` gives, kept under `key` while all that it reads is unchanged. Many documents share one DTD. */
  remember<T>(key: string, make: () => T): T;
}

export interface ParseOptions {
  /** The document's absolute URI. */
  readonly uri: string;
  /** Without it, every external DTD and entity counts as remote. */
  readonly entities?: Entities;
  readonly limits?: Limits;
  readonly warn?: (problem: Problem) => void;
}
