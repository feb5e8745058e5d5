import type { SyncSources } from '../../source/sources.js';

/** Far enough to pass any licence in a comment. */
const PROLOG_BYTES = 32_768;
const PROLOG_PART =
  /<!--[^]*?-->|<\?xml-stylesheet\s([^]*?)\?>|<\?[^]*?\?>|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>|<([^\s/>]+)/g;
const XSLT_TYPE = /^(text\/xsl|text\/xml|application\/xml|application\/xslt\+xml)$/i;
/** Programs read these, and a stylesheet only makes them presentable. Links to them must stay. */
const FEEDS = /^(rss|feed|rdf:RDF|urlset|sitemapindex)$/;

/**
 * The XSLT stylesheet that a browser would show a source with. Only the prolog is looked at, so
 * that a page which is not well-formed is still a page, and gets its error.
 */
export function stylesheetOf(src: string, sources: SyncSources): string | undefined {
  if (!sources.exists(src)) return undefined;
  const bytes = sources.bytes(src).subarray(0, PROLOG_BYTES);
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  let href: string | undefined;
  for (const [, instruction, root] of new TextDecoder(encoding).decode(bytes).matchAll(PROLOG_PART)) {
    if (root !== undefined) return FEEDS.test(root) ? undefined : href;
    const pairs = [...(instruction ?? '').matchAll(/([\w-]+)\s*=\s*(["'])(.*?)\2/g)];
    const values = new Map(pairs.map(([, name, , value]) => [name, value]));
    if (XSLT_TYPE.test(values.get('type') ?? '') && values.get('alternate') !== 'yes') href ??= values.get('href');
  }
  return href;
}
