import { types } from 'node:util';
import { languageTag } from '../../components/formats/locale.js';
import { SiteError } from '../../diagnostic/site-error.js';
import { textOfValue } from '../../jxpath/properties.js';
import { attributeOf, childElements, textOf, type Element } from '../../xml/tree.js';
import { entryFor, leaveOutJava, type Environment } from '../environment.js';
import { booleanConvertor, charConvertor, isEmpty, stringConvertor, type Convertor } from './convertor.js';
import { formattedDate, millisDate, plainDate } from './dates.js';
import { formattedNumber, plainNumber } from './numbers.js';

export interface Datatype {
  readonly base: string;
  /** The same in every locale: for XML, and for the items of a list. */
  readonly plain: Convertor;
  /** For what the user sees and types. */
  readonly convertor: Convertor;
}

const PLAIN: Readonly<Record<string, (env: Environment) => Convertor>> = {
  string: () => stringConvertor,
  enum: () => stringConvertor,
  char: () => charConvertor,
  boolean: () => booleanConvertor,
  integer: () => plainNumber(2 ** 31 - 1),
  long: () => plainNumber(Number.MAX_SAFE_INTEGER),
  decimal: () => plainNumber(),
  float: () => plainNumber(),
  double: () => plainNumber(),
  date: plainDate,
};
const NUMBERS = ['integer', 'long', 'decimal', 'float', 'double'];
const VARIANTS = { date: 'date', time: 'time', datetime: 'date-time' } as const;

/** The pattern for the form's locale, else for its language, else the one without a locale. */
function patternIn(convertor: Element | undefined, env: Environment): () => string | undefined {
  const written = convertor ? childElements(convertor, 'patterns').flatMap((list) => childElements(list)) : [];
  const patterns = new Map(
    written.map((one) => {
      const locale = attributeOf(one, 'locale');
      return [locale && languageTag(locale), textOf(one).trim()];
    }),
  );
  return () => patterns.get(env.locale) ?? patterns.get(env.locale.split('-')[0]) ?? patterns.get(undefined);
}

/** The convertor that an `fd:convertor` asks for. `at` is where the base is named. */
export function convertorOf(base: string, element: Element | undefined, at: Element, env: Environment): Convertor {
  const plain = entryFor(PLAIN, base, 'datatype', at)(env);
  const option = (name: string): string | undefined => element && attributeOf(element, name);
  for (const type of element ? childElements(element, 'enum') : []) leaveOutJava('enumeration', type, env);
  const formatting = (): Convertor => {
    const pattern = patternIn(element, env);
    if (NUMBERS.includes(base)) return formattedNumber(plain, option('variant'), pattern, env);
    if (base !== 'date') return plain;
    const kind = entryFor(VARIANTS, option('variant') ?? 'date', 'variant', element ?? at);
    const style = (kind === 'time' ? option('timeStyle') : undefined) ?? option('style') ?? 'short';
    const local = formattedDate({ kind, style, pattern, lenient: option('lenient') === 'true' }, env);
    // A browser's own date control needs ISO dates. Cocoon's short form is still read.
    return element ? local : { ...plain, parse: (text) => plain.parse(text) ?? local.parse(text) };
  };
  const same = (): Convertor => plain;
  const kinds = { formatting, icu4j: formatting, plain: same, dummy: same, enum: same, millis: () => millisDate(env) };
  return entryFor(kinds, option('type') ?? 'formatting', 'convertor', element ?? at)();
}

/** The datatype of an `fd:datatype`, or `base` where there is none. */
export function datatypeOf(element: Element | undefined, fallback: string, at: Element, env: Environment): Datatype {
  const base = (element && attributeOf(element, 'base')) ?? fallback;
  const convertor = convertorOf(base, element && childElements(element, 'convertor')[0], element ?? at, env);
  return { base, convertor, plain: entryFor(PLAIN, base, 'datatype', at)(env) };
}

/** A script's value as one of a datatype, or `null` for none. */
export function valueOf(given: unknown, { base, plain }: Datatype): unknown {
  if (isEmpty(given)) return null;
  const value = plain.parse(types.isDate(given) ? given.toISOString() : textOfValue(given));
  if (value === undefined) throw new SiteError(`"${textOfValue(given)}" is not a value of the datatype ${base}`);
  return value;
}
