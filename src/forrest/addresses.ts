import { posix } from 'node:path';
import { decodeLoosely, schemeOf, splitPath } from '../source/uri.js';

export function leavesSite(link: string): boolean {
  return schemeOf(link) !== undefined || link.startsWith('//');
}

/** What leads from the page at a path to the top of the site. */
export function upFrom(path: string): string {
  return '../'.repeat(path.split('/').length - 1);
}

/** A link on the page, or in the folder, at the address `from`, as an address from the top of the site. */
export function fromTop(link: string, from: string): string {
  if (leavesSite(link)) return link;
  const [path, rest] = splitPath(link);
  if (path === '') return from + rest;
  const joined = path.startsWith('/') ? path.slice(1) : from.replace(/[^/]*$/, '') + path;
  return posix.normalize(joined).replace(/^\.(\/|$)/, '') + rest;
}

/** The decoded path, without `.html`, of the page that an address from the top of the site names. */
export function pageAt(address: string): string | undefined {
  if (leavesSite(address) || address.startsWith('../')) return undefined;
  return /^(.+)\.html$/s.exec(decodeLoosely(splitPath(address)[0]))?.[1];
}

/** A decoded path as an address. */
export function addressOf(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}
