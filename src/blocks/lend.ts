import { randomUUID } from 'node:crypto';
import type { Kind } from '../pipeline/component.js';
import type { Library } from '../pipeline/library.js';
import { frameOf, loadSitemap, namesOf, type Frame, type Loan } from '../sitemap/frame.js';
import { insideBlock } from '../source/block-uri.js';
import type { Door } from '../source/door.js';
import { SITEMAP } from './content.js';
import { LENT_KINDS, SHARED_KINDS } from './role.js';
import type { Wiring } from './wiring.js';

/** The frames of a block's sitemap and of those that it overrides, in that order. */
export async function framesOf(name: string, root: Frame, door: Door): Promise<Frame[]> {
  const frames: Frame[] = [];
  for (
    let uri = insideBlock(name, SITEMAP);
    await door.exists(uri);
    uri = door.resolve(`block:super:/${SITEMAP}`, uri)
  ) {
    frames.push(frameOf(await loadSitemap(uri, door), root));
  }
  return frames;
}

/** The root sitemap's frame, with the components that its blocks lend to it and to every sitemap below it. */
export async function withLoans(plain: Frame, wiring: Wiring, library: Library, door: Door): Promise<Frame> {
  const loans: { [K in Kind]?: Map<string, Loan> } = {};
  // Results that were shared under other loans must not be found again.
  const root: Frame = { ...plain, loans, id: `${plain.id} ${randomUUID()}` };
  for (const [block, { rules }] of wiring) {
    for (const frame of await framesOf(block, root, door)) {
      const declared = (kind: Kind): string[] => [...(frame.sitemap.declarations.named[kind]?.keys() ?? [])];
      const lend = (kind: Kind, name: string, as: string): void => {
        if (!namesOf(root, kind, library).includes(as)) (loans[kind] ??= new Map()).set(as, { frame, name });
      };
      for (const kind of SHARED_KINDS) for (const name of declared(kind)) lend(kind, name, name);
      for (const kind of LENT_KINDS) {
        const isShown = (name: string): boolean =>
          rules?.some((rule) => 'kind' in rule && rule.kind === kind && rule.name === name) ?? true;
        for (const name of declared(kind).filter(isShown)) lend(kind, name, `${block}:${name}`);
      }
    }
  }
  return root;
}
