import type { Listing } from '../../pipeline/library.js';

const JAVA = 'org.apache.cocoon.generation';

export const generators: readonly Listing<'generator'>[] = [
  { name: 'file', javaClasses: [`${JAVA}.FileGenerator`], label: 'content', load: () => import('./file.js') },
  {
    name: 'directory',
    javaClasses: [`${JAVA}.DirectoryGenerator`],
    label: 'content',
    load: () => import('./directory.js'),
  },
];
