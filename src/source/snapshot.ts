import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isRead, type Dependency, type Read } from './dependency.js';
import { digest, digestFile } from './digest.js';
import { settledSignature, signatureOf, statOf, type Disk, type Found } from './disk.js';
import { extractOf, isExtract } from './extract.js';
import type { Stat } from './sources.js';

/** Tells one build, or one request to the server, from every other. All threads of a build share it. */
export interface Moment {
  readonly id: string;
  readonly time: number;
}

export function thisMoment(): Moment {
  return { id: randomUUID(), time: Date.now() };
}

/** The stamp of a setting that is not set. */
const UNSET = '\0';

/** The world as one build sees it. It stamps what is read, and tells whether earlier reads still hold. */
export class Snapshot {
  private verdicts = new WeakMap<Dependency, boolean>();
  private readonly folders = new Map<string, string>();
  /** Whether any read was given a newer signature, which is worth saving. */
  refreshed = false;

  constructor(
    readonly disk: Disk,
    private readonly settings: ReadonlyMap<string, string>,
    public moment: Moment,
  ) {}

  /** Looks at every source again, after one has been written. */
  renew(): void {
    this.verdicts = new WeakMap();
    this.folders.clear();
    this.moment = thisMoment();
  }

  find(path: string): Found {
    return this.disk.find(path, this.folders);
  }

  setting(name: string): string | undefined {
    return name === 'moment' ? this.moment.id : this.settings.get(name);
  }

  stat({ kind, stats }: Found & { kind: 'file' | 'folder' }): Stat {
    const epoch = this.setting('epoch');
    const modified = Math.min(Math.floor(stats.mtimeMs), epoch === undefined ? Infinity : Number(epoch) * 1000);
    return { size: kind === 'file' ? stats.size : 0, modified };
  }

  /** A read of `target` as it is now. */
  look(kind: Read['kind'], target: string, found?: Found): Read {
    if (kind === 'setting') return this.fresh({ kind, target, stamp: this.setting(target) ?? UNSET });
    found ??= this.find(target);
    if (kind === 'content' && found.kind === 'file') {
      const signature = settledSignature(found.stats);
      return this.fresh({ kind, target, stamp: digestFile(found.path), signature });
    }
    if (isExtract(kind) && found.kind === 'file') {
      const signature = settledSignature(found.stats);
      return this.fresh({ kind, target, stamp: digest(extractOf(readFileSync(found.path), kind)), signature });
    }
    let stamp: string = found.kind;
    if (kind === 'listing' && found.kind === 'folder') stamp = listingStamp(this.disk.list(found.path));
    if (kind === 'stat' && 'stats' in found) stamp = JSON.stringify(this.stat(found));
    return this.fresh({ kind, target, stamp });
  }

  /** Marks a read, or a group of them, as made in this snapshot. */
  fresh<T extends Dependency>(dependency: T): T {
    this.verdicts.set(dependency, true);
    return dependency;
  }

  holds(dependency: Dependency): boolean {
    let verdict = this.verdicts.get(dependency);
    if (verdict === undefined) {
      verdict = isRead(dependency) ? this.check(dependency) : dependency.every((part) => this.holds(part));
      this.verdicts.set(dependency, verdict);
    }
    return verdict;
  }

  private check(read: Read): boolean {
    try {
      if (read.signature !== undefined) {
        const stats = statOf(read.target);
        if (stats && signatureOf(stats) === read.signature) return true;
      }
      const now = this.look(read.kind, read.target);
      if (now.stamp !== read.stamp) return false;
      this.refreshed ||= now.signature !== read.signature;
      read.signature = now.signature;
      return true;
    } catch {
      // Whatever made the source unreadable is reported by the page that reads it again.
      return false;
    }
  }
}

export function listingStamp(names: readonly string[]): string {
  return digest(names.join('\0'));
}
