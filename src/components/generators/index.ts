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
  {
    name: 'imagedirectory',
    javaClasses: [`${JAVA}.ImageDirectoryGenerator`],
    label: 'content',
    load: () => import('./image-directory.js'),
  },
  {
    name: 'mp3directory',
    javaClasses: [`${JAVA}.MP3DirectoryGenerator`],
    label: 'content',
    load: () => import('./mp3-directory.js'),
  },
  {
    name: 'xpathdirectory',
    javaClasses: [`${JAVA}.XPathDirectoryGenerator`],
    label: 'content',
    load: () => import('./xpath-directory.js'),
  },
  {
    name: 'traverse',
    javaClasses: [`${JAVA}.TraversableGenerator`],
    label: 'content',
    load: () => import('./traverse.js'),
  },
  {
    name: 'xpathtraverse',
    javaClasses: [`${JAVA}.XPathTraversableGenerator`],
    label: 'content',
    load: () => import('./xpath-traverse.js'),
  },
  { name: 'html', javaClasses: [`${JAVA}.HTMLGenerator`], label: 'content', load: () => import('./html.js') },
  {
    name: 'text',
    javaClasses: [`${JAVA}.TextGenerator`, `${JAVA}.TextGenerator2`],
    label: 'content',
    load: () => import('./text.js'),
  },
  { name: 'csv', javaClasses: [`${JAVA}.CSVGenerator`], label: 'content', load: () => import('./csv.js') },
  {
    name: 'jx',
    javaClasses: [`${JAVA}.JXTemplateGenerator`, 'org.apache.cocoon.template.JXTemplateGenerator'],
    label: 'content',
    load: () => import('./jx.js'),
  },
  { name: 'markdown', label: 'content', load: () => import('./markdown.js') },
  { name: 'json', label: 'content', load: () => import('./json.js') },
  { name: 'yaml', label: 'content', load: () => import('./yaml.js') },
  { name: 'pages', label: 'content', load: () => import('./pages.js') },
];
