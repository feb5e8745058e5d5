import { errorCode, SiteError } from '../diagnostic/site-error.js';
import type { Sources } from '../source/sources.js';

const NOT_FOUND = new Set(['ERR_MODULE_NOT_FOUND', 'MODULE_NOT_FOUND']);

/**
 * A loader for an optional dependency, as in `optionalPackage('sharp', 'scaling an image', () => import('sharp'))`.
 * Where the package is absent it fails the page, and the next build tries that page again.
 */
export function optionalPackage<T>(
  name: string,
  purpose: string,
  load: () => Promise<T>,
): (sources: Pick<Sources, 'volatile'>) => Promise<T> {
  let loading: Promise<T> | undefined;
  return async (sources) => {
    try {
      return await (loading ??= load());
    } catch (error) {
      loading = undefined;
      sources.volatile();
      const cause = error instanceof Error ? error.message.split('\n')[0] : String(error);
      const state = NOT_FOUND.has(errorCode(error) ?? '') ? 'is not installed' : `does not load (${cause})`;
      throw new SiteError(`${purpose} needs the package "${name}", which ${state}`, {
        hint: `run "npm install ${name}" where cocoon is installed, or "npm install --include=optional" for all that is optional`,
      });
    }
  };
}
