import { pathToFileURL } from 'node:url';
import type { Location, Problem } from '../diagnostic/site-error.js';
import type { Door } from '../source/door.js';

/** The same problem, with each `block:` location turned into the file that was read, which is the one to mend. */
export async function inFiles(problem: Problem, door: Door): Promise<Problem> {
  const moved = async <T extends { readonly location?: Location }>(placed: T): Promise<T> => {
    const { location } = placed;
    if (!location?.uri.startsWith('block:')) return placed;
    const body = (await door.open(location.uri).catch(() => undefined))?.body;
    return body && 'path' in body
      ? { ...placed, location: { ...location, uri: pathToFileURL(body.path).href } }
      : placed;
  };
  const trail = problem.trail && (await Promise.all(problem.trail.map(moved)));
  return { ...(await moved(problem)), ...(trail && { trail }) };
}
