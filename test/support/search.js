import { gunzipSync } from 'node:zlib';
import { readFiles } from './site.js';

/** The pages in the Pagefind index of a built site, by address: each with its `content` and `meta`. */
export function indexedPages(dest) {
  const fragments = Object.entries(readFiles(dest, null)).filter(([name]) => name.endsWith('.pf_fragment'));
  const pages = fragments.map(([, bytes]) => JSON.parse(String(gunzipSync(bytes)).replace(/^[^{]*/, '')));
  return Object.fromEntries(pages.map((page) => [page.url, page]).sort(([a], [b]) => (a < b ? -1 : 1)));
}
