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
  {
    name: 'cinclude',
    javaClasses: [`${JAVA}.CIncludeTransformer`, `${JAVA}.CachingCIncludeTransformer`],
    load: () => import('./cinclude.js'),
  },
  { name: 'include', javaClasses: [`${JAVA}.IncludeTransformer`], load: () => import('./include.js') },
  { name: 'filter', javaClasses: [`${JAVA}.FilterTransformer`], load: () => import('./filter.js') },
  { name: 'paginate', javaClasses: [`${JAVA}.pagination.Paginator`], load: () => import('./paginate/index.js') },
  { name: 'log', javaClasses: [`${JAVA}.LogTransformer`], load: () => import('./log.js') },
  { name: 'encodeURL', javaClasses: [`${JAVA}.EncodeURLTransformer`], load: () => import('./encode-url.js') },
  {
    name: 'strip-namespaces',
    javaClasses: [`${JAVA}.StripNameSpacesTransformer`],
    load: () => import('./strip-namespaces.js'),
  },
  { name: 'write-source', javaClasses: [`${JAVA}.SourceWritingTransformer`], load: () => import('./write-source.js') },
  { name: 'validate', javaClasses: [`${JAVA}.ValidatingTransformer`], load: () => import('./validate.js') },
  {
    name: 'jx',
    javaClasses: [`${JAVA}.JXTemplateTransformer`, 'org.apache.cocoon.template.JXTemplateTransformer'],
    load: () => import('./jx.js'),
  },
  { name: 'highlight', load: () => import('./highlight.js') },
  { name: 'i18n', javaClasses: [`${JAVA}.I18nTransformer`], load: () => import('./i18n/index.js') },
  { name: 'linkrewriter', javaClasses: [`${JAVA}.LinkRewriterTransformer`], load: () => import('./link-rewriter.js') },
  {
    name: 'prune-namespaces',
    javaClasses: [`${JAVA}.NamespaceStripperTransformer`],
    load: () => import('./prune-namespaces.js'),
  },
  { name: 'sql', javaClasses: [`${JAVA}.SQLTransformer`], load: () => import('./sql/index.js') },
];
