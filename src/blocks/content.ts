import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { parseBlockUri } from '../source/block-uri.js';
import type { Content } from '../source/content.js';
import type { Door } from '../source/door.js';
import { decodeLoosely, pathOf } from '../source/uri.js';
import { buildTree } from '../xml/builder.js';
import type { Block, Wiring } from './wiring.js';

export const SITEMAP = 'sitemap.xmap';

/** What a `block:` URI names: the first file of that path in the block's folders, all their entries, or its settings. */
export async function blockContent(uri: string, wiring: Wiring, door: Door): Promise<Content | undefined> {
  const parts = parseBlockUri(uri);
  if (!parts) {
    throw new SiteError(`"${uri}" names no block`, {
      hint: 'write block:NAME:/path; only the files of a block, and their overrides, can leave out the name',
    });
  }
  const block = blockNamed(parts.name, wiring);
  if (parts.path === undefined) return { kind: 'tree', tree: settingsDocument(block, uri) };
  const path = decodeLoosely(parts.path);
  if (path.split(/[/\\]/).includes('..')) return undefined;
  if (!parts.isInside) refuseHidden(block, path);
  let { folders } = block;
  for (const overridden of parts.below) {
    const [first = Infinity] = await holders(folders, decodeLoosely(overridden), door);
    folders = folders.slice(first + 1);
  }
  const found = (await holders(folders, path, door)).map((index) => uriIn(folders[index] ?? '', path));
  const isFolder = (one: string): boolean => door.session.snapshot.disk.find(pathOf(one)).kind === 'folder';
  if (found[0] === undefined) return undefined;
  if (!isFolder(found[0])) return { kind: 'alias', uri: found[0] };
  const kinds = new Map<string, 'file' | 'folder'>();
  for (const folder of found.filter(isFolder).reverse()) {
    for (const { name, kind } of await door.list(folder)) kinds.set(name, kind);
  }
  return { kind: 'folder', entries: [...kinds].map(([name, kind]) => ({ name, kind })) };
}

/** The value of `{block:name:setting}`, or of `{block:setting}` in the block that `base` lies in. */
export function blockSetting(key: string, base: string, wiring: Wiring): string {
  const [, name = parseBlockUri(base)?.name, setting = ''] = /^(?:([^:]*):)?(.*)$/s.exec(key) ?? [];
  if (name === undefined) {
    throw new SiteError(`{block:${key}} names no block`, { hint: `outside a block, write {block:NAME:${key}}` });
  }
  const { settings } = blockNamed(name, wiring);
  const value = settings.get(setting);
  if (value !== undefined) return value;
  throw new SiteError(`the block "${name}" has no setting "${setting}"${didYouMean(setting, settings.keys())}`);
}

function blockNamed(name: string, wiring: Wiring): Block {
  const block = wiring.get(name);
  if (block) return block;
  throw new SiteError(`no block is named "${name}"${didYouMean(name, wiring.keys())}`, {
    hint: `wire it in the root sitemap: <map:blocks><map:block name="${name}" src="…"/></map:blocks> in map:components`,
  });
}

function settingsDocument({ settings }: Block, uri: string): ReturnType<typeof buildTree> {
  return buildTree(uri, (out) =>
    out.element('settings', {}, () => settings.forEach((value, name) => out.element('setting', { name }, value))),
  );
}

function refuseHidden({ name, rules }: Block, path: string): void {
  if (!rules || path === SITEMAP) return;
  const shown = rules.flatMap((rule) => ('path' in rule ? decodeLoosely(rule.path) : []));
  if (shown.some((one) => one === path || (/(^|\/)$/.test(one) && `${path}/`.startsWith(one)))) return;
  throw new SiteError(`the contract of the block "${name}" does not provide "${path}"${didYouMean(path, shown)}`, {
    status: 403,
    hint: 'add a provides-file rule to the role, or wire the block with check="dependencies"',
  });
}

function uriIn(folder: string, path: string): string {
  return folder + path.split('/').map(encodeURIComponent).join('/');
}

/** The indices of the folders that have something at `path`. */
async function holders(folders: readonly string[], path: string, door: Door): Promise<number[]> {
  const indices: number[] = [];
  for (const [index, folder] of folders.entries()) if (await door.exists(uriIn(folder, path))) indices.push(index);
  return indices;
}
