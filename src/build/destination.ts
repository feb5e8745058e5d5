import {
  chmodSync,
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  rmdirSync,
  rmSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode, SiteError } from '../diagnostic/site-error.js';
import { bodyDigest, bodySize } from '../source/body.js';
import { digestFile } from '../source/digest.js';
import { isInside, realPath, signatureOf, statOf } from '../source/disk.js';
import type { Body } from '../source/sources.js';
import { makerOf, type Output } from './layout.js';
import { LOCK_NAME } from './lock.js';
import { isUntouched, type Written, type WrittenRecord } from './record.js';
import { overwritingSource } from './sources-at-risk.js';
import { replaceFile, writing } from './writing.js';

/** Every file is written under this name first. Only one build at a time holds a destination, so one name does. */
const PART_NAME = '.cocoon-part';
/** In milliseconds: FAT keeps times to two seconds. */
const COARSEST_TICK = 2000;

/** The folder that a site is written to, for the build that holds its lock. */
export class Destination {
  private readonly folders = new Set<string>();
  private readonly part: string;
  /** The files that have been announced as new, and are still to be written. */
  private expected = new Set<string>();

  /**
   * @param crawl What claims the files that this build reaches.
   * @param isSource Whether a page has read the file at a path.
   * @param since A time before any source of the outputs was looked at.
   */
  constructor(
    readonly path: string,
    readonly record: WrittenRecord,
    private readonly crawl: string,
    private readonly isSource: (path: string) => boolean,
    private readonly since: number,
  ) {
    this.part = join(path, PART_NAME);
    rmSync(this.part, { force: true });
  }

  /** Whether an output's file is known to be up to date without reading it. */
  isCurrent(output: Output): boolean {
    const written = this.record.files.get(output.file);
    const stats = written?.seen?.startsWith(output.key) ? statOf(`${this.path}/${output.file}`) : undefined;
    if (!written || !stats || written.seen !== seenOf(output, stats)) return false;
    if (written.uri !== makerOf(output) || !written.crawls.includes(this.crawl)) {
      this.record.set(output.file, { ...written, uri: makerOf(output), crawls: this.crawlsOf(output.file) });
    }
    return true;
  }

  /** Announces together the files of folders that do not exist yet, which spares each a look and a note of its own. */
  expect(outputs: readonly Output[]): void {
    const isNew = new Map<string, boolean>();
    const coming = outputs.flatMap((output) => {
      const { file } = output;
      const folder = file.slice(0, file.lastIndexOf('/') + 1);
      if (!isNew.has(folder)) isNew.set(folder, this.lacks(folder));
      const sum = isNew.get(folder) ? knownDigest(output) : undefined;
      return sum === undefined ? [] : [[file, this.entryOf(output, sum, undefined)] as const];
    });
    if (coming.length > 0) this.record.announce(coming);
    this.expected = new Set(coming.map(([file]) => file));
  }

  /** Makes an output's file hold `body`, and says whether that took a write. */
  write(output: Output, body: Body): boolean {
    const { file } = output;
    const path = join(this.path, file);
    if (file === LOCK_NAME || file === PART_NAME)
      throw new SiteError(`the name "${file}" is kept for cocoon's own use`);
    if (!isInside(path, this.path)) throw new SiteError(`"${file}" is outside the destination`);
    const sum = knownDigest(output) ?? bodyDigest(body);
    this.makeFolder(dirname(path), file);
    const isExpected = this.expected.delete(file);
    const before = isExpected ? undefined : writing(path, () => lstatSync(path, { throwIfNoEntry: false }));
    if (before && !this.isOwn(file) && this.isSource(path)) throw overwritingSource(file);
    const isSame = before?.isFile() && before.size === bodySize(body) && digestFile(path) === sum;
    if (!isSame) {
      if (!isExpected) this.record.announce([[file, this.entryOf(output, sum, undefined)]]);
      replaceFile(path, this.part, (part) =>
        body instanceof Uint8Array ? writeFileSync(part, body, { flag: 'wx' }) : copy(body, part, this.since),
      );
    }
    this.record.set(file, this.entryOf(output, sum, seenOf(output, lstatSync(path))));
    return !isSame;
  }

  /** Forgets a file, and removes it if it is still what a build wrote. Says whether it was removed. */
  remove(file: string): boolean {
    const path = join(this.path, file);
    const isOwn = this.isOwn(file);
    if (isOwn) {
      writing(path, () => rmSync(path));
      this.prune(dirname(path));
    }
    this.record.delete(file);
    return isOwn;
  }

  private isOwn(file: string): boolean {
    const path = join(this.path, file);
    const written = this.record.files.get(file);
    const stats = written && statOf(path);
    if (!stats?.isFile() || !written || !isInside(realPath(path), this.path)) return false;
    return isUntouched(written, stats) || written.digests.includes(digestFile(path));
  }

  /** Whether a folder is sure to hold no file yet. */
  private lacks(folder: string): boolean {
    try {
      return readdirSync(join(this.path, folder)).every((name) => name === LOCK_NAME);
    } catch (error) {
      return errorCode(error) === 'ENOENT';
    }
  }

  private entryOf(output: Output, sum: string, seen: string | undefined): Written {
    return { digests: [sum], seen, uri: makerOf(output), crawls: this.crawlsOf(output.file) };
  }

  private crawlsOf(file: string): readonly string[] {
    const crawls = this.record.files.get(file)?.crawls ?? [];
    return crawls.includes(this.crawl) ? crawls : [...crawls, this.crawl];
  }

  private makeFolder(folder: string, file: string): void {
    if (folder === this.path || this.folders.has(folder)) return;
    // Step by step, since resolving the whole of each path takes half a minute for a crawl whose paths keep growing.
    this.makeFolder(dirname(folder), file);
    writing(join(this.path, file), () => {
      const isLink = lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink();
      if (isLink && !isInside(realPath(folder), this.path)) {
        throw new SiteError(`"${file}" is not written, because a symbolic link leads it out of the destination`);
      }
      mkdirSync(folder, { recursive: true });
    });
    this.folders.add(folder);
  }

  /** Removes the folders that a removal left empty. */
  private prune(start: string): void {
    for (let folder = start; folder !== this.path; folder = dirname(folder)) {
      try {
        rmdirSync(folder);
      } catch {
        return;
      }
      this.folders.delete(folder);
    }
  }
}

/** The digest of an output's file, where that is known without making its body. */
function knownDigest(output: Output): string | undefined {
  return 'content' in output && !output.relinks ? output.content.body.digest : undefined;
}

function seenOf({ key }: Output, stats: Stats): string {
  return `${key} ${signatureOf(stats)}`;
}

/** A source is no longer what its page was made from. */
export class SourceChanged extends Error {}

/** Copies a file without its permissions, which may be those of a read-only checkout. */
function copy({ path, size, digest: expected }: Exclude<Body, Uint8Array>, target: string, since: number): void {
  try {
    copyFileSync(path, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  } catch (error) {
    throw statOf(path)?.isFile() ? error : new SourceChanged();
  }
  chmodSync(target, 0o644);
  const source = statOf(path);
  const isSettled = source?.size === size && source.ctimeMs < since - COARSEST_TICK;
  if (!isSettled && digestFile(target) !== expected) throw new SourceChanged();
}
