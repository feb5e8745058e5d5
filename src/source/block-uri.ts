/*
 * A `block:` URI means the same whoever reads it, so that what is read from it can be shared. Resolving one therefore
 * writes into it what its referrer implied: `block:NAME:own:/path` was reached from inside the block, where nothing is
 * hidden, and `?super=FILE` looks only in the folders below the one that holds FILE.
 */

export interface BlockUri {
  readonly name: string;
  /** Percent-encoded, with no leading slash. Absent for the block's settings. */
  readonly path?: string;
  readonly isInside: boolean;
  /** The overriding files that led here, outermost first. */
  readonly below: readonly string[];
}

export function parseBlockUri(uri: string): BlockUri | undefined {
  const [, name, own, path, query] = /^block:([^:/]+):(?:settings$|(own:)?\/+([^?#]*)([^#]*))/.exec(uri) ?? [];
  if (name === undefined || name === 'super') return undefined;
  return { name, path, isInside: own !== undefined, below: new URLSearchParams(query).getAll('super') };
}

/** The URI of a block's file, as the block itself sees it. */
export function insideBlock(name: string, path: string): string {
  return `block:${name}:own:/${path}`;
}

/** Completes `block:/path`, `block:super:/path` and `block:settings` from the block that `base` lies in. */
export function resolveBlockUri(reference: string, base: string): string {
  const from = parseBlockUri(base);
  if (!from) return reference;
  if (reference === 'block:settings') return `block:${from.name}:settings`;
  const [, isSuper, path, fragment = ''] = /^block:(super:)?\/+([^?#]*)[^#]*(#.*)?/.exec(reference) ?? [];
  if (path === undefined) return reference;
  const query = isSuper
    ? `?${new URLSearchParams([...from.below, from.path ?? ''].map((file): [string, string] => ['super', file]))}`
    : '';
  return insideBlock(from.name, path) + query + fragment;
}
