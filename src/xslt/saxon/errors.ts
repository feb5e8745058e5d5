/** Turns what saxon-js throws into errors that name the stylesheet's file and line. */
import { problemOf, SiteError, type Location } from '../../diagnostic/site-error.js';
import { didYouMean } from '../../diagnostic/suggest.js';
import { saxon, XError } from './library.js';
import type { Modules } from './modules.js';

const FUNCTIONS = 'http://www.w3.org/2005/xpath-functions';

/** How the compiler says where it is. */
const PLACE = / on line (\d+)(?: in \S*\/\d+)?/;

/** The errors for a name that nothing declares, with the elements that could. */
const DECLARATIONS: Readonly<Record<string, readonly string[] | undefined>> = {
  XTSE0650: ['template'],
  XPST0008: ['variable', 'param'],
  XTDE1260: ['key'],
  XPST0017: ['function'],
};

function suggestion(message: string, code: string, modules: Modules): string {
  const [, uri, local] = /Q\{([^}]*)\}([^\s(]+)/.exec(message) ?? [];
  const kinds = DECLARATIONS[code];
  if (!kinds || local === undefined) return '';
  const catalog = saxon.getPlatform().resource('functions') as Record<string, object>;
  const known = uri === FUNCTIONS ? Object.keys(catalog[FUNCTIONS] ?? {}) : modules.localNames(kinds);
  return known.includes(local) ? '' : didYouMean(local, known);
}

function readable(message: string): string {
  return message
    .trim()
    .replace(/^Static error in (?:XPath|pattern) \{(.*)\}: (.*?)\.?$/s, '$2 in "$1"')
    .replaceAll(`Q{${FUNCTIONS}}`, '')
    .replace(/(?<!")Q\{\}([\w.-]+)/g, '"$1"')
    .replaceAll('Q{}', '')
    .replace(/\.$/, '')
    .replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase());
}

function failure(error: unknown, message: string, location: Location, modules: Modules): SiteError {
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
  if (code === 'XTMM9000') return new SiteError(message, { location });
  if (code === 'FOER0000') return new SiteError(`stopped by error(): ${message}`, { location });
  const hint = /Q\{(java:|xalan:|[^}]*\/java\b)/.test(message)
    ? 'Java cannot be called; write the function with xsl:function instead'
    : undefined;
  return new SiteError(`${readable(message)} (${code})${suggestion(message, code, modules)}`, { location, hint });
}

export function runFailure(error: unknown, modules: Modules): SiteError {
  const line = error instanceof Error && 'xsltLineNr' in error ? String(error.xsltLineNr) : undefined;
  return failure(error, problemOf(error).message, modules.locate(line), modules);
}

export function compileFailure(error: unknown, modules: Modules): SiteError {
  const { message } = problemOf(error);
  const unread = modules.failures.get(/module:\/\d+/.exec(message)?.[0] ?? '');
  if (unread) return unread;
  const line = PLACE.exec(`${message}${error instanceof XError ? String(error.errorObject) : ''}`)?.[1];
  return failure(error, message.replace(PLACE, ''), modules.locate(line), modules);
}
