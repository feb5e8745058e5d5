import type { Listing } from '../../pipeline/library.js';

export const modules: readonly Listing<'module'>[] = [];
