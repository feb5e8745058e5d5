import { dirname } from 'node:path';
import { pastLimit } from '../diagnostic/limits.js';
import { errorCode, SiteError } from '../diagnostic/site-error.js';
import { digest } from './digest.js';
import { realPath, settledSignature, type Allocate, type Found } from './disk.js';
import { extractOf, type ExtractKind } from './extract.js';
import type { Reading } from './reading.js';
import { listingStamp } from './snapshot.js';
import type { Body, Stat } from './sources.js';
import { folderUri, pathOf } from './uri.js';

const spare = Buffer.allocUnsafeSlow(0x40000);
const reused: Allocate = (size) => (size > spare.length ? Buffer.allocUnsafe(size) : spare.subarray(0, size));

/** One `file:` URI. Each method notes what it saw, a failure included, so that mending the file mends the page. */
export class FileSource {
  private readonly path: string;
  private readonly found: Found;

  constructor(
    private readonly uri: string,
    private readonly reading: Reading,
  ) {
    this.path = this.guarded(() => pathOf(uri).replace(/(?<=.)[/\\]$/, ''));
    this.found = this.guarded(() => reading.session.snapshot.find(this.path));
  }

  exists(): boolean {
    if (this.found.kind === 'refused') throw this.failure('file');
    this.look('presence');
    return this.found.kind !== 'absent';
  }

  bytes(): Uint8Array {
    return this.read('content', (bytes) => bytes, Buffer.allocUnsafe);
  }

  /** Bytes that the next read may overwrite. A buffer for each of many small files costs more than reading them. */
  passingBytes(): Uint8Array {
    return this.read('content', (bytes) => bytes, reused);
  }

  extract(kind: ExtractKind): string {
    return this.read(kind, (bytes) => extractOf(bytes, kind), reused);
  }

  private read<T extends Uint8Array | string>(
    kind: 'content' | ExtractKind,
    part: (bytes: Uint8Array) => T,
    allocate: Allocate,
  ): T {
    const { found, reading } = this;
    const { snapshot, recorder } = reading.session;
    if (found.kind !== 'file') throw this.failure('file');
    if (found.stats.size > reading.limits['source-size']) {
      reading.volatile();
      throw pastLimit('the file is too large', 'source-size', reading.limits, { uri: this.uri });
    }
    const read = this.guarded(() => {
      const whole = snapshot.disk.read(found.path, found.stats, allocate);
      if (!whole) throw new Error('it keeps changing while it is read');
      return whole;
    });
    const signature = settledSignature(read.stats);
    const seen = part(read.bytes);
    recorder.read(snapshot.fresh({ kind, target: this.path, stamp: digest(seen), signature }));
    return seen;
  }

  body(): Body {
    const { found } = this;
    if (found.kind !== 'file') throw this.failure('file');
    return { path: found.path, size: found.stats.size, digest: this.look('content') };
  }

  /** A folder's name ends in a slash. */
  names(): string[] {
    const { found } = this;
    const { snapshot, recorder } = this.reading.session;
    if (found.kind !== 'folder') throw this.failure('folder');
    const names = this.guarded(() => snapshot.disk.list(found.path));
    recorder.read(snapshot.fresh({ kind: 'listing', target: this.path, stamp: listingStamp(names) }));
    return names;
  }

  stat(): Stat {
    if (!('stats' in this.found)) throw this.failure('file');
    this.look('stat');
    return this.reading.session.snapshot.stat(this.found);
  }

  private look(kind: 'content' | 'presence' | 'stat'): string {
    const { snapshot, recorder } = this.reading.session;
    const read = this.guarded(() => snapshot.look(kind, this.path, this.found));
    recorder.read(read);
    return read.stamp;
  }

  private failure(wanted: 'file' | 'folder'): SiteError {
    const { found, path, reading } = this;
    const shown = reading.display(this.uri);
    this.look('presence');
    if (found.kind === 'file' || found.kind === 'folder') {
      return new SiteError(`"${shown}" is a ${found.kind}, not a ${wanted}`, { status: 404 });
    }
    const real = realPath(path);
    if (reading.session.snapshot.disk.allows(real)) {
      return new SiteError(`no ${wanted} "${shown}"`, { status: 404 });
    }
    // Nothing on disk tells when a folder comes to be allowed.
    reading.volatile();
    const folder = reading.display(folderUri(wanted === 'file' ? dirname(real) : real));
    return new SiteError(`"${shown}" is outside the site, so it is not read`, {
      status: 403,
      hint: `if the site should read it, pass --allow with its folder (${folder}, seen from the site)`,
    });
  }

  private guarded<T>(act: () => T): T {
    try {
      return act();
    } catch (error) {
      this.reading.volatile();
      const cause = errorCode(error) === 'EACCES' ? 'permission denied' : (error as Error).message;
      throw new SiteError(`cannot read "${this.reading.display(this.uri)}": ${cause}`);
    }
  }
}
