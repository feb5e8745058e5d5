import { randomBytes } from 'node:crypto';
import { closeSync, fstatSync, mkdirSync, openSync, readdirSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SiteOptions } from '../site/options.js';
import { digest } from '../source/digest.js';
import { statOf } from '../source/disk.js';
import { isRunning } from './lock.js';
import type { Stored } from './page.js';
import { writing } from './writing.js';

type Packed = Extract<Stored, { pack: string }>;

const OWN = `${process.pid}-`;
const TEMPORARY = '.part';
const PACK = /^\d+-[0-9a-f]{12}(\.part)?$/;

/**
 * The bodies of pages, end to end in a few files: one append costs a tenth of creating a file. Each thread appends to
 * a pack of its own, whose name starts with the process's id so that another build leaves it alone.
 */
export class Packs {
  private readonly opened = new Map<string, { file: number; size: number } | undefined>();
  /** The packs of earlier builds, which anything may have happened to. */
  private readonly inherited = new Set<string>();
  private buffer = Buffer.allocUnsafeSlow(0);
  /** Small bodies are appended together. */
  private readonly batch = Buffer.allocUnsafeSlow(0x40000);
  private waiting = 0;
  private current: { name: string; file: number; size: number } | undefined;
  private readonly folder: string;
  private readonly suffix: string;

  /** Under `--no-cache` the packs are temporary files. */
  constructor({ work, cache }: Pick<SiteOptions, 'work' | 'cache'>) {
    this.folder = join(work, 'cache', 'bodies');
    this.suffix = cache ? '' : TEMPORARY;
  }

  /** The body is on disk once `flush` has been called. */
  add(body: Uint8Array, known = digest(body)): Packed {
    if (this.waiting + body.length > this.batch.length) this.flush();
    const pack = (this.current ??= writing(this.folder, () => this.create()));
    const offset = pack.size + this.waiting;
    if (body.length > this.batch.length) {
      this.append(body);
    } else {
      this.batch.set(body, this.waiting);
      this.waiting += body.length;
    }
    return { pack: pack.name, offset, size: body.length, digest: known };
  }

  flush(): void {
    const bodies = this.batch.subarray(0, this.waiting);
    this.waiting = 0;
    if (bodies.length > 0) this.append(bodies);
  }

  /** Takes on a body of an earlier build, if it is there. Its pack stays open, in case another build removes it. */
  inherit(body: Stored): boolean {
    if (!('pack' in body)) return true;
    this.inherited.add(body.pack);
    return this.open(body.pack, body.offset + body.size) !== undefined;
  }

  /** A body, unless its pack is gone or damaged. The next read overwrites it. */
  read({ pack, offset, size, digest: expected }: Packed): Uint8Array | undefined {
    if (this.waiting > 0) this.flush();
    const file = this.open(pack, offset + size);
    if (this.buffer.length < size) this.buffer = Buffer.allocUnsafeSlow(Math.max(size, 65536));
    const body = this.buffer.subarray(0, size);
    if (file === undefined || readSync(file, body, 0, size, offset) !== size) return undefined;
    return !this.inherited.has(pack) || digest(body) === expected ? body : undefined;
  }

  /** The size of each pack in the folder. */
  sizes(): Map<string, number> {
    const names = statOf(this.folder)?.isDirectory() ? readdirSync(this.folder).filter((name) => PACK.test(name)) : [];
    return new Map(names.map((name) => [name, statOf(join(this.folder, name))?.size ?? 0]));
  }

  /** Ends the pack being written, so that what is added next goes to a new one. */
  seal(): void {
    this.flush();
    this.current = undefined;
  }

  /** Removes every pack but those in `used` and those that another running build writes. */
  keepOnly(used: ReadonlySet<string>): void {
    for (const name of this.sizes().keys()) {
      if (used.has(name) || (!name.startsWith(OWN) && isRunning(parseInt(name)))) continue;
      if (name === this.current?.name) this.seal();
      this.release(name);
      rmSync(join(this.folder, name), { force: true, recursive: true });
    }
  }

  /** Also removes the temporary packs of this build and of dead ones, so `--no-cache` leaves the cache as it was. */
  close(): void {
    this.waiting = 0;
    this.seal();
    for (const name of [...this.opened.keys()]) this.release(name);
    for (const name of this.sizes().keys()) {
      const isLeftOver = name.startsWith(OWN) ? this.suffix !== '' : !isRunning(parseInt(name));
      if (name.endsWith(TEMPORARY) && isLeftOver) rmSync(join(this.folder, name), { force: true });
    }
  }

  private append(bytes: Uint8Array): void {
    const pack = this.current;
    if (!pack) return;
    // If the write fails, how much was written is not known, so no later offset would be right.
    this.current = undefined;
    writing(this.folder, () => writeFileSync(pack.file, bytes));
    pack.size += bytes.length;
    this.current = pack;
  }

  private create(): { name: string; file: number; size: number } {
    mkdirSync(this.folder, { recursive: true });
    const name = OWN + randomBytes(6).toString('hex') + this.suffix;
    const pack = { name, file: openSync(join(this.folder, name), 'ax+'), size: 0 };
    this.opened.set(name, pack);
    return pack;
  }

  /** A pack that reaches `end`. */
  private open(name: string, end: number): number | undefined {
    if (!this.opened.has(name)) {
      const path = join(this.folder, name);
      this.opened.set(name, statOf(path)?.isFile() ? { file: openSync(path, 'r'), size: 0 } : undefined);
    }
    const pack = this.opened.get(name);
    if (pack && pack.size < end) pack.size = fstatSync(pack.file).size;
    return pack && pack.size >= end ? pack.file : undefined;
  }

  private release(name: string): void {
    const pack = this.opened.get(name);
    if (pack) closeSync(pack.file);
    this.opened.delete(name);
  }
}
