import type { Listing } from '../../pipeline/library.js';

const JAVA = 'org.apache.cocoon.matching';

export const matchers: readonly Listing<'matcher'>[] = [
  { name: 'wildcard', javaClasses: [`${JAVA}.WildcardURIMatcher`], load: () => import('./wildcard.js') },
];
