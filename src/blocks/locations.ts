import { pathToFileURL } from 'node:url';
import type { Location, Problem } from '../diagnostic/site-error.js';
import type { Door } from '../source/door.js';
import { folderUri } from '../source/uri.js';
import { SHIPPED } from './find.js';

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
  return withoutShipped({ ...(await moved(problem)), ...(trail && { trail }) });
}

/** Where the site's own files are at fault, the way through the blocks that ship would only hide that. */
function withoutShipped(problem: Problem): Problem {
  const isShipped = ({ location }: Pick<Problem, 'location'>): boolean =>
    location?.uri.startsWith(folderUri(SHIPPED)) ?? false;
  if (isShipped(problem) && problem.status !== 404) return problem;
  const { location, trail, ...rest } = problem;
  const own = trail?.filter((step) => !isShipped(step)) ?? [];
  return { ...rest, ...(location && !isShipped(problem) && { location }), ...(own.length > 0 && { trail: own }) };
}
