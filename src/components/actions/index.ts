import type { Listing } from '../../pipeline/library.js';

export const actions: readonly Listing<'action'>[] = [];
