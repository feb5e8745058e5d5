import { problemOf, type Location, type Problem } from '../diagnostic/site-error.js';
import { nearest } from '../diagnostic/suggest.js';
import type { Door } from '../source/door.js';
import { decodeLoosely, schemeOf } from '../source/uri.js';

const TEMPLATE_WORDS = /[-_.]?(templ(ate)?|tmpl|example|sample|default|dist|orig|in)\b[-_]?/gi;
const MOST_FOLDERS = 50;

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

async function likelyFile(uri: string, door: Door): Promise<string | undefined> {
  const name = decodeLoosely(uri.slice(uri.lastIndexOf('/') + 1));
  const names = (await door.list(door.resolve('./', uri)).catch(() => [])).map((entry) => entry.name);
  const isTemplate = (other: string): boolean => other !== name && other.replace(TEMPLATE_WORDS, '') === name;
  const template = names.find(isTemplate);
  if (template) return `"${template}" beside it looks like its template: copy that to "${name}" and fill it in`;
  const [stem, extension] = stemAndExtension(name);
  const sameType = names.filter((other) => stemAndExtension(other)[1] === extension);
  const near = nearest(name, [...sameType, ...names.filter((other) => stemAndExtension(other)[0] === stem)]);
  if (near || name === '') return near && `did you mean "${near}"?`;
  for await (const [other, place] of nearbyFiles(door)) {
    const shown = door.display(place);
    if (other === name) return `a file of that name is at "${shown}"`;
    if (isTemplate(other))
      return `"${shown}" looks like its template: copy that to "${door.display(uri)}" and fill it in`;
  }
  return undefined;
}

function stemAndExtension(name: string): [stem: string, extension: string] {
  const dot = name.includes('.') ? name.lastIndexOf('.') : name.length;
  return [name.slice(0, dot), name.slice(dot).toLowerCase()];
}

/** The names and URIs of the site's files, from the top down, as far as they are quick to list. */
async function* nearbyFiles(door: Door): AsyncGenerator<[name: string, uri: string]> {
  const folders = [door.context];
  for (const folder of folders) {
    for (const { name, uri, kind } of await door.list(folder).catch(() => [])) {
      if (kind === 'file') yield [name, uri];
      else if (folders.length < MOST_FOLDERS && !/^(\.|node_modules$)/.test(name)) folders.push(uri);
    }
  }
}

/** Explains a missing `context:` source, which was often a file of Cocoon's own. */
export function withInstallationHint(problem: Problem, src: string): Problem {
  if (problem.status !== 404 || problem.hint || !src.startsWith('context:')) return problem;
  const hint =
    'context:// was the top of the Cocoon installation, and is now the folder of the site: copy the file from there, or remove what needs it';
  return { ...problem, hint };
}
