import { types } from 'node:util';
import { SiteError } from '../../diagnostic/site-error.js';
import { textOfValue } from '../../jxpath/properties.js';
import { formatDate } from '../../format/date-format.js';
import { languageTag } from '../formats/locale.js';
import { patternedNumber } from '../formats/numbers.js';

/** The text of an instruction's attribute, where it has one that is not empty. */
export type Option = (name: string) => string | undefined;

function choice<const T extends string>(option: Option, name: string, choices: readonly [T, ...T[]]): T {
  const value = option(name)?.toLowerCase() ?? choices[0];
  const found = choices.find((one) => one === value);
  if (!found) throw new SiteError(`${name} is "${value}", but must be one of ${choices.join(', ')}`);
  return found;
}

function localesOf(option: Option): [string, string] {
  return [languageTag(option('locale') ?? 'en'), 'en'];
}

export function formattedNumber(value: unknown, option: Option): string {
  const number = Number(textOfValue(value));
  if (Number.isNaN(number)) throw new SiteError(`"${textOfValue(value)}" is not a number`);
  const locales = localesOf(option);
  const pattern = option('pattern');
  if (pattern !== undefined) return patternedNumber(number, pattern, locales[0]);
  const type = choice(option, 'type', ['number', 'currency', 'percent']);
  const digits = (name: string): number | undefined => (option(name) === undefined ? undefined : Number(option(name)));
  const symbol = option('currencySymbol');
  const parts = new Intl.NumberFormat(locales, {
    style: type === 'number' ? 'decimal' : type,
    currency: option('currencyCode') ?? 'USD',
    useGrouping: (option('isGroupingUsed') ?? option('groupingUsed')) !== 'false',
    minimumIntegerDigits: digits('minIntegerDigits'),
    minimumFractionDigits: digits('minFractionDigits'),
    maximumFractionDigits: digits('maxFractionDigits'),
    roundingMode: 'halfEven',
  }).formatToParts(number % 10 ** (digits('maxIntegerDigits') ?? Infinity));
  return parts.map((part) => (part.type === 'currency' && symbol ? symbol : part.value)).join('');
}

/** A value is a date, milliseconds since 1970, or text in ISO form, which is UTC unless it says otherwise. */
export function formattedDate(value: unknown, option: Option): string {
  const iso = /^\d{4}-\d\d-\d\d(T[\d:.]+)?(Z|[-+][\d:]+)?$/.exec(textOfValue(value));
  const parsed = iso ? Date.parse(iso[0] + (iso[1] && !iso[2] ? 'Z' : '')) : NaN;
  const time = types.isDate(value) || typeof value === 'number' ? Number(value) : parsed;
  if (Number.isNaN(time)) throw new SiteError(`"${textOfValue(value)}" is not a date`);
  const locales = localesOf(option);
  const timeZone = option('timeZone');
  const pattern = option('pattern');
  if (pattern !== undefined) return formatDate(time, pattern, { locale: locales[0], timeZone });
  const type = choice(option, 'type', ['date', 'time', 'both']);
  const style = (name: string): Intl.DateTimeFormatOptions['dateStyle'] => {
    const chosen = choice(option, name, ['default', 'short', 'medium', 'long', 'full']);
    return chosen === 'default' ? 'medium' : chosen;
  };
  return new Intl.DateTimeFormat(locales, {
    timeZone: timeZone ?? 'UTC',
    dateStyle: type === 'time' ? undefined : style('dateStyle'),
    timeStyle: type === 'date' ? undefined : style('timeStyle'),
  }).format(time);
}
