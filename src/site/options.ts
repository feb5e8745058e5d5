import type { Limits } from '../diagnostic/limits.js';

/** All that decides how a site answers, as plain data that can be sent to a worker. Paths are absolute. */
export interface SiteOptions {
  readonly context: string;
  readonly work: string;
  /** The folders and files that builds write, which no listing shows. */
  readonly written: readonly string[];
  /** The folders outside the context that may be read. */
  readonly allowedFolders: readonly string[];
  readonly allowedOrigins: readonly string[];
  readonly defines: Readonly<Record<string, string>>;
  /** The headers of a build's requests, by lower-case name. */
  readonly headers: Readonly<Record<string, string>>;
  readonly limits: Limits;
  /** With `read`, what builds have cached is used, and nothing is added. */
  readonly cache: boolean | 'read';
  /** `SOURCE_DATE_EPOCH`: seconds since 1970. */
  readonly epoch?: number;
}
