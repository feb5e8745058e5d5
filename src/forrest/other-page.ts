import { SiteError } from '../diagnostic/site-error.js';
import type { Door } from '../source/door.js';
import type { Sources } from '../source/sources.js';
import type { Document } from '../xml/tree.js';

/** A page that another lists or repeats, unless it fails. Its faults are reported when it is built itself. */
export async function otherPage(uri: string, sources: Sources): Promise<Document | undefined> {
  try {
    return await (sources as Door).quietly((door) => door.xml(uri));
  } catch (error) {
    if (error instanceof SiteError) return undefined;
    throw error;
  }
}
