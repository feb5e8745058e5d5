import { rewriteNumber, symbolsOf } from '../../components/formats/numbers.js';
import { textOfValue } from '../../jxpath/properties.js';
import type { Environment } from '../environment.js';
import type { Convertor } from './convertor.js';

/** `most` bounds a whole number, and is absent for one with a fraction. */
export function plainNumber(most?: number): Convertor {
  return {
    parse(text) {
      const value = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
      const fits = most === undefined ? Number.isFinite(value) : Number.isInteger(value) && Math.abs(value) <= most;
      return fits ? value : undefined;
    },
    format: textOfValue,
    expected: () => (most === undefined ? 'a number' : 'a whole number'),
  };
}

/** Numbers as the form's locale writes them. With neither variant nor pattern, no digit is added or rounded away. */
export function formattedNumber(
  plain: Convertor,
  variant: string | undefined,
  pattern: () => string | undefined,
  env: Environment,
): Convertor {
  const format = (value: unknown): string => {
    const { locale } = env;
    if (!variant && !pattern()) return plain.format(value).replace('.', symbolsOf(locale).decimal);
    const type = variant === 'currency' || variant === 'percent' ? variant : 'number';
    const fractionDigits = variant === 'integer' ? 0 : undefined;
    const locales = { locale, sourceLocale: 'en', currencyLocale: locale === 'en' ? 'en-US' : locale };
    return rewriteNumber(plain.format(value), { type, pattern: pattern(), fractionDigits, ...locales });
  };
  return {
    ...plain,
    format,
    parse(text) {
      const { decimal, group } = symbolsOf(env.locale);
      const units = format(1).match(/[^\d\s.,]+/g) ?? [];
      const bare = units.reduce((rest, unit) => rest.replace(unit, ''), text).replace(/\s/g, '');
      const [whole = '', ...fraction] = bare.replace('−', '-').split(decimal);
      // A separator counts only before three digits, so that 1,5 is never taken for 15.
      const [first = '', ...groups] = whole.split(group);
      if (whole.replaceAll(group, '').includes('.') || groups.some((digits) => !/^\d{3}$/.test(digits)))
        return undefined;
      const number = [first + groups.join(''), ...fraction].join('.');
      return plain.parse(units.some((unit) => unit.includes('%')) ? `${number}e-2` : number);
    },
  };
}
