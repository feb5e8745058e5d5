import type { Globals } from '../../flow/copy.js';
import { I18nMessage, ValidationError } from '../messages.js';
import { EmptySelectionList } from '../types/selection-list.js';
import { STATES } from '../widgets/widget.js';

/** Constants whose names are their texts in capitals: `ROW_ADDED` is "Row added". */
function constants(...texts: readonly string[]): object {
  return Object.fromEntries(texts.map((text) => [text.toUpperCase().replaceAll(' ', '_'), text]));
}

/** Cocoon's classes that no form script can do without. They are globals too. */
const FORM_CLASSES = {
  'validation.ValidationError': ValidationError,
  'util.I18nMessage': I18nMessage,
  'datatype.EmptySelectionList': EmptySelectionList,
  'formmodel.WidgetState': constants(...STATES),
  'event.ProcessingPhase': constants(
    'Processing initialize',
    'Load model',
    'Read from request',
    'Validate',
    'Save model',
  ),
  'event.RepeaterEventAction': constants(
    ...['added', 'deleting', 'deleted'].map((word) => `Row ${word}`),
    ...['rearranged', 'clearing', 'cleared'].map((word) => `Rows ${word}`),
  ),
};

class ArrayList extends Array<unknown> {
  add = (item: unknown): boolean => this.push(item) > 0;
  get = (index: number): unknown => this[index];
  toArray = (): unknown[] => [...this];
  size = (): number => this.length;
  contains = (item: unknown): boolean => this.includes(item);
}

/** The Java classes in which scripts wrap a widget's values, and the streams that they print to. */
function valueClasses(globals: Globals): Globals {
  const stream = { println: globals.print, print: globals.print };
  const numbers = ['Integer', 'Long', 'Float', 'Double'].map((name) => [`java.lang.${name}`, globals.Number]);
  return {
    ...Object.fromEntries(numbers),
    'java.lang.String': globals.String,
    'java.lang.Boolean.TRUE': true,
    'java.lang.Boolean.FALSE': false,
    'java.lang.System.out': stream,
    'java.lang.System.err': stream,
    'java.math.BigDecimal': globals.Number,
    'org.apache.cocoon.i18n.I18nUtils.parseLocale': String,
    'java.util.Locale': function (...parts: unknown[]) {
      return new String(parts.join('_'));
    },
    'java.util.Date': globals.Date,
    'java.util.ArrayList': ArrayList,
  };
}

/** Globals that lay those stand-ins over the script's Java packages. Any other class still fails when it is used. */
export function javaStandIns(globals: Globals): Globals {
  const own = Object.entries(FORM_CLASSES);
  const known = new Map<string, unknown>([
    ...own.map(([name, value]) => [`org.apache.cocoon.forms.${name}`, value] as const),
    ...Object.entries(valueClasses(globals)),
  ]);
  const over = (name: string, under: object): unknown => {
    if (known.has(name)) return known.get(name);
    if (![...known.keys()].some((one) => !name || one.startsWith(`${name}.`))) return under;
    return new Proxy(under, {
      get: (_, member) => {
        const inner = Reflect.get(under, member) as object;
        return typeof member === 'string' ? over(name ? `${name}.${member}` : member, inner) : inner;
      },
    });
  };
  const { prototype } = globals.Number as NumberConstructor;
  for (const [names, convert] of [
    ['int long', Math.trunc],
    ['float double', Number],
  ] as const) {
    for (const name of names.split(' ')) {
      const value = function (this: number): number {
        return convert(this);
      };
      Object.defineProperty(prototype, `${name}Value`, { value, configurable: true });
    }
  }
  const importClass = globals.importClass as (type: unknown) => void;
  return {
    ...Object.fromEntries(own.map(([name, value]) => [name.replace(/.*\./, ''), value])),
    Packages: over('', globals.Packages as object),
    java: over('java', globals.java as object),
    org: over('org', globals.org as object),
    importClass(type: unknown) {
      const names = [...known].flatMap(([name, value]) => (value === type ? name.replace(/.*\./, '') : []));
      if (names.length === 0) importClass(type);
      for (const name of names) if (!(name in globals)) Object.defineProperty(globals, name, { value: type });
    },
  };
}
