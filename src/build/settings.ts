import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { defaultLimits } from '../diagnostic/limits.js';
import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import type { SiteOptions } from '../site/options.js';
import { digest } from '../source/digest.js';
import { isInside, realPath, statOf } from '../source/disk.js';
import { decodeText } from '../xml/encoding.js';
import { siteUri } from '../links/target.js';
import { forrestXconf, withOwn, type ForrestXconf } from './forrest-xconf.js';
import type { Options } from './options.js';
import { checkedCount, checkedLimits, isOrigin, readSettingsFile } from './values.js';
import { readXconf, type Start, type Xconf } from './xconf.js';

/** Start URIs that are crawled and named alike. */
export interface Group {
  /** Site URIs. With none, the crawl starts at the home page. */
  readonly starts: readonly string[];
  readonly followLinks: boolean;
  readonly confirmExtensions: boolean;
  /** Bounds the crawl, and is left out of file names. */
  readonly prefix: string;
  /** The path of each file in the destination, with `*` for its own name. */
  readonly dest: string;
}

/** Options after the settings file and the defaults are applied, and checked. Paths are absolute. */
export interface Settings {
  readonly site: SiteOptions;
  readonly dest: string;
  readonly brokenLinks?: string;
  readonly groups: readonly Group[];
  readonly defaultFilename: string;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  /** Absent where it is left to the site. */
  readonly all?: boolean;
  readonly base?: string;
  readonly strict: boolean;
  readonly jobs?: number;
  /** Set where options narrow the crawl to a part of the site. It is equal for crawls of the same part. */
  readonly part?: string;
  /** The files that the settings come from, or would if they existed. */
  readonly files: readonly string[];
}

/** For those who give a folder or a source file in place of a start URI. */
export const START_URIS = "a start URI is a page's path, such as index.html; name the site's folder with -c";

export function resolveSettings(flags: Options): Settings {
  const xconfPath = flags.xconf === undefined ? resolve(flags.context ?? '.', 'cli.xconf') : resolve(flags.xconf);
  const { options: saved, starts, files = [] } = xconfOf(xconfPath, flags);
  const given = Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined)) as Options;
  const options = { ...saved, ...given };
  const context = realPath(resolve(options.context ?? '.'));
  if (!statOf(context)?.isDirectory()) throw new SiteError(`there is no folder "${options.context}"`);
  const dest = outputFolder('destination', options.dest ?? 'build/site', context);
  const work = outputFolder('work folder', options.work ?? join(context, '.cocoon'), context);
  const [brokenLinks, uriFile] = [options.brokenLinks, options.uriFile].map((path) => path && resolve(path));
  const listed = [...(options.uris ?? []), ...(uriFile ? urisIn(uriFile) : [])].map((src) => ({ src }));
  const allowed = [...(saved.allow ?? []), ...(flags.allow ?? [])];
  const narrowing = [flags.uris, flags.uriFile && listed, flags.group, flags.include, flags.exclude];
  const groups = groupsOf([...chosen(starts, flags.group), ...listed], saved, flags, dest);
  const isPart = narrowing.some((value) => value?.length) || flags.xconf !== undefined || options.followLinks === false;
  return {
    site: {
      context,
      work,
      written: brokenLinks ? [dest, brokenLinks] : [dest],
      allowedFolders: allowed.filter((one) => !isOrigin(one)).map((folder) => resolve(folder)),
      allowedOrigins: allowed.filter(isOrigin).map(originOf),
      defines: { ...saved.define, ...flags.define },
      headers: { 'user-agent': options.userAgent ?? 'Apache Cocoon', accept: options.accept ?? 'text/html, */*' },
      limits: { ...defaultLimits, ...saved.limits, ...checkedLimits(flags.limits ?? {}) },
      cache: options.cache ?? true,
      epoch: sourceDateEpoch(),
    },
    dest,
    brokenLinks,
    groups,
    defaultFilename: fileName(options.defaultFilename ?? 'index.html'),
    include: flags.include?.length ? flags.include.flatMap(asGlob) : (saved.include ?? []),
    exclude: [...(saved.exclude ?? []), ...(flags.exclude ?? []).flatMap(asGlob)],
    all: options.all ?? (isPart || listed.length + starts.length > 0 ? false : undefined),
    base: baseOf(options.base),
    strict: options.strict ?? false,
    jobs: options.jobs === undefined ? undefined : checkedCount('jobs', options.jobs),
    part: isPart
      ? digest(JSON.stringify([groups, flags.include ?? [], flags.exclude ?? [], options.all ?? false]))
      : undefined,
    files: [xconfPath, ...files, ...(uriFile ? [uriFile] : [])],
  };
}

function xconfOf(path: string, flags: Options): Xconf & Partial<ForrestXconf> {
  const forrest = forrestXconf(flags);
  if (forrest?.files.includes(realPath(path))) return forrest;
  const own = ownXconf(path, flags);
  return forrest && own.options.context === undefined ? withOwn(forrest, own) : own;
}

