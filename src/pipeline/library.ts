import type { Door } from '../source/door.js';
import type { Components, Kind, Variables } from './component.js';

/** A built-in component as its kind's index lists it. Its code loads on first use. */
export interface Listing<K extends Kind> {
  /** The name that every sitemap inherits. */
  readonly name: string;
  /** The Java classes that it stands in for, where a site declares it under its own name. */
  readonly javaClasses?: readonly string[];
  /** Parameters that come with the inherited name, but not with the class. */
  readonly defaults?: Variables;
  readonly label?: string;
  readonly mimeType?: string;
  load(): Promise<{ readonly default: Components[K] }>;
}

/** Where a sitemap finds components. */
export interface Library {
  readonly listings: { readonly [K in Kind]: readonly Listing<K>[] };
  /** The component for a declaration's `src`, which resolves against the base of `door`. */
  load<K extends Kind>(kind: K, src: string, door: Door): Promise<Components[K]>;
}

const loaded = new WeakMap<object, unknown>();

export function loadedComponentOf<K extends Kind>(listing: Listing<K>): Components[K] | undefined {
  return loaded.get(listing) as Components[K] | undefined;
}

/** The component that a listing stands for. `import()` is slow even for a loaded module, hence the map. */
export async function componentOf<K extends Kind>(listing: Listing<K>): Promise<Components[K]> {
  if (!loaded.has(listing)) loaded.set(listing, (await listing.load()).default);
  return loaded.get(listing) as Components[K];
}
