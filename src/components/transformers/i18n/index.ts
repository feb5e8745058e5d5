import { defineTransformer } from '../../../pipeline/component.js';
import { optional, text } from '../../../pipeline/params.js';
import { builderFor } from '../../../xml/copying.js';
import { localeName, parseLocale } from '../../request/locale.js';
import { catalogueParams, loadCatalogues } from './catalogues.js';
import { Translation } from './translation.js';

export default defineTransformer({
  summary:
    'Translates `i18n:text` and the attributes that `i18n:attr` lists from message catalogues, and writes dates and numbers for a locale.',
  params: {
    locale: text('The locale to translate into, such as `de` or `pt_BR`.', 'en_US'),
    'untranslated-text': optional(text('What stands for an unknown key in an attribute or an empty `i18n:text`.')),
    ...catalogueParams,
  },
  async transform(input, context) {
    const locale = parseLocale(context.params.locale);
    const language = {
      locale: localeName(locale),
      lookup: await loadCatalogues(context, locale),
      untranslated: context.params['untranslated-text'],
    };
    const out = builderFor(input);
    new Translation(out, language, input, context.sources).add(input.children);
    return out.finish();
  },
});
