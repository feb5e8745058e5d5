import { SiteError, type Location } from './site-error.js';

/** The bounds that keep a faulty site from taking the machine. Each can be set with `--limit name=value`. */
export const defaultLimits = {
  /** Bytes of one source that is read into memory. A reader streams files of any size. */
  'source-size': 128 * 2 ** 20,
  /** Elements inside one another. The stages recurse, and the HTML serializer fills the stack below 2000. */
  nesting: 1024,
  /** Characters that the entities of one document expand to. */
  'entity-expansion': 10 * 2 ** 20,
  /** Includes, mounts, calls and `cocoon:` requests inside one another. */
  'include-depth': 64,
  /** Templates and functions of a stylesheet that call one another. */
  'template-depth': 25_000,
  /** Elements and turns of loops that one jx template runs. */
  'template-steps': 5_000_000,
  /** Bytes that one entry of an archive expands to. */
  'archive-expansion': 256 * 2 ** 20,
  /** Seconds for one attempt to fetch an `http:` or `https:` source. */
  'fetch-time': 30,
  /** Seconds for one page, with all its stages and includes. */
  'page-time': 120,
  /** Bytes that a thread holds while it makes a page. */
  'page-memory': 768 * 2 ** 20,
  /** Pages that one run of a flow sends and waits at. */
  'flow-steps': 500,
  /** Continuations that the server keeps. */
  continuations: 1000,
  /** Seconds that the server keeps a continuation that is not used. */
  'continuation-time': 3600,
  /** Sessions that the server keeps. */
  sessions: 1000,
  /** Seconds that the server keeps a session that is not used. */
  'session-time': 3600,
  /** Bytes of a posted form, apart from its files. */
  'form-size': 2 * 2 ** 20,
  /** Fields of a posted form. */
  'form-fields': 10_000,
  /** Bytes of a posted form with its files. */
  'upload-size': 20 * 2 ** 20,
  /** URIs in one crawl. */
  'crawl-size': 1_000_000,
  /** Pages of one pattern that lead from one to the next without reading any new source, as a calendar's do. */
  'crawl-growth': 5000,
  /** Characters in one URI. */
  'uri-length': 2000,
};

export type LimitName = keyof typeof defaultLimits;
export type Limits = Readonly<Record<LimitName, number>>;

/** The refusal for passing a limit. `what` says what grew too far, such as "elements are nested too deeply". */
export function pastLimit(what: string, name: LimitName, limits: Limits, location?: Location): SiteError {
  return new SiteError(`${what} (the ${name} limit is ${limits[name]})`, {
    location,
    limit: name,
    hint: `if this is intended, raise it with --limit ${name}=NUMBER`,
  });
}
