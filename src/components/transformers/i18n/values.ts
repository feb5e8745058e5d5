import { located, SiteError } from '../../../diagnostic/site-error.js';
import type { Sources } from '../../../source/sources.js';
import { attributeOf, locationOf, textOf, type Element } from '../../../xml/tree.js';
import { readDate, writeDate } from '../../formats/dates.js';
import { languageTag } from '../../formats/locale.js';
import { NUMBER_TYPES, rewriteNumber } from '../../formats/numbers.js';

/** The text for a date, time or number that an element holds in its `value` or its content. */
export function formattedValue(element: Element, type: string, pageLocale: string, sources: Sources): string {
  const value = attributeOf(element, 'value') ?? (textOf(element).trim() || undefined);
  const pattern = attributeOf(element, 'pattern');
  const localeIn = (name: string, otherwise = pageLocale): string =>
    languageTag(attributeOf(element, name) || otherwise);
  const [locale, sourceLocale] = [localeIn('locale'), localeIn('src-locale')];
  try {
    if (type === 'date' || type === 'time' || type === 'date-time') {
      const sourcePattern = attributeOf(element, 'src-pattern') ?? 'medium';
      const date = value === undefined ? sources.clock() : readDate(value, type, sourcePattern, sourceLocale);
      return writeDate(date, type, pattern ?? 'medium', locale);
    }
    if (!NUMBER_TYPES.includes(type)) {
      throw new SiteError(
        `the type is "${type}", but must be one of date, time, date-time, ${NUMBER_TYPES.join(', ')}`,
      );
    }
    const digits = attributeOf(element, 'fraction-digits')?.trim();
    if (digits && !/^\d+$/.test(digits))
      throw new SiteError(`fraction-digits is "${digits}", but must be a whole number`);
    const fractionDigits = digits ? Number(digits) : undefined;
    const currencyLocale = localeIn('currency', locale);
    return value ? rewriteNumber(value, { type, pattern, fractionDigits, locale, sourceLocale, currencyLocale }) : '';
  } catch (error) {
    throw located(error, locationOf(element));
  }
}
