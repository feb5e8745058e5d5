import { nearest } from '../diagnostic/suggest.js';
import type { Door } from '../source/door.js';
import { attributeOf, originOf } from '../xml/tree.js';
import type { Block, Wiring } from './wiring.js';

/** A larger folder is not one of overrides alone. */
const MOST_FILES = 500;
/** The kinds of file that can name another. */
const REFERRING = /\.(xslt?|xmap|xml|css|[cm]?[jt]s)$/;

/** Warns of each file among a block's overrides that replaces nothing, but would under a name that is much like its own. */
export async function checkOverrides(wiring: Wiring, door: Door): Promise<void> {
  for (const block of new Set(wiring.values())) {
    const [folder] = block.folders;
    if (folder && attributeOf(block.wire, 'overrides') !== undefined) await check(block, folder, door);
  }
}

async function check({ name, wire, descriptor }: Block, folder: string, door: Door): Promise<void> {
  const overrides = await filesIn(folder, door);
  if (overrides.size === 0 || overrides.size > MOST_FILES) return;
  const originals: string[] = [];
  for (const one of descriptor.folders) originals.push(...(await filesIn(one, door)).keys());
  for (const [path, uri] of overrides) {
    const meant = originals.includes(path) ? undefined : likelyOriginal(path, originals);
    if (meant === undefined) continue;
    // An override may bring files of its own.
    const others = [originOf(wire), ...overrides.values()].filter((one) => one !== uri && REFERRING.test(one));
    if (await isNamedIn(others, nameIn(path), door)) continue;
    door.warn({
      advisory: true,
      message: `this file replaces nothing, as the block "${name}" has no "${path}"`,
      location: { uri },
      hint: `to replace its "${meant}", move this file to ${door.display(folder)}${meant}`,
    });
  }
}

const nameIn = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
const extensionOf = (path: string): string => path.slice(path.lastIndexOf('.'));

/** The file of the same name in another folder, the last if there are several, or else one of a near name. */
function likelyOriginal(path: string, originals: readonly string[]): string | undefined {
  const namesakes = originals.filter((one) => nameIn(one) === nameIn(path));
  const alike = originals.filter((one) => extensionOf(one) === extensionOf(path));
  return nearest(path, namesakes) ?? namesakes.at(-1) ?? nearest(path, alike);
}

async function isNamedIn(files: readonly string[], name: string, door: Door): Promise<boolean> {
  for (const uri of files) if ((await door.text(uri, 'ISO-8859-1')).includes(name)) return true;
  return false;
}

/** The URIs of the files in and below a folder, by their paths from it. It stops once there are too many. */
async function filesIn(top: string, door: Door): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  const folders = new Map([['', top]]);
  for (const [path, folder] of folders) {
    if (files.size + folders.size > 2 * MOST_FILES) break;
    // The folder of overrides need not exist.
    for (const { name, kind, uri } of await door.list(folder).catch(() => [])) {
      if (name.startsWith('.') || name === 'node_modules') continue;
      if (kind === 'file') files.set(path + name, uri);
      else folders.set(`${path}${name}/`, uri);
    }
  }
  return files;
}
