import { defineMatcher } from '../../pipeline/component.js';
import { flag } from '../../pipeline/params.js';
import { escapePath } from '../../source/uri.js';
import { localeName, localeParams, localeVariables, storeLocale, wantedLocales } from '../request/locale.js';
import type { Locale } from '../request/locale.js';

const BLANK: Locale = { language: '', country: '', variant: '' };

export default defineMatcher({
  summary:
    'Puts the request’s locale in place of the `*` of a source such as `page.*.xml`. It gives `{source}`, ' +
    '`{matched-locale}`, `{locale}`, `{language}`, `{country}` and `{variant}`.',
  params: {
    ...localeParams,
    negotiate: flag('Tries `pt_BR`, `pt` and then the next locale, until the source exists.', false),
    'use-locales': flag('Tries every language of `Accept-Language`.', false),
    'use-blank-locale': flag('Tries the source with no locale in its name last.', true),
  },
  async match(pattern, context) {
    const { params, sources } = context;
    function* candidates(): Generator<Locale> {
      yield* wantedLocales(context, params['use-locales']);
      if (params['use-blank-locale']) yield BLANK;
    }
    for (const locale of candidates()) {
      for (const name of new Set(
        [locale, { ...locale, variant: '' }, { ...BLANK, language: locale.language }].map(localeName),
      )) {
        const source = sourceFor(pattern, name);
        if (params.negotiate && !(await sources.exists(escapePath(source)))) continue;
        storeLocale(locale, context);
        return { ...localeVariables(locale), source, 'matched-locale': name };
      }
    }
    return undefined;
  },
});

/** With no locale, `page.*.xml` is `page.xml`. */
function sourceFor(pattern: string, locale: string): string {
  return (locale === '' ? pattern.replace(/(?<=[^*])([^*])\*\1/, '$1') : pattern).replaceAll('*', () => locale);
}
