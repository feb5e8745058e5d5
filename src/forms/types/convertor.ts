import { types } from 'node:util';
import { textOfValue } from '../../jxpath/properties.js';

/** Turns a value into text and back. */
export interface Convertor {
  /** `undefined` for text that is no such value. */
  parse(text: string): unknown;
  format(value: unknown): string;
  /** What to enter, for a message: "a whole number". */
  expected(): string;
  /** A date's Java pattern, if it has one. */
  pattern?(): string | undefined;
}

export function isEmpty(value: unknown): value is null | undefined | '' {
  return value === undefined || value === null || value === '';
}

/** Dates are equal by their time, and lists by their items. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((one, at) => sameValue(one, b[at]));
  if (isEmpty(a) || isEmpty(b)) return isEmpty(a) && isEmpty(b);
  return types.isDate(a) && types.isDate(b) ? a.getTime() === b.getTime() : a === b;
}

export const stringConvertor: Convertor = { parse: (text) => text, format: textOfValue, expected: () => 'text' };

export const charConvertor: Convertor = {
  parse: (text) => ([...text].length === 1 ? text : undefined),
  format: textOfValue,
  expected: () => 'one character',
};

export const booleanConvertor: Convertor = {
  parse: (text) => (/^(true|1)$/i.test(text) ? true : /^(false|0)$/i.test(text) ? false : undefined),
  format: textOfValue,
  expected: () => 'true or false',
};
