import { SiteError } from '../../../diagnostic/site-error.js';
import type { Context } from '../../../pipeline/component.js';
import { flag, integer, oneOf, optional, text } from '../../../pipeline/params.js';
import type { Entry, Sources, Stat } from '../../../source/sources.js';
import { decodeLoosely } from '../../../source/uri.js';
import { TreeBuilder } from '../../../xml/builder.js';
import { bufferOf } from '../../../xml/charset.js';
import { nameOf, type Name } from '../../../xml/name.js';
import type { Document } from '../../../xml/tree.js';
import { dateFormatter, DEFAULT_DATE_PATTERN } from '../../../format/date-format.js';
import { regexp } from '../../formats/regexp-param.js';
import { languageTag } from '../../formats/locale.js';

export const listingParams = {
  depth: integer('How many levels to list. 0 gives the folder alone.', 1),
  sort: oneOf(
    ['name', 'size', 'lastmodified', 'directory', 'collection', 'time', 'none'],
    'The order in each folder. `directory` and `collection` put folders first; `time` is `lastmodified`; `none` is `name`.',
    'name',
  ),
  reverse: flag('Turns the order round.', false),
  root: optional(regexp('Wraps the listing in the folders above it, up to the first whose name matches.')),
  include: optional(regexp('Lists only the files and folders whose name holds a match.')),
  exclude: optional(regexp('Leaves out the files and folders whose name holds a match.')),
  dateFormat: text('The Java date pattern for the `date` attribute.', DEFAULT_DATE_PATTERN),
  locale: text('The language of the month and day names in `date`.', 'en'),
  timeZone: text('The time zone of `date`, such as `Europe/Paris`.', 'UTC'),
};

export type Item = Entry & Stat;
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** What one listing generator writes. */
export interface Vocabulary {
  readonly folder: Name;
  readonly file: Name;
  /** Attributes that follow `name` on files and folders alike. */
  identify?(entry: Entry): Attributes;
  /** Adds to a file's open element. */
  describe?(file: Item, out: TreeBuilder): Promise<void>;
}

const DIRECTORY_NAMESPACE = 'http://apache.org/cocoon/directory/2.0';

export const DIRECTORY: Vocabulary = {
  folder: nameOf('dir:directory', DIRECTORY_NAMESPACE),
  file: nameOf('dir:file', DIRECTORY_NAMESPACE),
};

type Order = (a: Item, b: Item) => number;

const byTime: Order = (a, b) => a.modified - b.modified;
const foldersFirst: Order = (a, b) => Number(a.kind === 'file') - Number(b.kind === 'file');
const ORDERS: Readonly<Record<string, Order>> = {
  size: (a, b) => a.size - b.size,
  lastmodified: byTime,
  time: byTime,
  directory: foldersFirst,
  collection: foldersFirst,
};

function addAttributes(out: TreeBuilder, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) out.attribute(nameOf(name), String(value));
  }
}

/** The listing of the folder at `src`. */
export async function listFolder(
  src: string,
  { sources, params }: Pick<Context<typeof listingParams>, 'sources' | 'params'>,
  vocabulary: Vocabulary,
): Promise<Document> {
  const { sort, reverse, include, exclude, timeZone } = params;
  const uri = sources.resolve(src).replace(/\/?$/, '/');
  const dateOf = dateFormatter(params.dateFormat, { locale: languageTag(params.locale), timeZone });
  const out = new TreeBuilder(sources.base);
  const itemOf = async (entry: Entry): Promise<Item> => ({ ...entry, ...(await sources.stat(entry.uri)) });

  const start = (item: Item): void => {
    const { name, modified, size } = item;
    out.startElement(vocabulary[item.kind]);
    addAttributes(out, { name, ...vocabulary.identify?.(item), lastModified: modified, date: dateOf(modified), size });
  };
  const addEntries = async (entries: readonly Entry[], depth: number): Promise<void> => {
    const items: Item[] = [];
    for (const entry of entries) {
      if (include?.test(entry.name) !== false && !exclude?.test(entry.name)) items.push(await itemOf(entry));
    }
    // Entries come by name and the sort is stable, so ties fall the same way on every disk.
    if (ORDERS[sort]) items.sort(ORDERS[sort]);
    for (const item of reverse ? items.reverse() : items) {
      start(item);
      if (item.kind === 'file') await vocabulary.describe?.(item, out);
      else if (depth > 1) await addEntries(await sources.list(item.uri), depth - 1);
      out.endElement();
    }
  };

  const entries = await sources.list(uri);
  const ancestors = params.root ? await ancestorsOf(uri, params.root, sources) : [];
  for (const folder of [...ancestors, uri]) start(await itemOf(folderAt(folder)));
  addAttributes(out, { sort, reverse, requested: true });
  if (params.depth > 0) await addEntries(entries, params.depth);
  for (let open = 0; open <= ancestors.length; open++) out.endElement();
  return out.finish();
}

function folderAt(uri: string): Entry {
  return { uri, kind: 'folder', name: decodeLoosely(uri.split('/').at(-2) ?? '') };
}

/** The folders from the nearest that matches `root` down to the parent; none if no readable one matches. */
async function ancestorsOf(uri: string, root: RegExp, sources: Sources): Promise<string[]> {
  const ancestors: string[] = [];
  for (let folder = uri; !root.test(folderAt(folder).name);) {
    const parent = sources.resolve('../', folder);
    if (parent === folder || !(await isReadable(parent, sources))) return [];
    ancestors.unshift((folder = parent));
  }
  return ancestors;
}

async function isReadable(uri: string, sources: Sources): Promise<boolean> {
  try {
    return await sources.exists(uri);
  } catch (error) {
    if (error instanceof SiteError && error.problem.status === 403) return false;
    throw error;
  }
}

/** The directory vocabulary, with the attributes that `facts` finds in each file that is small enough to read. */
export function withFacts(sources: Sources, facts: (bytes: Buffer) => Attributes | undefined): Vocabulary {
  return {
    ...DIRECTORY,
    async describe({ uri, size }, out) {
      if (size <= sources.limits['source-size']) addAttributes(out, facts(bufferOf(await sources.bytes(uri))) ?? {});
    },
  };
}
