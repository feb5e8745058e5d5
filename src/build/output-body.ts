import { readFileSync } from 'node:fs';
import type { Body } from '../source/sources.js';
import { forwardingPage } from './forwarding-page.js';
import type { Output } from './layout.js';
import { withLinksRenamed } from '../links/rename.js';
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
