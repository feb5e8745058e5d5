import { pastLimit } from '../../diagnostic/limits.js';
import { located, reachedBy, SiteError, type Location } from '../../diagnostic/site-error.js';
import { NotAtHand, type SyncSources } from '../../source/sources.js';
import { attributeOf, locationOf, rootElement, type Document, type Element, type Node } from '../../xml/tree.js';

/** The namespace of both the cinclude and the include transformer. */
export const INCLUDE_NAMESPACE = 'http://apache.org/cocoon/include/1.0';

/**
 * Does the work of one include, and ties any failure to its element. A source that is not at hand ends only this
 * include, so that one run finds all that must be waited for.
 */
export function including<T>(element: Element, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof NotAtHand) return undefined;
    throw includedBy(error, locationOf(element));
  }
}

/** The same failure, tied to the include at `location`. */
export function includedBy(error: unknown, location: Location): SiteError {
  const isPlaced = error instanceof SiteError && error.problem.location;
  return isPlaced ? reachedBy(error, { label: 'included by', location }) : located(error, location);
}

/** Refuses to include `uri` inside the sources of `chain` where that would never end. */
export function checkChain(
  chain: readonly string[],
  uri: string,
  sources: Pick<SyncSources, 'display' | 'limits'>,
): void {
  if (chain.includes(uri)) throw new SiteError(`the includes form a loop: "${sources.display(uri)}" includes itself`);
  if (chain.length > sources.limits['include-depth']) {
    throw pastLimit('includes are nested too deeply', 'include-depth', sources.limits);
  }
}

/** What an include takes from a document: all of it, or under `strip-root` the content of its root. */
export function includedNodes(document: Document, include: Element): readonly Node[] {
  const root = rootElement(document);
  return root && attributeOf(include, 'strip-root')?.toLowerCase() === 'true' ? root.children : document.children;
}

/** A reference with request parameters added to its query. */
export function withQuery(src: string, parameters: readonly (readonly [name: string, value: string])[]): string {
  const query = parameters.map((pair) => pair.map(encodeURIComponent).join('=')).join('&');
  return query === '' ? src : `${src}${src.includes('?') ? '&' : '?'}${query}`;
}
