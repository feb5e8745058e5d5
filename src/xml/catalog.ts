import { SiteError, type Problem } from '../diagnostic/site-error.js';
import { catalogEntries, normalized, type Entry, type Identifier } from './catalog-entries.js';

/** Maps identifiers to absolute URIs, as OASIS XML Catalogs 1.1 defines in section 7. A lookup reads nothing. */
export interface Catalog {
  /** For a DTD or entity. */
  external(id: { readonly publicId?: string; readonly systemId?: string }): string | undefined;
  /** For any other reference, such as a stylesheet's import. As in libxml2, system entries count too. */
  uri(reference: string): string | undefined;
}

type Files = ReadonlyMap<string, readonly Entry[]>;
type Query = readonly (readonly [of: Identifier, id: string])[];

/**
 * Reads the catalogs at `uris` and all those that they name. One that `read` does not find is passed over, as is a
 * malformed one, with a warning.
 */
export function readCatalog(
  uris: readonly string[],
  read: (uri: string) => Uint8Array | undefined,
  warn?: (problem: Problem) => void,
): Catalog {
  const files = new Map<string, readonly Entry[]>();
  const wanted = new Set(uris);
  for (const uri of wanted) {
    const bytes = read(uri);
    try {
      if (bytes) files.set(uri, catalogEntries(bytes, uri));
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      warn?.({ ...error.problem, message: `this catalog is not used: ${error.message}` });
    }
    for (const { kind, target } of files.get(uri) ?? []) if (kind === 'next' || kind === 'delegate') wanted.add(target);
  }
  const find = (ids: Partial<Record<Identifier, string>>): string | undefined => {
    const query = (['uri', 'system', 'public'] as const).flatMap((of) => {
      const id = ids[of];
      return id ? [[of, normalized(of, id)] as const] : [];
    });
    return search(files, uris, query, new Set());
  };
  return {
    external: ({ publicId, systemId }) => find({ system: systemId, public: publicId }),
    uri: (reference) => find({ uri: reference }) ?? find({ system: reference }),
  };
}

/** `visited` keeps catalogs that name each other from looping. */
function search(files: Files, uris: readonly string[], query: Query, visited: Set<string>): string | undefined {
  const pending = [...uris];
  for (let uri; (uri = pending.shift()) !== undefined;) {
    const visit = `${query.length} ${uri}`;
    if (visited.has(visit)) continue;
    visited.add(visit);
    const entries = files.get(uri) ?? [];
    for (const [of, id] of query) {
      const usable = (entry: Entry): boolean => of !== 'public' || entry.preferPublic || query.length === 1;
      const matching = entries
        .filter((entry) => entry.of === of && matches(entry, id) && usable(entry))
        .sort((a, b) => RANKS.indexOf(a.kind) - RANKS.indexOf(b.kind) || b.match.length - a.match.length);
      const [best] = matching;
      if (!best) continue;
      if (best.kind === 'rewrite') return best.target + id.slice(best.match.length);
      if (best.kind !== 'delegate') return best.target;
      return search(files, targets(matching), [[of, id]], visited);
    }
    pending.unshift(...targets(entries.filter((entry) => entry.kind === 'next')));
  }
  return undefined;
}

const RANKS: readonly Entry['kind'][] = ['exact', 'rewrite', 'suffix', 'delegate'];

function matches({ kind, match }: Entry, id: string): boolean {
  return kind === 'exact' ? id === match : kind === 'suffix' ? id.endsWith(match) : id.startsWith(match);
}

function targets(entries: readonly Entry[]): string[] {
  return entries.map((entry) => entry.target);
}
