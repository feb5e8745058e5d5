import { isRead, type Dependency, type Read } from '../source/dependency.js';
import { isInside } from '../source/disk.js';
import type { Content, Page } from './page.js';

/*
 * Pages as rows, for the way from a worker and for the cache. URIs and reads are written once and then go by number,
 * and paths are relative to the folders that may be read, so that the rows hold in a checkout elsewhere.
 */

type ReadRow = [kind: Read['kind'], root: number, target: string, stamp: string, signature?: string];
type ContentRow = Omit<Content, 'links'> & { links: number[]; root?: number };
type PageRow = Omit<Page, 'reads' | 'result' | 'extras'> & {
  reads: number;
  result: ContentRow | Exclude<Page['result'], Content>;
  extras?: { uri: string; content: ContentRow }[];
};

/** Pages, with the URIs and dependencies that earlier batches lacked. */
export interface Batch {
  readonly uris: string[];
  readonly dependencies: (ReadRow | number[])[];
  readonly pages: PageRow[];
}

export class PageWriter {
  private readonly uris = new Map<string, number>();
  private readonly dependencies = new WeakMap<Dependency, number>();
  private count = 0;

  constructor(private readonly roots: readonly string[]) {}

  write(pages: Iterable<Page>): Batch {
    const batch: Batch = { uris: [], dependencies: [], pages: [] };
    for (const page of pages) {
      const { result, extras, reads } = page;
      batch.pages.push({
        ...page,
        reads: this.dependency(reads, batch),
        result: result.kind === 'content' ? this.content(result, batch) : result,
        extras: extras?.map(({ uri, content }) => ({ uri, content: this.content(content, batch) })),
      });
    }
    return batch;
  }

  private content(content: Content, batch: Batch): ContentRow {
    const links = content.links.map((uri) => {
      let number = this.uris.get(uri);
      if (number === undefined) {
        this.uris.set(uri, (number = this.uris.size));
        batch.uris.push(uri);
      }
      return number;
    });
    if (!('path' in content.body)) return { ...content, links };
    const [root, path] = this.anchored(content.body.path);
    return { ...content, links, root, body: { ...content.body, path } };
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

export class PageReader {
  private readonly uris: string[] = [];
  private readonly dependencies: Dependency[] = [];

  constructor(private readonly roots: readonly string[]) {}

  read(batch: Batch): Page[] {
    for (const uri of batch.uris) this.uris.push(uri);
    for (const row of batch.dependencies) this.dependencies.push(this.dependency(row));
    // Rows lack the keys that were undefined. Pages all get one shape, as the crawl is several times faster so.
    return batch.pages.map(({ uri, queryRead, reads, pattern, matchedAt, warnings, result, extras }) => ({
      uri,
      queryRead,
      reads: at(this.dependencies, reads),
      pattern,
      matchedAt,
      warnings,
      result: result.kind === 'content' ? this.content(result) : result,
      extras: extras?.map((extra) => ({ uri: extra.uri, content: this.content(extra.content) })),
    }));
  }

  private content(row: ContentRow): Content {
    const { kind, type, anchors, fragments, linkWarnings, assumedBase, mimeEntries, root = -1 } = row;
    const body = 'path' in row.body ? { ...row.body, path: (this.roots[root] ?? '') + row.body.path } : row.body;
    const links = row.links.map((number) => at(this.uris, number));
    return { kind, type, body, links, anchors, fragments, linkWarnings, assumedBase, mimeEntries };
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
