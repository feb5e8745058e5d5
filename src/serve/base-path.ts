import { siteUri } from '../links/target.js';
import { splitPath } from '../source/uri.js';

/** The path that a site is served under, with a slash at each end. */
export function basePathOf(base: string | undefined): string {
  return new URL(base ?? '/', 'http://localhost').pathname.replace(/\/{2,}/g, '/');
}

/** The site URI for a URL's path and query, unless the URL lies outside the site. */
export function belowBase(url: string, base: string | undefined): string | undefined {
  const home = siteUri(basePathOf(base)) ?? '';
  const uri = siteUri(url);
  return uri?.startsWith(home) ? uri.slice(home.length) : undefined;
}

/** The URL of a site URI, from the host's root. */
export function urlPath(uri: string, base: string | undefined, fragment = ''): string {
  const [path, query] = splitPath(uri);
  // A site URI has `%`, `?` and `#` escaped already.
  const escaped = (path + query).replace(/[^\w%?/.~!$&'()*+,;=:@-]+/g, (run) => encodeURIComponent(run));
  return basePathOf(base) + escaped + (fragment && `#${encodeURI(fragment)}`);
}
