import type { Listing } from '../../pipeline/library.js';

const JAVA = 'org.apache.cocoon.serialization';

export const serializers: readonly Listing<'serializer'>[] = [
  { name: 'xml', javaClasses: [`${JAVA}.XMLSerializer`], load: () => import('./xml.js') },
  { name: 'svgxml', mimeType: 'image/svg+xml', load: () => import('./xml.js') },
  {
    name: 'html',
    javaClasses: [`${JAVA}.HTMLSerializer`],
    defaults: {
      'doctype-public': '-//W3C//DTD HTML 4.01 Transitional//EN',
      'doctype-system': 'http://www.w3.org/TR/html4/loose.dtd',
    },
    load: () => import('./html.js'),
  },
  { name: 'html5', defaults: { 'html-version': '5' }, load: () => import('./html.js') },
  {
    name: 'xhtml',
    mimeType: 'text/html',
    defaults: {
      method: 'xhtml',
      'doctype-public': '-//W3C//DTD XHTML 1.0 Strict//EN',
      'doctype-system': 'http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd',
    },
    load: () => import('./xml.js'),
  },
  { name: 'text', javaClasses: [`${JAVA}.TextSerializer`], load: () => import('./text.js') },
  { name: 'links', javaClasses: [`${JAVA}.LinkSerializer`], load: () => import('./links.js') },
];
