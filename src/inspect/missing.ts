import { problemOf, type Location, type Problem } from '../diagnostic/site-error.js';
import type { Door } from '../source/door.js';
import { likelyFile } from '../source/likely-file.js';
import { schemeOf } from '../source/uri.js';

export function isRemote(uri: string): boolean {
  return /^(https?|ftp|webdavs?|xmldb|jdbc)$/.test(schemeOf(uri) ?? '');
}

/** What is wrong with reading from a host, unless `--allow` names it. */
export function networkProblem(uri: string, origins: readonly string[], location: Location): Problem | undefined {
  const origin = /^https?:\/\/[^/?#]*/i.exec(uri.replace(/^webdav/, 'http'))?.[0].replace(/\/\/.*@/, '//');
  if (origin && URL.canParse(origin) && origins.includes(new URL(origin).origin)) return undefined;
  const allow = origin ? `--allow ${origin} lets the build read it` : 'export its documents to files';
  const hint = /solr|\/select\b/i.test(uri)
    ? `it looks like Solr, which cannot answer visitors of a static site: use the search reader; for fixed queries, ${allow}`
    : allow;
  return { message: `"${origin ?? schemeOf(uri)}" is on the network, which a build does not read`, location, hint };
}

/** Why a source cannot be read, if it cannot, with the file that was most likely meant. */
export async function sourceProblem(uri: string, door: Door, location: Location): Promise<Problem | undefined> {
  try {
    if (await door.exists(uri)) return undefined;
    if (uri.startsWith('cocoon:')) return { message: `no pipeline matches "${uri}"`, location };
    await (uri.endsWith('/') ? door.list(uri) : door.bytes(uri));
    return undefined;
  } catch (error) {
    // What else is wrong with a pipeline is found where it stands.
    if (uri.startsWith('cocoon:')) return undefined;
    const problem = { location, ...problemOf(error) };
    return problem.status === 404 ? { ...problem, hint: await likelyFile(uri, door) } : problem;
  }
}

/** Explains a missing `context:` source, which was often a file of Cocoon's own. */
export function withInstallationHint(problem: Problem, src: string): Problem {
  if (problem.status !== 404 || problem.hint || !src.startsWith('context:')) return problem;
  const hint =
    'context:// was the top of the Cocoon installation, and is now the folder of the site: copy the file from there, or remove what needs it';
  return { ...problem, hint };
}
