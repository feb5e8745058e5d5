import type { Site } from '../site/site.js';
import type { Snapshot } from '../source/snapshot.js';
import type { Finding } from './report.js';
export async function unlinkedUris(site: Site, snapshot: Snapshot): Promise<{ uris: string[]; errors: Finding[] }> {
  return { uris: [], errors: [] };
}
