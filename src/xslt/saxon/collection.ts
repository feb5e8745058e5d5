import { SiteError } from '../../diagnostic/site-error.js';
import type { SyncSources } from '../../source/sources.js';
import { decodeLoosely } from '../../source/uri.js';
import { attributeOf, childElements, locationOf, rootElement } from '../../xml/tree.js';

export interface Collection {
  readonly uris: readonly string[];
  /** What a member that cannot be read leads to: `fail`, `warning` or `ignore`. */
  readonly onError: string;
}

/**
 * The members of a collection, as Java Saxon finds them: the files of a folder, chosen by a query such as
 * `?select=*.xml;recurse=yes`, or the documents that a catalog file lists.
 */
export function collectionUris(uri: string, query: string, sources: SyncSources): Collection {
  const settings = new Map(
    query
      .slice(1)
      .split(/[;&]/)
      .map((pair) => {
        const [name = '', ...value] = pair.split('=');
        return [name, decodeLoosely(value.join('='))];
      }),
  );
  const onError = settings.get('on-error') ?? 'fail';
  if (!isFolder(uri, sources)) return { uris: listedIn(uri, sources), onError };
  const pattern = namePattern(settings.get('select'), settings.get('match'));
  const recurse = ['yes', 'true'].includes(settings.get('recurse') ?? '');
  const filesIn = (folder: string): string[] =>
    sources.list(folder).flatMap((entry) => {
      if (entry.kind === 'folder') return recurse ? filesIn(entry.uri) : [];
      return pattern.test(entry.name) ? entry.uri : [];
    });
  return { uris: filesIn(uri), onError };
}

function isFolder(uri: string, sources: SyncSources): boolean {
  if (uri.endsWith('/')) return true;
  try {
    sources.list(uri);
    return true;
  } catch (error) {
    if (error instanceof SiteError) return false;
    throw error;
  }
}

/** `select` is a glob that may also hold groups, as in `*.(xml|xsl)`; `match` is a regular expression. */
function namePattern(select = '*', match?: string): RegExp {
  const source =
    match ??
    select
      .replace(/[.$^{}\\]/g, '\\$&')
      .replaceAll('*', '.*')
      .replaceAll('?', '.?');
  try {
    return new RegExp(`^(?:${source})$`);
  } catch {
    throw new SiteError(`"${match ?? select}" is not a valid pattern for the files of a collection`);
  }
}

function listedIn(uri: string, sources: SyncSources): string[] {
  const catalog = rootElement(sources.xml(uri));
  if (catalog?.name.local !== 'collection') {
    throw new SiteError(`${sources.display(uri)} is neither a folder nor a catalog of a collection`, {
      hint: 'a catalog has the form <collection><doc href="a.xml"/></collection>',
    });
  }
  return childElements(catalog, 'doc').map((entry) => {
    const href = attributeOf(entry, 'href');
    if (href === undefined) throw new SiteError('<doc> needs an href attribute', { location: locationOf(entry) });
    return sources.resolve(href, uri);
  });
}
