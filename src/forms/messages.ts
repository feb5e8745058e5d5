import { textOfValue } from '../jxpath/properties.js';
import type { Element } from '../xml/tree.js';

/** By the keys of Cocoon's `forms` catalogue, so that a site's translations apply. */
const ENGLISH = new Map(
  Object.entries({
    'general.field-required': 'Fill in this field.',
    'general.not-in-list': 'Choose one of the options.',
    'general.invalid': 'This is not valid.',
    'datatype.conversion-failed': 'Enter {0}.',
    'validation.string.exact-length': 'Use exactly {0} characters.',
    'validation.string.range-length': 'Use from {0} to {1} characters.',
    'validation.string.min-length': 'Use at least {0} characters.',
    'validation.string.max-length': 'Use at most {0} characters.',
    'validation.string.regexp': 'Enter text that matches {0}.',
    'validation.string.invalidemail': 'Enter an email address, such as name@example.org.',
    'validation.array.exact-valuecount': 'Choose exactly {0}.',
    'validation.array.range-valuecount': 'Choose from {0} to {1}.',
    'validation.array.min-valuecount': 'Choose at least {0}.',
    'validation.array.max-valuecount': 'Choose at most {0}.',
    'validation.numeric.range': 'Enter a value from {0} to {1}.',
    'validation.numeric.min': 'Enter {0} or more.',
    'validation.numeric.max': 'Enter {0} or less.',
    'validation.mod10': 'Check this number: its digits do not add up.',
    'aggregatedfield.split-failed': 'Enter text that matches {0}.',
    'upload.invalid-type': 'Choose a file of the type {0}.',
    'repeater.cardinality': 'Keep from {0} to {1} rows.',
    'repeater.min-size': 'Keep at least {0} rows.',
  }),
);

/** Words for the user: plain text, the content of an element, or a key to translate with its English. */
export type Message =
  | string
  | Element
  | { readonly key: string; readonly english: string; readonly params: readonly string[]; readonly catalogue?: string };

export function message(key: string, ...values: unknown[]): Message {
  const params = values.map(textOfValue);
  const english = (ENGLISH.get(key) ?? key).replace(/\{(\d)\}/g, (whole, index) => params[Number(index)] ?? whole);
  return { key, english, params, catalogue: 'forms' };
}

/** Cocoon's class for a text to translate. The parameters may be left out before the catalogue. */
export class I18nMessage {
  readonly message: Message;

  constructor(key: unknown, ...rest: unknown[]) {
    const params = (rest.find(Array.isArray) ?? []).map(textOfValue);
    const catalogue = rest.find((one) => typeof one === 'string');
    this.message = { key: String(key), english: String(key), params, catalogue };
  }
}

/** Cocoon's class for an error. The text is a key of the `forms` catalogue unless `false` follows it. */
export class ValidationError {
  readonly message: Message;

  constructor(text: unknown, params?: unknown) {
    const isKey = params !== false && !(text instanceof I18nMessage);
    this.message = isKey ? message(String(text), ...(Array.isArray(params) ? params : [])) : messageOf(text);
  }
}

/** What a script gave as a message or a label. */
export function messageOf(given: unknown): Message {
  return given instanceof ValidationError || given instanceof I18nMessage ? given.message : textOfValue(given);
}
