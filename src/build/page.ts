import type { Location, Problem } from '../diagnostic/site-error.js';
import type { MimeTable } from '../pipeline/mime-table.js';
import type { Dependency } from '../source/dependency.js';

/** Where a body is kept: a stretch of a pack in the cache, or a source file as it is. */
export type Stored = { readonly size: number; readonly digest: string } & (
  { readonly pack: string; readonly offset: number } | { readonly path: string }
);

export interface Content {
  readonly kind: 'content';
  readonly type?: string;
  /** Before any link in it is rewritten. */
  readonly body: Stored;
  /** The site URIs that it links to, each once. */
  readonly links: readonly string[];
  /** Its links to fragments of other pages. */
  readonly fragments?: readonly (readonly [uri: string, fragment: string])[];
  /** The fragments that it has, each between line feeds; absent for a type whose fragments are not checked. */
  readonly anchors?: string;
  /** What is wrong with its links, as far as the page alone shows. */
  readonly linkWarnings?: readonly Problem[];
  /** The address that its `<base href>` was taken to give the site, where the settings give none. */
  readonly assumedBase?: string;
  /** The entries that its sitemaps add to the mime table. */
  readonly mimeEntries?: MimeTable['entries'];
}

export type Redirect = { readonly kind: 'redirect' } & (
  { readonly uri: string; readonly fragment: string } | { readonly url: string }
);

export interface Failure {
  readonly kind: 'failure';
  readonly problem: Problem;
}

/** All that a build needs to know of one URI, as plain data. It is good while its `reads` hold. */
export interface Page {
  readonly uri: string;
  readonly result: Content | Redirect | Failure;
  readonly reads: Dependency;
  readonly queryRead: boolean;
  /** The pattern that matched it, and where that is. */
  readonly pattern?: string;
  readonly matchedAt?: Location;
  readonly warnings?: readonly Problem[];
  /** The further files that it adds to the site. */
  readonly extras?: readonly { readonly uri: string; readonly content: Content }[];
}

/** The site URIs that a page leads to. */
export function linksOf({ result, extras }: Page): readonly string[] {
  if (result.kind === 'redirect') return 'uri' in result ? [result.uri] : [];
  if (result.kind === 'failure') return [];
  return extras ? [...result.links, ...extras.flatMap(({ content }) => content.links)] : result.links;
}

/** Every body of a page. */
export function bodiesOf({ result, extras = [] }: Page): Stored[] {
  return result.kind === 'content' ? [result.body, ...extras.map(({ content }) => content.body)] : [];
}

/** Whether a fragment leads somewhere in a page, as the HTML standard has it. Many anchors are better given as a set. */
export function hasFragment(anchors: string | ReadonlySet<string> | undefined, fragment: string): boolean {
  const id = fragment.replace(/:~:.*/s, '');
  if (anchors === undefined || id === '' || id.toLowerCase() === 'top') return true;
  return typeof anchors === 'string' ? anchors.includes(`\n${id}\n`) : anchors.has(id);
}
