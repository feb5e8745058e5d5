import { readFileSync } from 'node:fs';
import { digest } from '../source/digest.js';
import { statOf } from '../source/disk.js';
import type { Body } from '../source/sources.js';
import { forwardingPage } from './forwarding-page.js';
import type { Output } from './layout.js';
import { withLinksRenamed } from '../links/rename.js';
import type { Packs } from './packs.js';

/** What an output's file holds, or nothing if the cache has lost it or its source has changed. */
export function outputBody(output: Output, packs: Pick<Packs, 'read'>, base: string | undefined): Body | undefined {
  if ('forwardsTo' in output) return forwardingPage(output.forwardsTo);
  const { uri, content, relinks } = output;
  const body = 'pack' in content.body ? packs.read(content.body) : content.body;
  if (!body || !relinks || content.type === undefined) return body;
  const bytes = body instanceof Uint8Array ? body : unchanged(body);
  return bytes && withLinksRenamed(bytes, content.type, uri, base, (target) => relinks.get(target));
}

function unchanged({ path, digest: expected }: Exclude<Body, Uint8Array>): Uint8Array | undefined {
  const bytes = statOf(path)?.isFile() ? readFileSync(path) : undefined;
  return bytes && digest(bytes) === expected ? bytes : undefined;
}
