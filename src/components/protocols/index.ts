import type { Listing } from '../../pipeline/library.js';

export const protocols: readonly Listing<'protocol'>[] = [];
