import { defineAction } from '../../pipeline/component.js';
import { localeParams, localeVariables, storeLocale, wantedLocales } from '../request/locale.js';

export default defineAction({
  summary:
    'Gives `{locale}`, `{language}`, `{country}` and `{variant}`: from a request parameter, the session, a cookie, ' +
    'its `locale` parameter, `Accept-Language`, or a `<default-locale language country variant/>` in its declaration.',
  params: localeParams,
  act(context) {
    const [locale] = wantedLocales(context);
    if (locale) storeLocale(locale, context);
    return locale && localeVariables(locale);
  },
});
