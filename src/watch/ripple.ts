import type { Layout } from '../build/layout.js';
import { pageWarnings } from '../build/link-check.js';
import { linksOf, type Content, type Page } from '../build/page.js';

/** A page as it was, and as it is. */
export interface Change {
  readonly before: Page;
  readonly after: Page;
}

/** Whether a page has content both times, and that gets the same file. */
export function keepsFile({ before, after }: Change): boolean {
  const naming = ({ result, queryRead }: Page): unknown =>
    result.kind === 'content' && [result.type, result.mimeEntries, queryRead];
  return after.result.kind === 'content' && isSame(naming(before), naming(after));
}

/**
 * Gives a layout the new content of its changed pages, and says whether the rest of a build stays as it was: the same
 * URIs reached, in the same files, with the same findings. It may say no where a crawl would find nothing new.
 */
export function absorb(layout: Layout, changes: readonly Change[], pages: ReadonlyMap<string, Page>): boolean {
  const own = changes.filter(({ after }) => layout.crawl.pages.has(after.uri));
  const differs = (part: (page: Page) => unknown): boolean =>
    own.some(({ before, after }) => !isSame(part(before), part(after)));
  if (differs(outlineOf)) return false;

  const warnings = differs(fragmentsOf) && pageWarnings(layout);
  for (const { uri, result } of own.map(({ after }) => after)) {
    if (result.kind === 'content') layout.contents.set(uri, { content: result, madeBy: uri });
  }
  if (warnings && !isSame(warnings, pageWarnings(layout))) return false;

  const added = own.flatMap(({ before, after }) => without(linksOf(after), linksOf(before)));
  const dropped = own.flatMap(({ before, after }) => without(linksOf(before), linksOf(after)));
  // A broken link is reported with its referrers, so one more or fewer is news.
  const isSound = (uri: string): boolean => layout.crawl.pages.get(uri)?.result.kind === 'content';
  return [...added, ...dropped].every(isSound) && areReached(dropped, layout, pages);
}

/** Whether the links of `pages` still lead from a crawl's start to all of `uris`. */
function areReached(uris: readonly string[], { crawl }: Layout, pages: ReadonlyMap<string, Page>): boolean {
  const sought = new Set(uris);
  const reached = new Set(crawl.starts);
  for (const uri of reached) {
    sought.delete(uri);
    if (sought.size === 0) return true;
    const page = crawl.pages.has(uri) ? pages.get(uri) : undefined;
    if (page && crawl.group.followLinks) for (const link of linksOf(page)) reached.add(link);
  }
  return false;
}

/** What a page means to a build, besides its body, its links and its fragments. */
function outlineOf({ result, queryRead, warnings, extras }: Page): unknown {
  const named = ({ type, mimeEntries, assumedBase }: Content): unknown => [type, mimeEntries, assumedBase];
  const added = extras?.map(({ uri, content }) => [uri, content.body.digest, named(content)]);
  return [result.kind === 'content' ? named(result) : result, queryRead, warnings, added];
}

function fragmentsOf({ result }: Page): unknown {
  return result.kind === 'content' && [result.anchors, result.fragments, result.linkWarnings];
}

function without(uris: readonly string[], others: readonly string[]): string[] {
  const known = new Set(others);
  return uris.filter((uri) => !known.has(uri));
}

/** Compares as JSON, where a value that is undefined equals one that the cache has left out. */
function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
