import { SiteError } from '../../diagnostic/site-error.js';
import { digest } from '../../source/digest.js';
import type { SyncSources } from '../../source/sources.js';

/** What changes whenever a source's content does. */
export function versionOf(content: Uint8Array | undefined): string {
  return content ? digest(content) : 'absent';
}

export function currentVersion(sources: SyncSources, uri: string): string {
  return versionOf(sources.exists(uri) ? sources.bytes(uri) : undefined);
}

/** What must hold of a source for it to be replaced: its version, or else that it has not changed since a time. */
export interface Expectation {
  readonly version?: string;
  readonly since?: number;
}

/** A source as it is found just before a write. */
export interface Present {
  readonly content: Uint8Array;
  readonly modified: number;
}

export function conflict(shown: string): SiteError {
  return new SiteError(`"${shown}" was not saved, because it has changed since it was loaded`, {
    status: 409,
    hint: 'go back, where what you typed still is, and compare it with the source as it is now',
  });
}

export function isExpected(found: Present | undefined, { version, since = Infinity }: Expectation): boolean {
  return version === undefined ? !found || Math.floor(found.modified) <= since : versionOf(found?.content) === version;
}
