import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { digest } from '../source/digest.js';
import { signatureOf, statOf } from '../source/disk.js';
import { folderUri } from '../source/uri.js';
import { Packs } from './packs.js';
import { bodiesOf, type Content, type Page } from './page.js';
import { PageReader, PageWriter, type Batch } from './page-table.js';
import type { Settings } from './settings.js';
import { version } from './version.js';
import { saveSharedFile } from './writing.js';

/** Stands for the context's URI in the locations of cached messages. */
const HERE = '"uri":"context:/';

/** The pages of earlier builds. It can be thrown away at any time: what cannot be trusted is silently dropped. */
export class PageCache {
  readonly packs: Packs;
  private readonly path: string;
  private readonly contextUri: string;

  constructor(private readonly settings: Settings) {
    this.path = join(settings.site.work, 'cache', 'pages');
    this.packs = new Packs(settings.site);
    this.contextUri = `"uri":"${folderUri(settings.site.context)}`;
  }

  load(roots: readonly string[]): Map<string, Page> {
    if (!this.settings.site.cache) return new Map();
    try {
      const bytes = readFileSync(this.path);
      const rows = bytes.subarray(bytes.indexOf('\n') + 1);
      if (!bytes.subarray(0, bytes.length - rows.length).equals(Buffer.from(this.heading(rows)))) return new Map();
      const batch = JSON.parse(rows.toString().replaceAll(HERE, () => this.contextUri)) as Batch;
      const pages = new PageReader(roots)
        .read(batch)
        .filter((page) => bodiesOf(page).every((body) => this.packs.inherit(body)));
      return new Map(pages.map((page) => [page.uri, page]));
    } catch {
      return new Map();
    }
  }

  /** Saves `pages`, and frees the room of all others. Pages whose bodies move are replaced in the map. */
  save(pages: Map<string, Page>, roots: readonly string[]): void {
    if (!this.settings.site.cache) return;
    this.compact(pages);
    this.packs.flush();
    const rows = Buffer.from(
      JSON.stringify(new PageWriter(roots).write(pages.values())).replaceAll(this.contextUri, HERE),
    );
    saveSharedFile(this.path, Buffer.concat([Buffer.from(this.heading(rows)), rows]));
    this.packs.keepOnly(new Set(liveSizes(pages).keys()));
  }

  /** Changes whenever the pages are saved, or other code would read them. */
  state(): string {
    const stats = statOf(this.path);
    return `${codeDigest()} ${stats && signatureOf(stats)}`;
  }

  close(): void {
    this.packs.close();
  }

  /** Moves the bodies out of packs that are mostly dead, and out of the smallest where there are many. */
  private compact(pages: Map<string, Page>): void {
    const sizes = this.packs.sizes();
    const live = [...liveSizes(pages)].sort(([, a], [, b]) => b - a);
    const sparse = live.filter(
      ([name, size], rank) => size * 2 < (sizes.get(name) ?? 0) || (live.length > 48 && rank >= 24),
    );
    const moving = new Set(sparse.map(([name]) => name));
    if (moving.size === 0) return;
    this.packs.seal();
    const moved = (content: Content): Content => {
      const bytes = 'pack' in content.body && moving.has(content.body.pack) ? this.packs.read(content.body) : undefined;
      return bytes ? { ...content, body: this.packs.add(bytes, content.body.digest) } : content;
    };
    for (const [uri, page] of pages) {
      if (page.result.kind !== 'content') continue;
      const extras = page.extras?.map((extra) => ({ ...extra, content: moved(extra.content) }));
      pages.set(uri, { ...page, result: moved(page.result), extras });
    }
  }

  /** The first line: what all pages depend on without recording it, and a checksum of the rest. */
  private heading(rows: Uint8Array): string {
    const { base, site } = this.settings;
    const allowed = site.allowedFolders.map((folder) => relative(site.context, folder));
    return `${digest(JSON.stringify([version, codeDigest(), base, site.limits, allowed, site.allowedOrigins]))} ${digest(rows)}\n`;
  }
}

function liveSizes(pages: ReadonlyMap<string, Page>): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const page of pages.values()) {
    for (const body of bodiesOf(page))
      if ('pack' in body) sizes.set(body.pack, (sizes.get(body.pack) ?? 0) + body.size);
  }
  return sizes;
}

/** Tells apart two copies of one version whose code differs. */
function codeDigest(): string {
  return readFileSync(new URL('../digest.txt', import.meta.url), 'utf8');
}
