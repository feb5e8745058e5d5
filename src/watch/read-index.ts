import { dirname } from 'node:path';
import type { Page } from '../build/page.js';
import { isRead, type Dependency, type Read } from '../source/dependency.js';
import type { Snapshot } from '../source/snapshot.js';

/** The graph of reads turned round, so that a path leads to its pages in time that does not grow with the site. */
export class ReadIndex {
  /** What holds each dependency: lists, and pages by their URIs. */
  private readonly holders = new Map<Dependency, Set<Dependency | string>>();
  private readonly byPath = new Map<string, Set<Read>>();
  private readonly pages = new Map<string, Dependency>();

  /** Makes the index know just these pages. */
  follow(pages: ReadonlyMap<string, Page>): void {
    for (const uri of this.pages.keys()) if (!pages.has(uri)) this.set(uri, undefined);
    for (const { uri, reads } of pages.values()) this.set(uri, reads);
  }

  set(uri: string, reads: Dependency | undefined): void {
    const before = this.pages.get(uri);
    if (before === reads) return;
    if (reads) this.link(reads, uri);
    if (before) this.unlink(before, uri);
    if (reads) this.pages.set(uri, reads);
    else this.pages.delete(uri);
  }

  /** Whether a page looked at this very path. */
  has(path: string): boolean {
    return this.byPath.has(keyOf(path));
  }

  /** The URIs of the pages that saw something else at these paths, or in their folders. Without paths, at any. */
  touched(paths: Iterable<string> | undefined, snapshot: Snapshot): string[] {
    const keys = paths
      ? new Set([...paths].flatMap((path) => [keyOf(path), keyOf(dirname(path))]))
      : this.byPath.keys();
    const reached = new Set<Dependency | string>();
    for (const key of keys) for (const read of this.byPath.get(key) ?? []) if (!snapshot.holds(read)) reached.add(read);
    for (const one of reached) {
      if (typeof one !== 'string') for (const holder of this.holders.get(one) ?? []) reached.add(holder);
    }
    return [...reached].filter((one) => typeof one === 'string');
  }

  private link(dependency: Dependency, holder: Dependency | string): void {
    if (this.holders.get(dependency)?.add(holder)) return;
    this.holders.set(dependency, new Set([holder]));
    if (!isRead(dependency)) return dependency.forEach((part) => this.link(part, dependency));
    if (dependency.kind === 'setting') return;
    const key = keyOf(dependency.target);
    if (!this.byPath.get(key)?.add(dependency)) this.byPath.set(key, new Set([dependency]));
  }

  private unlink(dependency: Dependency, holder: Dependency | string): void {
    const holders = this.holders.get(dependency);
    if (!holders?.delete(holder) || holders.size > 0) return;
    this.holders.delete(dependency);
    if (!isRead(dependency)) return dependency.forEach((part) => this.unlink(part, dependency));
    const key = keyOf(dependency.target);
    const reads = this.byPath.get(key);
    if (reads?.delete(dependency) && reads.size === 0) this.byPath.delete(key);
  }
}

/** Some file systems find a file under another spelling than the one that their events give. */
function keyOf(path: string): string {
  return path.normalize().toLowerCase();
}
