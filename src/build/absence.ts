import { pathToFileURL } from 'node:url';
import type { Problem } from '../diagnostic/site-error.js';
import { readsOf } from '../source/dependency.js';
import { likelyFile } from '../source/likely-file.js';
import type { Sources } from '../source/sources.js';
import { decodeLoosely, splitPath } from '../source/uri.js';
import type { Page } from './page.js';

/** A page's problem, with the file that it lacks and the one that was most likely meant, as far as its reads tell. */
export async function withMissingFile(problem: Problem, { uri, reads }: Page, sources: Sources): Promise<Problem> {
  if (problem.status !== 404 || problem.hint) return problem;
  const absent = readsOf(reads)
    .filter(({ kind, stamp }) => kind === 'presence' && stamp === 'absent')
    .map(({ target }) => pathToFileURL(target).href);
  const noFile = (file: string): string => `no file "${sources.display(file)}"`;
  const hinted = async (about: Problem, file: string): Promise<Problem> => {
    const hint = await likelyFile(file, sources);
    return hint ? { ...about, hint } : about;
  };
  const named = absent.find((file) => problem.message === noFile(file));
  if (named) return hinted(problem, named);

  // A sitemap that serves a file only if it exists is left with nothing that matches.
  const path = decodeLoosely(splitPath(uri)[0]);
  const isUnmatched = problem.message === `no pipeline matches "${path}"`;
  const sought = isUnmatched ? absent.find((file) => decodeLoosely(file).endsWith(`/${path}`)) : undefined;
  if (!sought) return problem;
  // Without a location the sitemap is that of a shipped block, whose pipelines mean nothing to the site's author.
  if (!problem.location) return hinted({ ...problem, message: noFile(sought) }, sought);
  return { ...problem, hint: `the sitemap looked for "${sources.display(sought)}", which does not exist` };
}
