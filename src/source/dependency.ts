import type { ExtractKind } from './extract.js';

/** One thing that was looked at, and what was seen. */
export interface Read {
  readonly kind: 'content' | 'presence' | 'listing' | 'stat' | 'setting' | ExtractKind;
  /** An absolute path, or a setting's name. */
  readonly target: string;
  /** Equal exactly when what was seen is equal. */
  readonly stamp: string;
  /** A file's size, times and inode when it had this stamp. While they stay, it need not be read again. */
  signature?: string;
}

/** Reads form a graph, so that the many pages that use one stylesheet share one list of its imports. */
export type Dependency = Read | readonly Dependency[];

export function isRead(dependency: Dependency): dependency is Read {
  return !Array.isArray(dependency);
}

/** Every read in a dependency, each once. */
export function readsOf(dependency: Dependency): Read[] {
  const seen = new Set([dependency]);
  for (const next of seen) {
    if (!isRead(next)) for (const part of next) seen.add(part);
  }
  return [...seen].filter(isRead);
}
