import { createHash } from 'node:crypto';
import { essence, isHtml, type MimeTable } from '../pipeline/mime-table.js';
import { decodeLoosely, PLAIN_PATH, splitPath } from '../source/uri.js';

export interface Naming {
  defaultFilename: string;
  confirmExtensions: boolean;
  mime: MimeTable;
}

const longestName = 200;
const hashLength = 8;
const forbidden = /[<>:"/\\|?*\p{Cc}]/gu;

/** The file that a page is written to, as a path from the destination that cannot leave it. */
export function outputName(
  page: { uri: string; type: string | undefined; queryRead: boolean },
  naming: Naming,
): string {
  if (isOwnName(page.uri, page.type, naming)) return page.uri;
  const [path, rest] = splitPath(page.uri);
  const query = page.queryRead ? decodeLoosely(rest).normalize() : '';
  const folders = decodeLoosely(path).split('/');
  const leaf = folders.pop();
  const name = portable((leaf || naming.defaultFilename) + query);
  // The host looks for the default filename exactly as it was given.
  const confirm = naming.confirmExtensions && (leaf !== '' || query !== '');
  const extension = confirm ? missingExtension(name, page.type, query !== '', naming.mime) : '';
  const parents = folders.filter((folder) => folder !== '').map((folder) => shortened(portable(folder), ''));
  return [...parents, shortened(name, extension)].join('/');
}

/** Whether a URI needs no change at all, which nearly every page's name can be told by at a glance. */
function isOwnName(uri: string, type: string | undefined, { confirmExtensions, mime }: Naming): boolean {
  if (uri.length > longestName || !PLAIN_PATH.test(uri)) return false;
  return !confirmExtensions || missingExtension(uri, type, false, mime) === '';
}

/** Whether a link to `uri` would miss `file` on a static host, which ignores queries and merges repeated slashes. */
export function isRenamed(uri: string, file: string, defaultFilename: string): boolean {
  if (file === uri && PLAIN_PATH.test(uri)) return false;
  const path = decodeLoosely(splitPath(uri)[0]).replace(/\/{2,}/g, '/');
  return file !== (path === '' || path.endsWith('/') ? path + defaultFilename : path);
}

/** A name that every file system takes as one ordinary name. */
function portable(name: string): string {
  return /^\.{0,2}$/.test(name) ? '_'.repeat(name.length || 1) : name.replace(forbidden, '_');
}

/** What a name lacks for a host to serve it as `type`, with the dot. */
function missingExtension(name: string, type: string | undefined, hasQuery: boolean, mime: MimeTable): string {
  if (type === undefined || essence(type) === 'application/octet-stream') return '';
  const extension = mime.extensionOf(type);
  if (extension === undefined) return '';
  // Cutting a name takes its extension away.
  const named = Buffer.byteLength(name) > longestName ? undefined : mime.typeOf(name);
  // A query may end in the name of any other file: `view?file=a.pdf`.
  const fits = isHtml(type)
    ? isHtml(named)
    : named !== undefined && (!hasQuery || named === mime.typeOf(`.${extension}`));
  return fits ? '' : `.${portable(extension)}`;
}

/** Joins a name and its added extension. A name that is too long is cut between characters and ends in a hash. */
function shortened(name: string, extension: string): string {
  const room = longestName - Buffer.byteLength(extension);
  if (Buffer.byteLength(name) <= room) return name + extension;
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(Math.max(0, room - hashLength)));
  return name.slice(0, read) + createHash('sha256').update(name).digest('hex').slice(0, hashLength) + extension;
}
