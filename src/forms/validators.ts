import { neededAttribute } from '../components/formats/vocabulary.js';
import { textOfValue } from '../jxpath/properties.js';
import { attributeOf, childElements, type Element } from '../xml/tree.js';
import { entryFor, fault, leaveOutJava, snippet, type Environment } from './environment.js';
import { compare, compileExpression } from './expression.js';
import { message, type Message } from './messages.js';
import { isEmpty } from './types/convertor.js';
import type { Widget } from './widgets/widget.js';

/** Gives `true`, or why the widget is not valid. `false` is for a script, which sets the messages itself. */
export type Validator = (widget: Widget) => boolean | Message;

type Rule = (element: Element, env: Environment) => Validator;

const EMAIL = /^[\p{L}\d!#$%&'*+/=?^_`{|}~-]+(\.[\p{L}\d!#$%&'*+/=?^_`{|}~-]+)*@[\p{L}\d-]+(\.[\p{L}\d-]+)+$/u;

/** The `pattern` of an element, which must match the whole of a text. */
export function wholePattern(element: Element): RegExp {
  const pattern = neededAttribute(element, 'pattern');
  const [lead = '', flags = ''] = /^\(\?([is]+)\)/.exec(pattern) ?? [];
  try {
    return new RegExp(`^(?:${pattern.slice(lead.length)})$`, flags + (/\\p\{/i.test(pattern) ? 'u' : ''));
  } catch {
    throw fault(`the pattern "${pattern}" is not a regular expression`, element);
  }
}

/** A rule for each value that a widget has. */
function eachValue(test: (text: string) => boolean, failure: Message): Validator {
  return ({ value }) => [value].flat().every((one) => isEmpty(one) || test(textOfValue(one))) || failure;
}

/** A rule with `exact`, `min` and `max`. A bound that depends on an empty widget does not apply. */
function bounded(
  measures: (value: unknown) => readonly unknown[],
  key: (kind: string) => string,
  isValue = false,
): Rule {
  return (element, env) => {
    const bounds = ['exact', 'min', 'max'].map((name) => {
      const source = attributeOf(element, name);
      return source === undefined ? undefined : compileExpression(source, element, env);
    });
    if (!bounds.some(Boolean)) throw fault(`${element.name.qualified} needs exact, min or max`, element);
    return (widget) => {
      const [exact, min = exact, max = exact] = bounds.map(
        (one) => (one && widget.evaluate(one, element)) ?? undefined,
      );
      const fits = (one: unknown): boolean =>
        (min === undefined || compare(one, min) >= 0) && (max === undefined || compare(one, max) <= 0);
      if (measures(widget.value).every(fits)) return true;
      const kind =
        min === undefined ? 'max' : max === undefined ? 'min' : exact === undefined || isValue ? 'range' : 'exact';
      const { convertor } = widget.definition.datatype;
      const given = [min, max].filter((bound) => bound !== undefined);
      return message(key(kind), ...given.map((bound) => (isValue ? convertor.format(bound) : bound)));
    };
  };
}

function passesLuhn(text: string): boolean {
  const digits = [...text].reverse().map((digit, at) => Number(digit) * (at % 2 ? 2 : 1));
  return /^\d+$/.test(text) && digits.reduce((sum, one) => sum + (one > 9 ? one - 9 : one), 0) % 10 === 0;
}

const present = (value: unknown): unknown[] => [value].flat().filter((one) => !isEmpty(one));

const RULES: Readonly<Record<string, Rule>> = {
  email: () => eachValue((text) => EMAIL.test(text), message('validation.string.invalidemail')),
  mod10: () => eachValue(passesLuhn, message('validation.mod10')),
  regexp(element) {
    const pattern = wholePattern(element);
    return eachValue(
      (text) => pattern.test(text),
      message('validation.string.regexp', attributeOf(element, 'pattern')),
    );
  },
  length: bounded(
    (value) => present(value).map((one) => [...textOfValue(one)].length),
    (kind) => `validation.string.${kind}-length`,
  ),
  'value-count': bounded(
    (value) => [present(value).length],
    (kind) => `validation.array.${kind}-valuecount`,
  ),
  range: bounded(present, (kind) => `validation.numeric.${kind}`, true),
  assert(element, env) {
    const test = compileExpression(neededAttribute(element, 'test'), element, env);
    return (widget) => widget.evaluate(test, element) !== false || message('general.invalid');
  },
  javascript(element, env) {
    const run = snippet(element, env);
    return (widget) => {
      const result = run({ widget });
      if (typeof result !== 'boolean') throw fault('a validation script must return true or false', element);
      return result;
    };
  },
  java(element, env) {
    leaveOutJava('validator', element, env);
    return () => true;
  },
};

/** The validator for a child of `fd:validation`. */
export function validatorOf(element: Element, env: Environment): Validator {
  const validator = entryFor(RULES, element.name.local, 'validation rule', element)(element, env);
  const [own] = childElements(element, 'failmessage');
  return own ? (widget) => validator(widget) === true || own : validator;
}
