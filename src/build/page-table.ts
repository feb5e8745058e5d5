import type { Location } from '../diagnostic/site-error.js';
import { isRead, type Dependency, type Read } from '../source/dependency.js';
import { isInside } from '../source/disk.js';
import type { Content, Page, Stored } from './page.js';

/*
 * Pages as rows, for the way from a worker and for the cache. Texts, locations and reads are written once and then go
 * by number, and paths are relative to the folders that may be read, so that the rows hold in a checkout elsewhere.
 */

/** The number that stands for no text or location. */
const NONE = -1;

type ReadRow = [kind: Read['kind'], root: number, target: string, stamp: string, signature?: string];
type BodyRow = [size: number, digest: string, ...([pack: number, offset: number] | [root: number, path: string])];
type ContentRow = [
  type: number,
  body: BodyRow,
  links: number[],
  anchors: string | null,
  rare?: Pick<Content, 'fragments' | 'linkWarnings' | 'assumedBase' | 'mimeEntries'>,
];
type PageRow = [
  uri: number,
  queryRead: boolean,
  reads: number,
  pattern: number,
  matchedAt: number,
  result: ContentRow | Exclude<Page['result'], Content>,
  rare?: Pick<Page, 'warnings'> & { extras?: [uri: string, content: ContentRow][] },
];

/** Pages, with the texts, locations and dependencies that earlier batches lacked. */
export interface Batch {
  readonly texts: string[];
  readonly locations: Location[];
  readonly dependencies: (ReadRow | number[])[];
  readonly pages: PageRow[];
}

export class PageWriter {
  private readonly texts = new Map<string, number>();
  private readonly locations = new Map<Location, number>();
  private readonly dependencies = new WeakMap<Dependency, number>();
  private count = 0;

  constructor(private readonly roots: readonly string[]) {}

  write(pages: Iterable<Page>): Batch {
    const batch: Batch = { texts: [], locations: [], dependencies: [], pages: [] };
    for (const { uri, queryRead, reads, pattern, matchedAt, result, warnings, extras } of pages) {
      const row: PageRow = [
        numbered(uri, this.texts, batch.texts),
        queryRead,
        this.dependency(reads, batch),
        numbered(pattern, this.texts, batch.texts),
        numbered(matchedAt, this.locations, batch.locations),
        result.kind === 'content' ? this.content(result, batch) : result,
      ];
      if (warnings ?? extras) {
        row.push({ warnings, extras: extras?.map((extra) => [extra.uri, this.content(extra.content, batch)]) });
      }
      batch.pages.push(row);
    }
    return batch;
  }

  private content(content: Content, batch: Batch): ContentRow {
    const { type, body, links, anchors, fragments, linkWarnings, assumedBase, mimeEntries } = content;
    const text = (value: string | undefined): number => numbered(value, this.texts, batch.texts);
    const stored: BodyRow =
      'path' in body
        ? [body.size, body.digest, ...this.anchored(body.path)]
        : [body.size, body.digest, text(body.pack), body.offset];
    const row: ContentRow = [text(type), stored, links.map(text), anchors ?? null];
    if (fragments ?? linkWarnings ?? assumedBase ?? mimeEntries) {
      row.push({ fragments, linkWarnings, assumedBase, mimeEntries });
    }
    return row;
  }

  private dependency(dependency: Dependency, batch: Batch): number {
    let number = this.dependencies.get(dependency);
    if (number === undefined) {
      batch.dependencies.push(
        isRead(dependency) ? this.read(dependency) : dependency.map((part) => this.dependency(part, batch)),
      );
      this.dependencies.set(dependency, (number = this.count++));
    }
    return number;
  }

  private read({ kind, target, stamp, signature }: Read): ReadRow {
    const row: ReadRow = [kind, ...this.anchored(target), stamp];
    if (signature !== undefined) row.push(signature);
    return row;
  }

  private anchored(path: string): [root: number, rest: string] {
    const root = this.roots.findIndex((folder) => isInside(path, folder));
    return [root, path.slice(this.roots[root]?.length ?? 0)];
  }
}

/** The number of a value. One that is new is added to `fresh`. */
function numbered<T>(value: T | undefined, numbers: Map<T, number>, fresh: T[]): number {
  if (value === undefined) return NONE;
  let number = numbers.get(value);
  if (number === undefined) {
    numbers.set(value, (number = numbers.size));
    fresh.push(value);
  }
  return number;
}

export class PageReader {
  private readonly texts: string[] = [];
  private readonly locations: Location[] = [];
  private readonly dependencies: Dependency[] = [];

  constructor(private readonly roots: readonly string[]) {}

  read(batch: Batch): Page[] {
    for (const text of batch.texts) this.texts.push(text);
    for (const location of batch.locations) this.locations.push(location);
    for (const row of batch.dependencies) this.dependencies.push(this.dependency(row));
    // Pages all get one shape, as the crawl is several times faster so.
    return batch.pages.map(([uri, queryRead, reads, pattern, matchedAt, result, rare]) => ({
      uri: at(this.texts, uri),
      queryRead,
      reads: at(this.dependencies, reads),
      pattern: this.texts[pattern],
      matchedAt: this.locations[matchedAt],
      warnings: rare?.warnings,
      result: Array.isArray(result) ? this.content(result) : result,
      extras: rare?.extras?.map((extra) => ({ uri: extra[0], content: this.content(extra[1]) })),
    }));
  }

  private content([type, body, links, anchors, rare]: ContentRow): Content {
    return {
      kind: 'content',
      type: this.texts[type],
      body: this.body(body),
      links: links.map((number) => at(this.texts, number)),
      anchors: anchors ?? undefined,
      fragments: rare?.fragments,
      linkWarnings: rare?.linkWarnings,
      assumedBase: rare?.assumedBase,
      mimeEntries: rare?.mimeEntries,
    };
  }

  private body([size, digest, number, place]: BodyRow): Stored {
    return typeof place === 'string'
      ? { path: (this.roots[number] ?? '') + place, size, digest }
      : { pack: at(this.texts, number), offset: place, size, digest };
  }

  private dependency(row: ReadRow | number[]): Dependency {
    if (!isReadRow(row)) return row.map((number) => at(this.dependencies, number));
    const [kind, root, rest, stamp, signature] = row;
    return { kind, target: (this.roots[root] ?? '') + rest, stamp, signature };
  }
}

function isReadRow(row: ReadRow | number[]): row is ReadRow {
  return typeof row[0] === 'string';
}

function at<T>(table: readonly T[], number: number): T {
  const value = table[number];
  if (value === undefined) throw new RangeError(`the table of pages has no row ${number}`);
  return value;
}
