import { defineFunctions } from '../pipeline/component.js';
import type { SyncSources } from '../source/sources.js';
import { fromTop, leavesSite } from './addresses.js';
import { xalanId } from './anchors.js';

/** What the block's stylesheets cannot work out for themselves. */
export const functions = defineFunctions({
  'xalan-id': ([nodes, added = 0]) =>
    typeof nodes === 'object' && nodes[0]?.kind === 'element' ? xalanId(nodes[0], Number(added)) : '',
  exists: ([uri], sources) => sources.exists(String(uri)),
  'as-html': ([text]) => String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
  'without-missing-pictures': ([css], sources) => withoutMissingPictures(String(css), sources),
  unindented: ([code]) => unindented(String(code)),
});

/** Code without the blank lines around it, and without the indentation that it has from the XML that holds it. */
function unindented(code: string): string {
  const lines = code.trimEnd().split('\n');
  const filled = lines.filter((line) => line.trim() !== '');
  const margin = filled.reduce((least, line) => Math.min(least, line.search(/[^ \t]/)), Infinity);
  const kept = lines.slice(lines.indexOf(filled[0] ?? ''));
  return kept.map((line) => line.slice(margin)).join('\n');
}

/** A project's CSS may name pictures that only Forrest's skins have. */
function withoutMissingPictures(css: string, sources: SyncSources): string {
  return css.replace(/url\(\s*["']?([^"'()\s]+)["']?\s*\)/g, (whole, link: string) =>
    leavesSite(link) || sources.exists(`cocoon://${fromTop(link, 'skin/')}`) ? whole : 'none',
  );
}
