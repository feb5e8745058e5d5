import { problemOf } from '../../diagnostic/site-error.js';
import type { Sources } from '../../source/sources.js';

/** Whether a source exists. As in Apache Cocoon, one that cannot be looked at does not; here a warning says why. */
export async function isPresent(reference: string, sources: Sources): Promise<boolean> {
  try {
    return await sources.exists(reference);
  } catch (error) {
    const problem = problemOf(error);
    if (problem.status !== 404) sources.warn({ location: { uri: sources.base }, ...problem });
    return false;
  }
}
