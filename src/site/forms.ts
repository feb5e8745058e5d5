/** Where a site meets `src/forms`, which is loaded only for a site that has forms. */
import type { Listing } from '../pipeline/library.js';

const JAVA = 'org.apache.cocoon';

export const formsGenerator: Listing<'generator'> = {
  name: 'forms',
  javaClasses: [`${JAVA}.forms.generation.FormsGenerator`],
  load: () => import('../forms/view/generator.js'),
};

export const formsTransformers: readonly Listing<'transformer'>[] = [
  {
    name: 'forms',
    javaClasses: [`${JAVA}.forms.transformation.FormsTemplateTransformer`],
    load: () => import('../forms/view/transformer.js'),
  },
  {
    name: 'browser-update',
    javaClasses: [`${JAVA}.ajax.BrowserUpdateTransformer`],
    load: async () => ({ default: (await import('../forms/view/without-ajax.js')).browserUpdate }),
  },
];

export const ajaxSelector: Listing<'selector'> = {
  name: 'ajax-request',
  javaClasses: [`${JAVA}.ajax.AjaxRequestSelector`],
  load: async () => ({ default: (await import('../forms/view/without-ajax.js')).ajaxRequest }),
};
