import type { Listing } from '../../pipeline/library.js';

const JAVA = 'org.apache.cocoon.transformation';
const xslt: Listing<'transformer'>['load'] = () => import('./xslt.js');

export const transformers: readonly Listing<'transformer'>[] = [
  { name: 'xslt', javaClasses: [`${JAVA}.TraxTransformer`], load: xslt },
  ...['xalan', 'xsltc', 'xslt-xalan'].map((name) => ({
    name,
    defaults: { 'xslt-processor-role': 'xalan' },
    load: xslt,
  })),
  ...['saxon', 'xslt2', 'xslt-saxon'].map((name) => ({
    name,
    defaults: { 'xslt-processor-role': 'saxon' },
    load: xslt,
  })),
  { name: 'xinclude', javaClasses: [`${JAVA}.XIncludeTransformer`], load: () => import('./xinclude/index.js') },
];
