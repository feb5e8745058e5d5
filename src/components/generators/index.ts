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
  { name: 'request', javaClasses: [`${JAVA}.RequestGenerator`], label: 'content', load: () => import('./request.js') },
  { name: 'status', javaClasses: [`${JAVA}.StatusGenerator`], label: 'content', load: () => import('./status.js') },
  { name: 'exception', javaClasses: [`${JAVA}.ExceptionGenerator`], load: () => import('./exception.js') },
  {
    name: 'notifying',
    javaClasses: ['org.apache.cocoon.sitemap.NotifyingGenerator'],
    load: () => import('./notifying.js'),
  },
];
