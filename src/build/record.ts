import { appendFileSync, closeSync, mkdirSync, openSync, readFileSync, rmSync, type Stats } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SiteError } from '../diagnostic/site-error.js';
import { signatureOf, statOf } from '../source/disk.js';
import { createHash } from 'node:crypto';
import { saveFile, writing } from './writing.js';

/** Stands for a crawl of the whole site, among the crawls that claim a file. */
export const WHOLE = 'whole';
const FORMAT = 1;

/** A file that a build wrote. */
export interface Written {
  /** The URI of the page that made it. */
  readonly uri: string;
  /** The digest of what was written. After an interrupted build there are several, and the file has any one. */
  readonly digests: readonly string[];
  /** The crawls whose last run reached it: `whole`, or the digest of the options that narrowed one. */
  readonly crawls: readonly string[];
  /** Only a shortcut: while the file has this signature and its output this key, it is up to date. */
  readonly seen?: string;
}

/** Whether a file has the signature that it had when a build last saw it. */
export function isUntouched({ seen }: Written, stats: Stats): boolean {
  return seen?.endsWith(` ${signatureOf(stats)}`) ?? false;
}

/**
 * The files that builds have written to one destination. Unlike the cache it cannot be made again, so each write is
 * noted in a journal before it happens, and a build that is killed leaves no file that the next does not know.
 */
export class WrittenRecord {
  readonly files = new Map<string, Written>();
  private readonly path: string;
  private readonly destination: string;
  private journal: number | undefined;
  private changed = false;
  private released: string | undefined;

  constructor(work: string, context: string, dest: string) {
    this.destination = nameOf(context, dest);
    this.path = recordPath(work, context, dest);
    for (const [file, written] of this.saved()) this.files.set(file, written);
    for (const line of textAt(`${this.path}.journal`)?.split('\n') ?? []) {
      const entry = parsed(line);
      if (isEntry(entry)) this.set(...entry);
    }
  }

  set(file: string, written: Written): void {
    this.files.set(file, written);
    this.changed = true;
  }

  delete(file: string): void {
    this.changed = this.files.delete(file) || this.changed;
  }

  /** Notes, before it happens, that files are to be replaced. */
  announce(files: readonly (readonly [file: string, Written])[]): void {
    const lines = files.map(([file, { uri, digests, crawls }]) => {
      const earlier = this.files.get(file)?.digests;
      const entry = { uri, crawls, digests: earlier ? [...new Set([...earlier, ...digests])] : digests };
      this.set(file, entry);
      return `\n${JSON.stringify([file, entry])}`;
    });
    writing(this.path, () => {
      if (this.journal === undefined) mkdirSync(dirname(this.path), { recursive: true });
      this.journal ??= openSync(`${this.path}.journal`, 'a');
      appendFileSync(this.journal, lines.join(''));
    });
  }

  save(): void {
    this.release();
    if (!this.changed) return;
    saveFile(this.path, JSON.stringify({ format: FORMAT, destination: this.destination, files: [...this.files] }));
    rmSync(`${this.path}.journal`, { force: true });
    this.changed = false;
    this.release();
  }

  /** Lets other builds have the record. Without a `save`, they learn of the writes from the journal. */
  release(): void {
    if (this.journal !== undefined) closeSync(this.journal);
    this.journal = undefined;
    this.released = this.signature();
  }

  /** Whether no other build has written to the record since it was released. */
  isCurrent(): boolean {
    return this.released === this.signature();
  }

  /** Changes whenever a build writes to the record. */
  signature(): string {
    return [statOf(this.path), statOf(`${this.path}.journal`)].map((stats) => stats && signatureOf(stats)).join();
  }

  /** A record that cannot be read knows no file, so nothing is removed on its word. */
  private saved(): [string, Written][] {
    const record = parsed(textAt(this.path) ?? '');
    if (typeof record !== 'object' || record === null || !('format' in record) || !('files' in record)) return [];
    if (typeof record.format === 'number' && record.format > FORMAT) {
      throw new SiteError('the record of written files comes from a later version of cocoon', {
        location: { uri: pathToFileURL(this.path).href },
        hint: 'use that version, or choose another work folder with -w',
      });
    }
    return Array.isArray(record.files) ? record.files.filter(isEntry) : [];
  }
}

export function recordPath(work: string, context: string, dest: string): string {
  return join(work, 'written', `${createHash('sha256').update(nameOf(context, dest)).digest('hex').slice(0, 16)}.json`);
}

function nameOf(context: string, dest: string): string {
  return relative(context, dest).replaceAll(sep, '/');
}

function textAt(path: string): string | undefined {
  return statOf(path)?.isFile() ? readFileSync(path, 'utf8') : undefined;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isEntry(entry: unknown): entry is [string, Written] {
  if (!Array.isArray(entry)) return false;
  const [file, written] = entry as [unknown, Partial<Written> | null | undefined];
  const isInside = typeof file === 'string' && !/(^|[/\\])\.\.([/\\]|$)/.test(file);
  return (
    isInside && typeof written?.uri === 'string' && Array.isArray(written.digests) && Array.isArray(written.crawls)
  );
}
