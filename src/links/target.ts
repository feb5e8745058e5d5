import { decodeLoosely, escapePath, splitPath } from '../source/uri.js';
import { trimmed } from './span.js';

/**
 * Where a link leads. `uri` is a site URI, the one string that stands for a page: no leading slash, fragment or dot
 * segment; the path decoded and in NFC, but for `%`, `?` and `#`; the query's parameters in name order.
 */
export type Target = { kind: 'site'; uri: string; fragment: string } | { kind: 'external' } | { kind: 'outside' };

/** A place on the site's host: the segments from the host's root, the last being the file's name or empty. */
interface Place {
  segments: readonly string[];
  query: string;
  /** A `..` was met at the host's root. */
  climbed: boolean;
  /** The place was reached from the page by relative steps alone. */
  relative: boolean;
}

/** Where the site is published. */
interface Home {
  url?: URL;
  folders: readonly string[];
}

const external: Target = { kind: 'external' };
const outside: Target = { kind: 'outside' };
const hostRoot: Place = { segments: [''], query: '', climbed: false, relative: false };
const schemeOrHost = /^(?:[a-z][a-z0-9+.-]*:|[/\\]{2})/i;
/** A scheme and a host, or a host alone. */
const authority = /^(?:[a-z][a-z0-9+.-]*:[/\\]*|[/\\]{2,})[^/\\?#]*/i;
/** Any number of `../`, then names that need no decoding, and perhaps a fragment that needs none. */
const plainLink = /^(?:\.\.\/)*[\w-][\w.-]*(?:\/[\w-][\w.-]*)*\/?(?:#[\w.:-]*)?$/;
const longestPlainLink = 2000;
const plainFragment = /^#[\w.:-]*$/;
const rootHome: Home = { url: undefined, folders: [] };

/** The site URI for a URI from the command line, a list or a request; undefined if it climbs above the root. */
export function siteUri(text: string): string | undefined {
  const [path, query] = splitLink(text);
  const place = walk(hostRoot, path, query);
  return place.climbed ? undefined : uriOf(place, 0);
}

/** Resolves the links of the page at the site URI `page` as a browser would. `siteBase` is a URL or a path. */
export function linkResolver(
  page: string,
  baseHref: string | undefined,
  siteBase: string | undefined,
): (link: string) => Target {
  const home = homeAt(siteBase ?? '');
  const [pagePath, pageQuery] = splitPath(page);
  const segments = [...home.folders, ...pagePath.split('/')];
  const own: Place = { segments, query: pageQuery, climbed: false, relative: true };
  const base = baseHref === undefined ? own : locate(baseHref, own, home);
  const start = base ? targetAt(base, '', home) : external;
  const parents = start.kind === 'site' ? parentsOf(splitPath(start.uri)[0]) : [];

  return (link) => {
    if (start.kind === 'site' && plainFragment.test(link))
      return { kind: 'site', uri: start.uri, fragment: link.slice(1) };
    // Nearly all links are plain, and need neither decoding nor a walk through their segments.
    if (link.length < longestPlainLink && plainLink.test(link)) {
      let up = 0;
      while (link.charCodeAt(up * 3) === 0x2e) up++;
      const folder = parents[up];
      if (folder !== undefined) {
        const hash = link.indexOf('#');
        if (hash < 0) return { kind: 'site', uri: folder + link.slice(up * 3), fragment: '' };
        return { kind: 'site', uri: folder + link.slice(up * 3, hash), fragment: link.slice(hash + 1) };
      }
    }
    const fragment = decodeLoosely(splitLink(withoutBlanks(link))[2].slice(1));
    if (link[0] === '#' && start.kind === 'site') return { kind: 'site', uri: start.uri, fragment };
    const place = locate(link, base, home);
    return place ? targetAt(place, fragment, home) : external;
  };
}

/**
 * Where the site is published, for one page's links. Without a URL in `siteBase`, a `<base href>` that names a host
 * is taken for the site's own address: that is what old sites put there, and Cocoon follows their links.
 */
export function siteBaseFor(
  page: string,
  baseHref: string | undefined,
  siteBase: string | undefined,
): string | undefined {
  const { url } = homeAt(baseHref ?? '');
  if (!url || homeAt(siteBase ?? '').url) return siteBase;
  const { href } = new URL('./', url);
  const folder = `/${parentsOf(splitPath(page)[0])[0]}`;
  return href.endsWith(folder) ? href.slice(0, href.length - folder.length + 1) : href;
}

/** The link as written, but leading to the output file `file`: without its query, and with each renamed name changed. */
export function relink(link: string, file: string): string {
  const [address, query, fragment] = splitLink(withoutBlanks(link));
  if (address === '' && query === '') return link;
  const host = authority.exec(address)?.[0] ?? '';
  const written = withSlashes(address.slice(host.length) || (host && '/')).split('/');
  if (isDots(decodeLoosely(written.at(-1) ?? ''))) written.push('');
  const names = file.split('/');
  const leaf = written.pop() ?? '';
  const name = names.pop() ?? '';

  // A file is as deep as its URI, so the folders that the link names are the last ones of the file.
  let undone = 0;
  for (let index = written.length - 1; index >= 0 && names.length > 0; index--) {
    const segment = written[index] ?? '';
    const folder = decodeLoosely(segment);
    if (folder === '..') undone++;
    else if (folder !== '.' && undone > 0) undone--;
    else if (folder !== '.' && folder !== '') written[index] = respell(segment, names.pop() ?? '');
  }
  written.push(leaf === '' && query === '' ? '' : respell(leaf, name));
  return host + written.join('/') + fragment;
}

/** Whether a text holds what is not ASCII, or an escape. */
export function mayBeDecomposed(text: string): boolean {
  return /[^\0-$&-~]/.test(text);
}

/** A link with its names composed, as they are in the names of output files; nothing if they are so already. */
export function composedLink(link: string): string | undefined {
  if (!mayBeDecomposed(link)) return undefined;
  const [address, rest] = splitPath(withoutBlanks(link));
  const composed = address.replace(/(?:(?!%2f)[^/\\])+/gi, (written) => {
    const name = decodeLoosely(written);
    return name === name.normalize() ? written : escapeName(name.normalize());
  });
  return composed === address ? undefined : composed + rest;
}

/** The relative link from one output file to another. */
export function relativeLink(fromFile: string, toFile: string): string {
  const from = fromFile.split('/').slice(0, -1);
  const to = toFile.split('/');
  let shared = 0;
  while (shared < from.length && shared < to.length - 1 && from[shared] === to[shared]) shared++;
  return '../'.repeat(from.length - shared) + to.slice(shared).map(escapeName).join('/');
}

function homeAt(siteBase: string): Home {
  if (siteBase === '') return rootHome;
  const url = /^https?:/i.test(siteBase) && URL.canParse(siteBase) ? new URL(siteBase) : undefined;
  const { segments } = walk(hostRoot, url?.pathname ?? splitPath(siteBase)[0], '');
  return { url, folders: segments.filter((segment) => segment !== '') };
}

/** The folder of a path and each one above it, up to the root. */
function parentsOf(path: string): string[] {
  const parents = [''];
  for (let end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) parents.push(path.slice(0, end + 1));
  return parents.reverse();
}

/** The place that a link names. A place on another host is undefined, as `base` too. */
function locate(link: string, base: Place | undefined, { url }: Home): Place | undefined {
  const [address, query] = splitLink(withoutBlanks(link));
  if (!schemeOrHost.test(address)) return base && walk(base, address, query);
  const host = authority.exec(address)?.[0] ?? '';
  if (!url || !URL.canParse(host, url.href) || new URL(host, url).origin !== url.origin) return undefined;
  return walk(hostRoot, address.slice(host.length), query);
}

function walk(from: Place, path: string, query: string): Place {
  if (path === '') return query === '' ? from : { ...from, query: canonicalQuery(query) };
  const steps = withSlashes(path).split('/');
  const { segments: origin, relative, climbed: climbedBefore } = steps[0] === '' ? hostRoot : from;
  const segments = origin.slice(0, -1);
  let climbed = climbedBefore;
  for (const [index, step] of steps.entries()) {
    const name = decodeLoosely(step);
    if (name === '..' && segments.pop() === undefined) climbed = true;
    if (name === '' ? segments.length > 0 : !isDots(name)) segments.push(escapePath(name.normalize()));
    else if (index === steps.length - 1) segments.push('');
  }
  return { segments, query: canonicalQuery(query), climbed, relative };
}

function targetAt(place: Place, fragment: string, { folders }: Home): Target {
  if (folders.length === 0 && place.climbed) return outside;
  if (folders.some((folder, index) => place.segments[index] !== folder)) return place.relative ? outside : external;
  return { kind: 'site', uri: uriOf(place, folders.length), fragment };
}

function uriOf({ segments, query }: Place, depth: number): string {
  return segments.slice(depth).join('/').replace(/^\/+/, '') + query;
}

function canonicalQuery(query: string): string {
  const recode = (text: string, special: RegExp) =>
    decodeLoosely(text.replaceAll('+', ' ')).replace(special, encodeURIComponent);
  const parameters = query
    .slice(1)
    .split('&')
    .filter((parameter) => parameter !== '')
    .map((parameter) => {
      const end = parameter.includes('=') ? parameter.indexOf('=') : parameter.length;
      return [
        recode(parameter.slice(0, end), /[%&+#=\p{Cc}]/gu),
        recode(parameter.slice(end), /[%&+#\p{Cc}]/gu),
      ] as const;
    })
    .sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0));
  return parameters.length === 0 ? '' : `?${parameters.map((parameter) => parameter.join('')).join('&')}`;
}

function splitLink(link: string): [address: string, query: string, fragment: string] {
  const [address, rest] = splitPath(link);
  const hash = rest.indexOf('#');
  return hash < 0 ? [address, rest, ''] : [address, rest.slice(0, hash), rest.slice(hash)];
}

/** Drops what a URL parser drops: blanks at either end, and tabs and line breaks anywhere. */
function withoutBlanks(link: string): string {
  return trimmed(link).replace(/[\t\n\r]/g, '');
}

/** Spells every separator as a slash. An escaped backslash is part of a name, unless Windows could climb by it. */
function withSlashes(path: string): string {
  const climbs = /(?:^|[/\\]|%2f|%5c)(?:\.|%2e){1,2}(?:$|[/\\]|%2f|%5c)/i.test(path);
  const slashed = path.replace(climbs ? /\\|%2f|%5c/gi : /\\|%2f/gi, '/');
  // An escape at the start makes a link lead neither from the root nor to a host.
  return slashed.replace(/^\/+/, path.startsWith('%') ? './' : '/');
}

function isDots(name: string): boolean {
  return name === '.' || name === '..';
}

/** Spells `name` in a link, keeping the author's spelling if the name only grew. */
function respell(written: string, name: string): string {
  const meant = decodeLoosely(written);
  return name.startsWith(meant) ? written + escapeName(name.slice(meant.length)) : escapeName(name);
}

function escapeName(name: string): string {
  return name.replace(/[^\w.~!$&'()*+,;=@-]+/g, (run) =>
    Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}
