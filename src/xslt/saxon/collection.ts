import { SiteError } from '../../diagnostic/site-error.js';
import type { SyncSources } from '../../source/sources.js';
import { decodeLoosely } from '../../source/uri.js';
import { attributeOf, childElements, rootElement } from '../../xml/tree.js';
import { baseOf } from './modules.js';

export interface Collection {
  readonly uris: readonly string[];
  /** What to do about a member that cannot be read: `fail`, `warning` or `ignore`. */
  readonly onError: string;
}

/** The members of a collection: a folder with Saxon's query parameters, or a catalog of `<doc href>` elements. */
export function collectionAt(reference: string, base: string, sources: SyncSources): Collection {
  const [, path = '', query] = /^([^?]*)(?:\?(.*))?$/s.exec(reference)!;
  const pairs = (query ?? '').split(/[;&]/).map((pair) => decodeLoosely(pair).split(/=(.*)/s));
  const setting = (name: string): string | undefined => pairs.find(([key]) => key === name)?.[1];
  const uri = sources.resolve(path || '.', base);
  const onError = setting('on-error') ?? 'fail';
  if (uri.startsWith('cocoon:')) return { uris: catalog(sources.resolve(reference, base), sources), onError };
  if (query === undefined && /\.\w+$/.test(uri) && sources.exists(uri)) return { uris: catalog(uri, sources), onError };
  const pattern = patternOf(setting('match') ?? globToRegExp(setting('select') ?? '*'));
  const recurse = ['yes', 'true'].includes(setting('recurse') ?? '');
  const walk = (folder: string): string[] =>
    sources.list(folder).flatMap((entry) => {
      if (entry.kind === 'folder') return recurse ? walk(entry.uri) : [];
      return pattern.test(entry.name) ? [entry.uri] : [];
    });
  return { uris: walk(uri), onError };
}

/** Saxon reads `*` and `.` as a glob does, and the rest as a regular expression. */
function globToRegExp(select: string): string {
  return select.replaceAll('.', '\\.').replaceAll('*', '.*');
}

function patternOf(source: string): RegExp {
  try {
    return new RegExp(`^(?:${source})$`);
  } catch {
    throw new SiteError(`the file pattern of a collection is not valid: ${source}`);
  }
}

function catalog(uri: string, sources: SyncSources): string[] {
  const root = rootElement(sources.xml(uri));
  if (root?.name.local !== 'collection') {
    throw new SiteError(`${sources.display(uri)} is neither a folder nor a <collection> of <doc href="…"/> elements`);
  }
  return childElements(root, 'doc').map((doc) =>
    sources.resolve(attributeOf(doc, 'href') ?? '', baseOf(doc, sources, uri)),
  );
}
