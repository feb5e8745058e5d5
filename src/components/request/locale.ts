import type { Context, Variables } from '../../pipeline/component.js';
import { flag, optional, text } from '../../pipeline/params.js';
import type { Request } from '../../pipeline/request.js';
import { attributeOf } from '../../xml/tree.js';
import { declared } from './declared.js';
import { attributeText, cookieOf, openSession, sessionOf } from './state.js';

export interface Locale {
  readonly language: string;
  readonly country: string;
  readonly variant: string;
}

/** What the locale matcher and the locale action both take. */
export const localeParams = {
  locale: optional(text('The locale to use when no request parameter, session or cookie gives one.')),
  'locale-attribute': text('The name of the request parameter, attribute and cookie that hold a locale.', 'locale'),
  'use-locale': flag('Tries the first language of `Accept-Language`, which is `en_US` when there is none.', true),
  'store-in-request': flag('Keeps the locale as a request attribute.', false),
  'store-in-session': flag('Keeps the locale in the session, if there is one.', false),
  'create-session': flag('Opens a session to keep the locale in.', false),
  'store-in-cookie': flag('Keeps the locale in a cookie.', false),
};

type LocaleContext = Context<typeof localeParams>;

/** Reads `pt_BR`, `pt-br` or `en.GB@oed`. The machine's locale is never used, so an empty text is `en_US`. */
export function parseLocale(written: string): Locale {
  const [language = '', country = '', variant = ''] = written.match(/[^-_@.]+/g) ?? ['en', 'US'];
  return { language: language.toLowerCase(), country: country.toUpperCase(), variant };
}

export function localeName({ language, country, variant }: Locale): string {
  return `${language}_${country}_${variant}`.replace(/_+$/, '');
}

export function localeVariables(locale: Locale): Variables {
  return { ...locale, locale: localeName(locale) };
}

/** The locales of `Accept-Language`, the most wanted first. There is always one. */
export function acceptedLocales(request: Pick<Request, 'header'>): [Locale, ...Locale[]] {
  const [first = parseLocale(''), ...others] = (request.header('accept-language') ?? '')
    .split(',')
    .map((range) => ({ tag: range.replace(/;.*/s, '').trim(), quality: Number(/;\s*q=(.*)/.exec(range)?.[1] ?? 1) }))
    .filter(({ tag, quality }) => /^[a-z]/i.test(tag) && quality > 0)
    .sort((a, b) => b.quality - a.quality)
    .map(({ tag }) => parseLocale(tag));
  return [first, ...others];
}

/** The locales that a request may want, in Apache Cocoon's order. Each is asked for only once it is needed. */
export function* wantedLocales({ request, params, config }: LocaleContext, allAccepted = false): Generator<Locale> {
  const name = params['locale-attribute'];
  const given = (written: string | undefined): Locale[] => (written === undefined ? [] : [parseLocale(written)]);
  yield* given(request.param(name));
  // Looking for a session stops a result from being shared, and a request without a cookie brings none.
  if (request.header('cookie') !== undefined) {
    yield* given(attributeText(sessionOf(request)?.get(name)));
    yield* given(cookieOf(request, name));
  }
  yield* given(params.locale);
  if (allAccepted) yield* acceptedLocales(request);
  else if (params['use-locale']) yield acceptedLocales(request)[0];
  for (const fallback of declared({ config }, 'default-locale')) {
    const [language = 'en', country = 'US', variant = ''] = ['language', 'country', 'variant'].map((part) =>
      attributeOf(fallback, part),
    );
    yield { language: language.toLowerCase(), country: country.toUpperCase(), variant };
  }
}

/** Keeps a locale wherever the parameters say. */
export function storeLocale(locale: Locale, { request, reply, params }: LocaleContext): void {
  const [name, value] = [params['locale-attribute'], localeName(locale)];
  if (params['store-in-request']) request.attributes().set(name, value);
  if (params['store-in-session']) (params['create-session'] ? openSession : sessionOf)(request)?.set(name, value);
  if (params['store-in-cookie']) reply.header('Set-Cookie', `${name}=${encodeURIComponent(value)}; Path=/`);
}
