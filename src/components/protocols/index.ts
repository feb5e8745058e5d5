import type { Listing } from '../../pipeline/library.js';

export const protocols: readonly Listing<'protocol'>[] = [
  {
    name: 'http',
    javaClasses: ['URLSourceFactory', 'HTTPClientSourceFactory'].map(
      (name) => `org.apache.excalibur.source.impl.${name}`,
    ),
    load: () => import('./http.js'),
  },
  {
    name: 'https',
    javaClasses: ['org.apache.excalibur.source.impl.HTTPSClientSourceFactory'],
    load: () => import('./http.js'),
  },
  {
    name: 'empty',
    javaClasses: ['org.apache.cocoon.components.source.impl.EmptySourceFactory'],
    load: () => import('./empty.js'),
  },
  {
    name: 'module',
    javaClasses: ['org.apache.cocoon.components.source.impl.ModuleSourceFactory'],
    load: () => import('./module.js'),
  },
  {
    name: 'xmodule',
    javaClasses: ['org.apache.cocoon.components.source.impl.XModuleSourceFactory'],
    load: () => import('./module.js'),
  },
  {
    name: 'resource',
    javaClasses: ['org.apache.excalibur.source.impl.ResourceSourceFactory'],
    load: () => import('./resource.js'),
  },
  {
    name: 'zip',
    javaClasses: ['org.apache.cocoon.components.source.impl.ZipSourceFactory'],
    load: () => import('./zip.js'),
  },
  { name: 'jar', load: () => import('./zip.js') },
  {
    name: 'webdav',
    javaClasses: ['org.apache.cocoon.components.source.impl.WebDAVSourceFactory'],
    load: () => import('./webdav/index.js'),
  },
  { name: 'webdavs', load: () => import('./webdav/index.js') },
];
