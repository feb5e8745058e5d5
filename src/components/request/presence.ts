import { problemOf } from '../../diagnostic/site-error.js';
import type { Sources } from '../../source/sources.js';
import { escapePath, schemeOf } from '../../source/uri.js';

/** Whether a source exists. As in Apache Cocoon, one that cannot be looked at does not; here a warning says why. */
export async function isPresent(reference: string, sources: Sources): Promise<boolean> {
  try {
    return await sources.exists(reference);
  } catch (error) {
    const problem = problemOf(error);
    if (problem.limit === 'page-time') throw error;
    if (problem.status !== 404) sources.warn({ location: { uri: sources.base }, ...problem });
    return false;
  }
}

/** The same for text that variables were put into as they are, where a `%`, `#` or `?` may be part of a file's name. */
export async function isNamePresent(text: string, sources: Sources): Promise<boolean> {
  const scheme = schemeOf(text) ?? 'file';
  if (scheme !== 'file' && scheme !== 'context') return isPresent(text, sources);
  if (await isPresent(escapePath(text), sources)) return true;
  return /^[^#?]*%[^#?]*$/.test(text) && isPresent(text, sources);
}
