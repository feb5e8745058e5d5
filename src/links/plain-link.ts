import { detached } from '../format/detached.js';
import type { Target } from './target.js';

/** Any number of `../`, then names that need no decoding, and perhaps a fragment that needs none. */
const PLAIN = /^((?:\.\.\/)*)([\w-][\w.-]*(?:\/[\w-][\w.-]*)*\/?)(?:#([\w.:-]*))?$/;
const LONGEST = 2000;
const MOST_KEPT = 8000;

interface PlainLink {
  readonly up: number;
  readonly path: string;
  readonly fragment: string;
  /** The folder that it last climbed to, and where it led from there. */
  folder: string | undefined;
  target: Target | undefined;
}

/** The pages of a site repeat the links of its menus, so each is taken apart once. */
const kept = new Map<string, PlainLink>();

/**
 * Where a link leads, if it is a plain one, as nearly all are: it needs neither decoding nor a walk through its
 * segments. `parents` are the folder that it starts from and each one above.
 */
export function plainTarget(link: string, parents: readonly string[]): Target | undefined {
  const plain = kept.get(link) ?? takeApart(link);
  const folder = plain && parents[plain.up];
  if (!plain || folder === undefined) return undefined;
  if (folder !== plain.folder) {
    plain.folder = folder;
    plain.target = { kind: 'site', uri: folder + plain.path, fragment: plain.fragment };
  }
  return plain.target;
}

function takeApart(given: string): PlainLink | undefined {
  if (given.length >= LONGEST) return undefined;
  const link = detached(given);
  const match = PLAIN.exec(link);
  if (!match) return undefined;
  const [, climb = '', path = '', fragment = ''] = match;
  const plain = { up: climb.length / 3, path: detached(path), fragment, folder: undefined, target: undefined };
  if (kept.size >= MOST_KEPT) kept.clear();
  kept.set(link, plain);
  return plain;
}
