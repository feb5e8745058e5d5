import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { parseFlag } from '../pipeline/params.js';
import { parseXml } from '../xml/parse.js';
import { attributeOf, childElements, locationOf, rootElement, textOf, type Element } from '../xml/tree.js';
import type { Options } from './options.js';
import { checkedCount, checkedLimits, isOrigin, readSettingsFile } from './values.js';

/** A start URI of the settings file, with what it and its `<uris>` group say. */
export interface Start {
  readonly src: string;
  readonly group?: string;
  readonly prefix?: string;
  readonly dest?: string;
  readonly type?: 'append' | 'replace' | 'insert';
  readonly followLinks?: boolean;
  readonly confirmExtensions?: boolean;
}

export interface Xconf {
  readonly options: Options;
  readonly starts: readonly Start[];
}

const JAVA_ONLY = ['logging', 'config-file', 'checksums-uri', 'load-class', 'include-links'];
const ELEMENTS = [
  ...['context-dir', 'dest-dir', 'work-dir', 'uri-file', 'broken-links', 'default-filename', 'user-agent', 'accept'],
  ...['include', 'exclude', 'uri', 'uris', 'base', 'allow', 'define', 'limit', ...JAVA_ONLY],
];

/** Reads a `cli.xconf`. Its paths are relative to `folder`. */
export function readXconf(path: string, folder = dirname(path)): Xconf {
  const document = parseXml(readSettingsFile(path), { uri: pathToFileURL(path).href });
  const root = rootElement(document);
  if (root?.name.local !== 'cocoon') {
    throw new SiteError('the root element of a settings file must be <cocoon>', {
      location: locationOf(root ?? document),
    });
  }
  const stranger = childElements(root).find(({ name }) => !ELEMENTS.includes(name.local));
  if (stranger) {
    const { local } = stranger.name;
    throw new SiteError(`<${local}> is not a setting${didYouMean(local, ELEMENTS)}`, {
      location: locationOf(stranger),
    });
  }
  const texts = (name: string): string[] => childElements(root, name).map((element) => textOf(element).trim());
  const value = (name: string): string | undefined => texts(name).at(-1) || attributeOf(root, name);
  const file = (name: string | undefined): string | undefined => name && resolve(folder, name);
  const patterns = (name: string): string[] => childElements(root, name).map((element) => needed(element, 'pattern'));
  const pairs = (name: string): [string, string][] =>
    childElements(root, name).map((element) => [needed(element, 'name'), needed(element, 'value')]);
  const report = childElements(root, 'broken-links').find((element) => attributeOf(element, 'type') !== 'none');
  const jobs = value('jobs');
  const options: Options = {
    context: file(value('context-dir')),
    dest: file(value('dest-dir')),
    work: file(value('work-dir')),
    uriFile: file(value('uri-file')),
    brokenLinks: file(report && attributeOf(report, 'file')),
    defaultFilename: value('default-filename'),
    userAgent: value('user-agent'),
    accept: value('accept'),
    base: value('base'),
    followLinks: flagOf(root, 'follow-links'),
    confirmExtensions: flagOf(root, 'confirm-extensions'),
    all: flagOf(root, 'all'),
    strict: flagOf(root, 'strict'),
    cache: flagOf(root, 'cache'),
    jobs: jobs === undefined ? undefined : checkedCount('jobs', jobs, locationOf(root)),
    include: patterns('include'),
    exclude: patterns('exclude'),
    allow: texts('allow').map((allowed) => (isOrigin(allowed) ? allowed : resolve(folder, allowed))),
    define: Object.fromEntries(pairs('define')),
    limits: checkedLimits(Object.fromEntries(pairs('limit')), locationOf(childElements(root, 'limit')[0] ?? root)),
  };
  const grouped = childElements(root, 'uris').flatMap((group) =>
    childElements(group, 'uri').map((uri) => startOf(uri, group)),
  );
  return { options, starts: [...childElements(root, 'uri').map((uri) => startOf(uri)), ...grouped] };
}

function startOf(uri: Element, group?: Element): Start {
  const inherited = (name: string): string | undefined => attributeOf(uri, name) ?? (group && attributeOf(group, name));
  const type = inherited('type');
  if (type !== undefined && type !== 'append' && type !== 'replace' && type !== 'insert') {
    throw new SiteError(`type is "${type}", but must be one of append, replace, insert`, { location: locationOf(uri) });
  }
  const dest = inherited('dest');
  if ((type === 'insert' && !dest?.includes('*')) || (type === 'replace' && !dest)) {
    const what = type === 'insert' ? 'a dest with a * in it' : 'a dest';
    throw new SiteError(`type="${type}" needs ${what}`, { location: locationOf(uri) });
  }
  return {
    src: attributeOf(uri, 'src') ?? textOf(uri).trim(),
    group: group && attributeOf(group, 'name'),
    prefix: inherited('src-prefix'),
    dest,
    type,
    followLinks: group && flagOf(group, 'follow-links'),
    confirmExtensions: group && flagOf(group, 'confirm-extensions'),
  };
}

function needed(element: Element, name: string): string {
  const value = attributeOf(element, name);
  if (value !== undefined) return value;
  throw new SiteError(`<${element.name.local}> needs the attribute "${name}"`, { location: locationOf(element) });
}

function flagOf(element: Element, name: string): boolean | undefined {
  const value = attributeOf(element, name);
  const flag = value === undefined ? undefined : parseFlag(value);
  if (value === undefined || flag !== undefined) return flag;
  throw new SiteError(`${name} is "${value}", but must be true or false`, { location: locationOf(element) });
}
