import { SiteError } from '../../diagnostic/site-error.js';
import { DEFAULT_FORMAT, formatNumber } from '../../xslt/compiler/runtime/format-number.js';

export const NUMBER_TYPES = [
  'number',
  'percent',
  'currency',
  'int-currency',
  'currency-no-unit',
  'int-currency-no-unit',
];

/** The attributes of `i18n:number`, with locales as language tags. */
export interface NumberFormat {
  readonly type: string;
  readonly pattern: string | undefined;
  readonly fractionDigits: number | undefined;
  readonly locale: string;
  readonly sourceLocale: string;
  readonly currencyLocale: string;
}

/** Intl knows no country's currency. For these, the code is the country's followed by one letter. */
const CURRENCIES = (
  'AED ARS AUD BDT BRL CAD CHF CLP CNY COP CZK DKK EGP GBP HKD HUF IDR ILS INR ISK JPY KES KRW MAD MXN MYR NGN NOK ' +
  'NZD PEN PHP PKR PLN RON RSD RUB SAR SEK SGD THB TRY TWD UAH USD UYU VND ZAR'
).split(' ');
const EURO_COUNTRIES = 'AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MC ME MT NL PT SI SK'.split(' ');

/** Reads a number as its source locale writes it, and writes it for another. */
export function rewriteNumber(written: string, format: NumberFormat): string {
  const { type, pattern, fractionDigits, locale } = format;
  const { value, whole, fraction } = readNumber(written, format.sourceLocale);
  const currency = currencyOf(format.currencyLocale);
  const money = numberFormat(format.currencyLocale, { style: 'currency', currency });
  const cents = money.resolvedOptions().maximumFractionDigits ?? 2;
  const amount = type.startsWith('int-') ? value / 10 ** cents : value;
  if (pattern !== undefined) {
    const unit = money.formatToParts(0).find((part) => part.type === 'currency')?.value ?? '';
    return patternedNumber(amount, pattern, locale)
      .replaceAll('¤¤', currency)
      .replace(/¤/g, () => unit);
  }
  const places = Math.min(20, fractionDigits ?? { number: fraction, percent: 0 }[type] ?? cents);
  const options: Intl.NumberFormatOptions = { minimumFractionDigits: places, maximumFractionDigits: places };
  if (type === 'number') options.minimumIntegerDigits = Math.min(21, whole || 1);
  if (type === 'percent') options.style = 'percent';
  // Java rounds the binary value, where Intl would round its shortest decimal form.
  const exact = amount.toFixed(100) as `${number}`;
  if (!type.endsWith('currency')) return numberFormat(locale, options).format(exact);
  const parts = numberFormat(format.currencyLocale, { ...options, style: 'currency', currency }).formatToParts(exact);
  const symbols = symbolsOf(locale);
  return parts
    .map((part) => (part.type === 'decimal' || part.type === 'group' ? symbols[part.type] : part.value))
    .join('');
}

/** Writes a number by a pattern of Java's `DecimalFormat`, with the separators of a locale. */
export function patternedNumber(value: number, pattern: string, locale: string): string {
  const { decimal, group } = symbolsOf(locale);
  return formatNumber(value, pattern, DEFAULT_FORMAT).replace(/(?<=\d)[.,](?=\d)|(?<![\p{L}.])\.(?=\d)/gu, (sign) =>
    sign === '.' ? decimal : group,
  );
}

/** Java rounds a half to the even digit, and groups even four digits. */
function numberFormat(locale: string, options: Intl.NumberFormatOptions = {}): Intl.NumberFormat {
  const java = { roundingMode: 'halfEven', useGrouping: true, numberingSystem: 'latn' } as const;
  return new Intl.NumberFormat([locale, 'en'], { ...java, ...options });
}

export function symbolsOf(locale: string): { decimal: string; group: string } {
  const parts = numberFormat(locale).formatToParts(1234.5);
  const symbol = (type: string): string => parts.find((part) => part.type === type)?.value ?? '';
  return { decimal: symbol('decimal'), group: symbol('group') };
}

/** The first number in a text, with how many digits it has on each side of the point. */
function readNumber(written: string, locale: string): { value: number; whole: number; fraction: number } {
  const { decimal, group } = symbolsOf(locale);
  // People type the plain space and apostrophe, where a locale has a narrow or a curly one.
  const separator = /\s/.test(group) ? /(?<=\d)\s(?=\d{3})/g : /['’]/.test(group) ? /['’]/g : group;
  const plain = written.replaceAll(separator, '').replace(decimal, '.');
  const [number, whole = '', fraction = ''] = /(?=\.?\d)(\d*)(?:\.(\d+))?(?:E-?\d+)?/.exec(plain) ?? [];
  if (number === undefined) throw new SiteError(`"${written}" is not a number`);
  const sign = /^[^\d]*[-−]/.test(plain) ? -1 : 1;
  return { value: sign * Number(number), whole: whole.length, fraction: fraction.length };
}

/** `XXX`, written ¤, stands for no currency. */
function currencyOf(locale: string): string {
  const country = locale.split('-')[1];
  if (country === undefined) return 'XXX';
  return EURO_COUNTRIES.includes(country) ? 'EUR' : (CURRENCIES.find((code) => code.startsWith(country)) ?? 'XXX');
}
