import type { Limits } from '../diagnostic/limits.js';

/** The options of a build, as the command line has them. Paths are relative to the current folder. */
export interface Options {
  /** The site's folder. Default: the current one. */
  readonly context?: string;
  /** Where the files are written. Default: `build/site`. */
  readonly dest?: string;
  /** The folder for the cache and the record of written files. Default: `.cocoon` in the context. */
  readonly work?: string;
  /** The file to list broken links in: as JSON or text by its extension, and otherwise as XML. */
  readonly brokenLinks?: string;
  /** Where the crawl starts. */
  readonly uris?: readonly string[];
  /** A file of further start URIs, one a line. */
  readonly uriFile?: string;
  /** The settings file. Default: `cli.xconf` in the context, if there is one. */
  readonly xconf?: string;
  /** The one `<uris>` group of the settings file to build. */
  readonly group?: string;
  readonly followLinks?: boolean;
  readonly confirmExtensions?: boolean;
  readonly defaultFilename?: string;
  readonly userAgent?: string;
  readonly accept?: string;
  /** Wildcard patterns. A link is followed if it matches one to include, where there are any, and none to exclude. */
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** Also build the pages that nothing links to. */
  readonly all?: boolean;
  /** The URL or path that the site is published under. */
  readonly base?: string;
  /** Folders outside the context, and origins, that may be read. */
  readonly allow?: readonly string[];
  /** Values for `{system-property:name}`. */
  readonly define?: Readonly<Record<string, string>>;
  readonly limits?: Partial<Limits>;
  /** Warnings fail the build. */
  readonly strict?: boolean;
  /** The number of threads. Default: by the cores and the amount of work. */
  readonly jobs?: number;
  /** `false` builds every page anew, and keeps nothing for the next build. */
  readonly cache?: boolean;
}
