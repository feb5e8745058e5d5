import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readsOf, type Read } from '../source/dependency.js';
import { digest, sealed, unsealed } from '../source/digest.js';
import { statOf } from '../source/disk.js';
import type { Snapshot } from '../source/snapshot.js';
import type { PageCache } from './cache.js';
import type { Page } from './page.js';
import { isUntouched, type WrittenRecord } from './record.js';
import type { BuildReport } from './report.js';
import type { Settings } from './settings.js';
import { saveSharedFile } from './writing.js';

interface Note {
  /** Stands for the settings, the cache and the record as the build left them. */
  readonly state: string;
  readonly files: number;
  readonly reads: readonly Read[];
}

/**
 * A note of all that a build read, left when it had nothing to report. While that holds and the destination is as it
 * was, the next build has nothing to do, and need not load the pages or crawl them to find that out.
 */
export class Standstill {
  private readonly path: string;

  constructor(
    private readonly settings: Settings,
    private readonly cache: PageCache,
    private readonly record: WrittenRecord,
  ) {
    this.path = join(settings.site.work, 'cache', 'standstill');
  }

  /** The report of a build that would change nothing, if this one would not. */
  report(snapshot: Snapshot): BuildReport | undefined {
    const note = this.load();
    if (note?.state !== this.state()) return undefined;
    // A file that was only touched holds too, but its new signature is worth the build that saves it.
    if (!note.reads.every((read) => snapshot.holds(read) && !snapshot.refreshed)) return undefined;
    for (const [file, written] of this.record.files) {
      const stats = statOf(`${this.settings.dest}/${file}`);
      if (!stats || !isUntouched(written, stats)) return undefined;
    }
    return { ok: true, files: note.files, rendered: 0, written: [], removed: [], broken: [], errors: [], warnings: [] };
  }

  /** To be called once the cache and the record are saved. */
  leave({ files, broken, errors, warnings }: BuildReport, pages: Iterable<Page>): void {
    if (broken.length + errors.length + warnings.length > 0) return;
    const note: Note = { state: this.state(), files, reads: readsOf(Array.from(pages, (page) => page.reads)) };
    saveSharedFile(this.path, sealed(JSON.stringify(note)));
  }

  private state(): string {
    return digest(JSON.stringify([{ ...this.settings, jobs: undefined }, this.cache.state(), this.record.signature()]));
  }

  private load(): Note | undefined {
    try {
      const text = unsealed(readFileSync(this.path, 'utf8'));
      return text === undefined ? undefined : (JSON.parse(text) as Note);
    } catch {
      return undefined;
    }
  }
}
