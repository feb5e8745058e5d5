import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { SiteError } from '../diagnostic/site-error.js';
import { readsOf } from '../source/dependency.js';
import { isInside, realPath, statOf } from '../source/disk.js';
import { isExtract } from '../source/extract.js';
import type { Page } from './page.js';
import type { WrittenRecord } from './record.js';
import type { Settings } from './settings.js';

const HINT = 'choose a place that holds no sources';

/** The files that a build has read. Few builds ask for them, so they are gathered on first use. */
export class SourcesAtRisk {
  private paths: Set<string> | undefined;

  constructor(
    private readonly pages: ReadonlyMap<string, Page>,
    private readonly settings: Settings,
  ) {}

  /** Whether the file at a real path is a source. */
  has(path: string): boolean {
    return this.all().has(path);
  }

  /** Refuses a build, before it writes anything, if its outputs, its report or its cache would replace a source. */
  protect(files: Iterable<string>, record: WrittenRecord): void {
    const { dest, brokenLinks, site } = this.settings;
    const occupied = new Set(readdirSync(dest));
    for (const file of files) {
      if (record.files.has(file) || !occupied.has(file.split('/', 1)[0] ?? '')) continue;
      const path = join(dest, file);
      if (statOf(path) && this.has(realPath(path))) throw overwritingSource(file);
    }
    if (brokenLinks && statOf(brokenLinks) && this.has(realPath(brokenLinks))) {
      throw new SiteError(`the report of broken links would overwrite "${brokenLinks}", a source of the site`, {
        hint: `${HINT} with -b`,
      });
    }
    if (site.work === join(site.context, '.cocoon') || !isInside(site.work, site.context)) return;
    const ours = ['cache', 'written'].map((name) => join(site.work, name));
    const source = [...this.all()].find((path) => ours.some((folder) => isInside(path, folder)));
    if (source)
      throw new SiteError(`the work folder holds "${source}", a source of the site`, { hint: `${HINT} with -w` });
  }

  private all(): Set<string> {
    if (this.paths) return this.paths;
    const reads = readsOf([...this.pages.values()].map((page) => page.reads));
    const files = reads.flatMap(({ kind, target }) => (kind === 'content' || isExtract(kind) ? target : []));
    return (this.paths = new Set([...new Set([...files, ...this.settings.files])].map(realPath)));
  }
}

export function overwritingSource(file: string): SiteError {
  return new SiteError(`"${file}" in the destination is a source of the site, so it is not overwritten`, {
    hint: `${HINT} with -d`,
  });
}
