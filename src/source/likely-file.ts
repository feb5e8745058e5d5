import { nearest } from '../diagnostic/suggest.js';
import type { Entry, Sources } from './sources.js';
import { decodeLoosely } from './uri.js';

const TEMPLATE_WORDS = /[-_.]?(templ(ate)?|tmpl|example|sample|default|dist|orig|in)\b[-_]?/gi;
const MOST_FOLDERS = 50;

/** Every missing file of a build is looked for in the same folders. */
const listings = new WeakMap<Sources, Map<string, readonly Entry[]>>();

/** A hint for a file that is missing: the one that was most likely meant. */
export async function likelyFile(uri: string, door: Sources): Promise<string | undefined> {
  const name = decodeLoosely(uri.slice(uri.lastIndexOf('/') + 1));
  const names = (await entriesOf(door.resolve('./', uri), door)).map((entry) => entry.name);
  const isTemplate = (other: string): boolean => other !== name && other.replace(TEMPLATE_WORDS, '') === name;
  const template = names.find(isTemplate);
  if (template) return `"${template}" beside it looks like its template: copy that to "${name}" and fill it in`;
  const [stem, extension] = stemAndExtension(name);
  const sameType = names.filter((other) => stemAndExtension(other)[1] === extension);
  const near = nearest(name, [...sameType, ...names.filter((other) => stemAndExtension(other)[0] === stem)]);
  if (near || name === '') return near && `did you mean "${near}"?`;
  // Any folder may have a file of such a name, so one elsewhere says nothing.
  if (/^(index|readme)$/i.test(stem)) return undefined;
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
export async function* nearbyFiles(door: Sources): AsyncGenerator<[name: string, uri: string]> {
  const folders = [door.context];
  for (const folder of folders) {
    for (const { name, uri, kind } of await entriesOf(folder, door)) {
      if (kind === 'file') yield [name, uri];
      else if (folders.length < MOST_FOLDERS && !/^(\.|node_modules$)/.test(name)) folders.push(uri);
    }
  }
}

async function entriesOf(folder: string, door: Sources): Promise<readonly Entry[]> {
  const known = listings.get(door) ?? new Map<string, readonly Entry[]>();
  const entries = known.get(folder) ?? (await door.list(folder).catch(() => []));
  listings.set(door, known.set(folder, entries));
  return entries;
}
