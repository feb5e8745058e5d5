import { rewriteLinks, scanLinks } from './scan.js';
import { linkResolver, relink, siteBaseFor } from './target.js';

/** A page with each link changed to the file that `fileOf` gives for its site URI. */
export function withLinksRenamed(
  bytes: Uint8Array,
  type: string,
  uri: string,
  base: string | undefined,
  fileOf: (uri: string) => string | undefined,
): Uint8Array {
  const baseHref = scanLinks(bytes, type).base;
  const resolve = linkResolver(uri, baseHref, siteBaseFor(uri, baseHref, base));
  return rewriteLinks(bytes, type, (link) => {
    const target = resolve(link);
    const file = target.kind === 'site' ? fileOf(target.uri) : undefined;
    return file === undefined ? undefined : relink(link, file);
  });
}
