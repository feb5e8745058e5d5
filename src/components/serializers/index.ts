import type { Listing } from '../../pipeline/library.js';

const JAVA = 'org.apache.cocoon.serialization';
const BLOCK = 'org.apache.cocoon.components.serializers';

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
  { name: 'zip', javaClasses: [`${JAVA}.ZipArchiveSerializer`], load: () => import('./zip.js') },
  { name: 'svg2png', javaClasses: [`${JAVA}.SVGSerializer`], load: () => import('./svg.js') },
  { name: 'svg2jpeg', defaults: { format: 'jpeg' }, load: () => import('./svg.js') },
  {
    name: 'fo2pdf',
    javaClasses: [`${JAVA}.FOPSerializer`, 'org.apache.cocoon.blocks.fop.FOPNGSerializer'],
    load: () => import('./fo2pdf.js'),
  },
  { name: 'exml', javaClasses: [`${BLOCK}.XMLSerializer`], load: () => import('./block/xml.js') },
  { name: 'exhtml', javaClasses: [`${BLOCK}.XHTMLSerializer`], load: () => import('./block/xhtml.js') },
  { name: 'ehtml', javaClasses: [`${BLOCK}.HTMLSerializer`], load: () => import('./block/html.js') },
  { name: 'pdf', load: () => import('./pdf/index.js') },
];
