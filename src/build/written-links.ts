import { pathToFileURL } from 'node:url';
import type { Location } from '../diagnostic/site-error.js';
import { linkResolver } from '../links/target.js';
import { readsOf } from '../source/dependency.js';
import type { Sources } from '../source/sources.js';
import type { Page } from './page.js';

/** A link as it stands in a source, with where it leads from the page that was made of that source. */
export interface WrittenLink {
  readonly uri: string;
  readonly fragment: string;
  readonly location: Location;
}

/** Markdown's `](link)` and `[name]: link`, and an `href` or `src` attribute. */
const LINK = /(?:\]\(|^ {0,3}\[[^\]]+\]:)\s*(?:<([^<>]+)>|([^\s()]+))|\b(?:href|src)\s*=\s*(?:"([^"]+)"|'([^']+)')/g;
/** A larger source is data, and searching it would hold up the report. */
const LARGEST = 2 ** 20;

/** The links in those of a page's sources whose names fit `names`. Stylesheets have lost their lines by now. */
export async function writtenLinks(page: Page, names: RegExp, sources: Sources): Promise<WrittenLink[]> {
  const resolve = linkResolver(page.uri, undefined, undefined);
  const links: WrittenLink[] = [];
  for (const { kind, target } of readsOf(page.reads)) {
    const file = kind === 'content' && names.test(target) ? pathToFileURL(target).href : '';
    if (!file.startsWith(sources.context)) continue;
    for (const [index, line] of (await linesOf(file, sources)).entries()) {
      for (const match of line.matchAll(LINK)) {
        const to = resolve(asAddress(match.slice(1).join('')));
        if (to.kind === 'site')
          links.push({ uri: to.uri, fragment: to.fragment, location: { uri: file, line: index + 1 } });
      }
    }
  }
  return links;
}

/** A link may name a page by its Markdown file. */
function asAddress(link: string): string {
  return link.replace(/(?<=^|\/)README\.md(?=[?#]|$)/, 'index.md').replace(/\.md(?=[?#]|$)/, '.html');
}

async function linesOf(file: string, sources: Sources): Promise<string[]> {
  try {
    return (await sources.stat(file)).size > LARGEST ? [] : (await sources.text(file)).split(/\r\n?|\n/);
  } catch {
    // It is in another encoding, or has gone. The finding then stays without a place.
    return [];
  }
}
