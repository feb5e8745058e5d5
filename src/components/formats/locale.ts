/** The language tag for a Java locale such as `de_CH`. One that is no valid tag counts as English. */
export function languageTag(locale: string): string {
  const [language = '', country = ''] = locale.trim().split(/[-_@.]/);
  if (!/^[a-z]{2,3}$/i.test(language)) return 'en';
  return language.toLowerCase() + (/^([a-z]{2}|\d{3})$/i.test(country) ? `-${country.toUpperCase()}` : '');
}
