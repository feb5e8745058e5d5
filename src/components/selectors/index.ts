import type { Listing } from '../../pipeline/library.js';

export const selectors: readonly Listing<'selector'>[] = [];
