import { readFileSync } from 'node:fs';
import type { Body } from '../source/sources.js';
import { forwardingPage } from './forwarding-page.js';
import type { Output } from './layout.js';
import { rewriteLinks, scanLinks } from './links/scan.js';
import { linkResolver, relink } from './links/target.js';
import type { Packs } from './packs.js';

/** What an output's file holds, or nothing if the cache has lost it. */
export function outputBody(output: Output, packs: Pick<Packs, 'read'>, base: string | undefined): Body | undefined {
  if ('forwardsTo' in output) return forwardingPage(output.forwardsTo);
  const { uri, content, relinks } = output;
  const body = 'pack' in content.body ? packs.read(content.body) : content.body;
  if (!body || !relinks || content.type === undefined) return body;
  const bytes = body instanceof Uint8Array ? body : readFileSync(body.path);
  return withLinksRenamed(bytes, content.type, uri, base, (target) => relinks.get(target));
}

/** A page with each link changed to the file that `fileOf` gives for its site URI. */
export function withLinksRenamed(
  bytes: Uint8Array,
  type: string,
  uri: string,
  base: string | undefined,
  fileOf: (uri: string) => string | undefined,
): Uint8Array {
  const resolve = linkResolver(uri, scanLinks(bytes, type).base, base);
  return rewriteLinks(bytes, type, (link) => {
    const target = resolve(link);
    const file = target.kind === 'site' ? fileOf(target.uri) : undefined;
    return file === undefined ? undefined : relink(link, file);
  });
}
