/** Turns what saxon-js throws into errors that name the stylesheet's file and line. */
import { problemOf, SiteError, type Location } from '../../diagnostic/site-error.js';
import { XError } from './library.js';
import type { Modules } from './modules.js';

/** How the compiler says where it is. */
const PLACE = / on line (\d+)(?: in \S*\/\d+)?/;

function failure(error: unknown, message: string, location: Location): SiteError {
  if (!(error instanceof XError)) {
    if (error instanceof RangeError && message.includes('call stack')) {
      const hint = 'look for a template or function that calls itself without end';
      return new SiteError('templates or functions call each other too deeply', { location, hint });
    }
    return SiteError.of({ location, ...problemOf(error) });
  }
  if (error.cause instanceof SiteError) {
    // The page exists even where a source that it reads does not, so a 404 is not passed on.
    const problem = { ...error.cause.problem, status: undefined };
    if (!problem.location) return SiteError.of({ ...problem, location });
    return SiteError.of({ ...problem, trail: [...(problem.trail ?? []), { label: 'read by', location }] });
  }
  const code = error.code.replace(/^Q\{.*\}/, '');
  const cause = message
    .trim()
    .replace(/\.$/, '')
    .replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase());
  return new SiteError(code === 'XTMM9000' ? cause : `${cause} (${code})`, { location });
}

export function runFailure(error: unknown, modules: Modules): SiteError {
  return failure(error, problemOf(error).message, modules.locate(error instanceof XError ? error.xsltLineNr : null));
}

export function compileFailure(error: unknown, modules: Modules): SiteError {
  const { message } = problemOf(error);
  const line = PLACE.exec(`${message}${error instanceof XError ? String(error.errorObject) : ''}`)?.[1];
  return failure(error, message.replace(PLACE, ''), modules.locate(line));
}
