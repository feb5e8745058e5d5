import type { Listing } from '../../pipeline/library.js';

const JAVA = 'org.apache.cocoon.reading';

export const readers: readonly Listing<'reader'>[] = [
  { name: 'resource', javaClasses: [`${JAVA}.ResourceReader`], load: () => import('./resource.js') },
  { name: 'image', javaClasses: [`${JAVA}.ImageReader`], load: () => import('./image.js') },
  { name: 'search', load: () => import('./search/index.js') },
  { name: 'xml-stylesheet', load: () => import('./xml-stylesheet.js') },
];
