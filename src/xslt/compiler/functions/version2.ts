import { inline, native } from '../../../xpath/functions.js';
import type { Value } from '../../../xpath/values.js';
import { atomsOf, doubleOf, isEmpty, sum } from '../runtime/version2.js';
import type { Library } from './library.js';

function encodeForUri(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** The functions of XPath 2.0 that need nothing but the values of 1.0. Some replace core functions. */
export const VERSION_2: Library = {
  count: native(['any'], 'number', (value: Value) => (Array.isArray(value) ? value.length : 1)),
  empty: native(['any'], 'boolean', isEmpty),
  'encode-for-uri': native(['string'], 'string', encodeForUri),
  'ends-with': inline(['string', 'string'], 'boolean', ([text, end]) => `${text}.endsWith(${end})`),
  exists: native(['any'], 'boolean', (value: Value) => !isEmpty(value)),
  'lower-case': inline(['string'], 'string', ([text]) => `${text}.toLowerCase()`),
  number: native(['any'], 'number', doubleOf, { contextual: true }),
  'string-join': native(['any', 'string'], 'string', (value: Value, between = '') => atomsOf(value).join(between), {
    least: 1,
  }),
  sum: native(['nodes'], 'number', sum),
  'upper-case': inline(['string'], 'string', ([text]) => `${text}.toUpperCase()`),
};