function ownXconf(path: string, flags: Options): Xconf {
  // As in Apache Cocoon, the paths of a file named with -x are relative to the current folder.
  if (flags.xconf !== undefined) return readXconf(path, '.');
  if (!statOf(path)) return { options: {}, starts: [] };
  const { options, starts } = readXconf(path);
  return { options: { ...options, context: undefined }, starts };
}

function outputFolder(role: string, given: string, context: string): string {
  const path = realPath(resolve(given));
  if (isInside(context, path)) {
    throw new SiteError(`the ${role} "${given}" ${path === context ? 'is' : 'holds'} the site's own folder`, {
      hint: 'choose a folder that holds no sources',
    });
  }
  if (statOf(path)?.isDirectory() === false) throw new SiteError(`the ${role} "${given}" is a file, not a folder`);
  return path;
}

function urisIn(path: string): string[] {
  const hint = 'save the list as UTF-8, or write its URIs with percent escapes';
  const lines = decodeText(readSettingsFile(path), { uri: pathToFileURL(path).href, hint }).split(/[\r\n]+/);
  return lines.map((line) => line.trim()).filter((line) => line !== '' && !line.startsWith('#'));
}

function chosen(starts: readonly Start[], name: string | undefined): readonly Start[] {
  if (name === undefined) return starts;
  const names = starts.flatMap(({ group }) => group ?? []);
  if (!names.includes(name)) throw new SiteError(`no <uris> group is named "${name}"${didYouMean(name, names)}`);
  return starts.filter(({ group = name }) => group === name);
}

function groupsOf(starts: readonly Start[], saved: Options, flags: Options, dest: string): Group[] {
  const rulesOf = (start: Partial<Start>): Omit<Group, 'starts'> => ({
    followLinks: start.type !== 'replace' && (flags.followLinks ?? start.followLinks ?? saved.followLinks ?? true),
    confirmExtensions: flags.confirmExtensions ?? start.confirmExtensions ?? saved.confirmExtensions ?? true,
    prefix: startUri(start.prefix ?? ''),
    dest: destPattern(start, dest),
  });
  const groups = new Map<string, Group & { starts: string[] }>();
  for (const start of starts) {
    const rules = rulesOf(start);
    const group = groups.get(JSON.stringify(rules)) ?? { ...rules, starts: [] };
    group.starts.push(startUri((start.prefix ?? '') + start.src));
    groups.set(JSON.stringify(rules), group);
  }
  return starts.length > 0 ? [...groups.values()] : [{ ...rulesOf({}), starts: [] }];
}

function startUri(text: string): string {
  const uri = /^https?:\/\//i.test(text) ? undefined : siteUri(text);
  if (uri !== undefined) return uri;
  throw new SiteError(`the start URI "${text}" is outside the site`, { hint: START_URIS });
}

function destPattern({ dest = '', type = 'append' }: Partial<Start>, folder: string): string {
  const pattern = type === 'append' ? join(dest, '*') : dest;
  const path = isAbsolute(pattern) ? realPath(pattern) : join(folder, pattern);
  if (isInside(path, folder)) return relative(folder, path).replaceAll(sep, '/');
  throw new SiteError(`the dest "${dest}" of a start URI is outside the destination`, {
    hint: 'make it a path inside the destination, and choose that folder with -d',
  });
}

/** In a shell's glob a leading `**` and slash may match nothing; in a sitemap's wildcard they need a folder. */
function asGlob(pattern: string): string[] {
  const path = pattern.replace(/^\.?\//, '');
  return path.startsWith('**/') && path !== '**/' ? [path, path.slice(3)] : [path];
}

function originOf(url: string): string {
  if (URL.canParse(url)) return new URL(url).origin;
  throw new SiteError(`--allow ${url} is not a valid origin`);
}

function baseOf(base: string | undefined): string | undefined {
  if (base === undefined || base === '') return undefined;
  if (base.startsWith('/') || (isOrigin(base) && URL.canParse(base))) return base.replace(/\/?$/, '/');
  throw new SiteError(
    `the base is "${base}", but must be a URL such as https://example.org/docs/ or a path such as /docs/`,
  );
}

function fileName(name: string): string {
  if (/^(?!\.\.?$)[^/\\]+$/.test(name)) return name;
  throw new SiteError(`the default filename is "${name}", but must be a plain name such as index.html`);
}

function sourceDateEpoch(): number | undefined {
  const value = process.env.SOURCE_DATE_EPOCH;
  if (!value) return undefined;
  if (/^\d{1,12}$/.test(value)) return Number(value);
  throw new SiteError(`SOURCE_DATE_EPOCH is "${value}", but must be a number of seconds since 1970`);
}
