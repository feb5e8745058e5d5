import { types } from 'node:util';
import { textOfValue } from '../jxpath/properties.js';
import type { Element } from '../xml/tree.js';
import { entryFor, fault, scriptDate, type Environment } from './environment.js';
import { isEmpty, sameValue } from './types/convertor.js';

/** An expression of Cocoon Forms' own language. `values` gives a widget's value by its path. */
export type Expression = (values: (path: string) => unknown) => unknown;

type Operation = (...args: unknown[]) => unknown;

const TOKEN = /\d+(?:\.\d+)?|"(?:[^"\\]|\\.)*"|'[^']*'|\{[^}]*\}|[\p{L}_][\p{L}\d_.]*|[<>!=]=|<>|\S/gu;
const DAY = 86_400_000;

/** Arithmetic on a missing value has no result. */
const numeric =
  (work: (...args: number[]) => unknown): Operation =>
  (...args) =>
    args.some(isEmpty) ? null : work(...args.map(Number));

/** Negative, zero or positive. Text is ordered by code point. */
export function compare(a: unknown, b: unknown): number {
  return typeof a === 'string' && typeof b === 'string' ? Number(a > b) - Number(a < b) : Number(a) - Number(b);
}

const ordered =
  (test: (order: number) => boolean): Operation =>
  (a, b) =>
    isEmpty(a) || isEmpty(b) ? null : test(compare(a, b));
const differs: Operation = (a, b) => !sameValue(a, b);

/** From the loosest to the tightest. */
const OPERATORS: readonly ReadonlyMap<string, Operation>[] = [
  {
    '=': sameValue,
    '==': sameValue,
    '!=': differs,
    '<>': differs,
    '<': ordered((order) => order < 0),
    '<=': ordered((order) => order <= 0),
    '>': ordered((order) => order > 0),
    '>=': ordered((order) => order >= 0),
  },
  { '+': numeric((a, b) => a + b), '-': numeric((a, b) => a - b) },
  { '*': numeric((a, b) => a * b), '/': numeric((a, b) => (b === 0 ? null : a / b)) },
].map((level) => new Map(Object.entries(level)));

function functionsOf(env: Environment): Record<string, Operation> {
  const part = (read: (date: Date) => number): Operation => numeric((time) => read(new Date(time)));
  return {
    True: () => true,
    False: () => false,
    Null: () => null,
    IsNull: isEmpty,
    Not: (value) => (value === null ? null : !value),
    And: (...all) => !all.includes(false) && (all.includes(null) ? null : true),
    Or: (...all) => all.includes(true) || (all.includes(null) ? null : false),
    If: (test, yes, no = null) => (test === true ? yes : no),
    Abs: numeric(Math.abs),
    Floor: numeric(Math.floor),
    Ceiling: numeric(Math.ceil),
    Round: numeric((value, digits = 0) => Math.round(value * 10 ** digits) / 10 ** digits),
    Power: numeric(Math.pow),
    Sqrt: numeric(Math.sqrt),
    Modulo: numeric((a, b) => (b === 0 ? null : a % b)),
    Sum: (...all) => all.flat().reduce((sum: number, one) => sum + Number(one), 0),
    String: textOfValue,
    Concat: (...all) => all.map(textOfValue).join(''),
    Length: (value) => (Array.isArray(value) ? value : textOfValue(value)).length,
    Trim: (value) => textOfValue(value).trim(),
    Substring: (value, from, to = Infinity) => textOfValue(value).slice(Number(from), Number(to)),
    Date: numeric((year, month, day) => scriptDate(env, Date.UTC(year, month - 1, day))),
    Now: () => scriptDate(env),
    Year: part((date) => date.getUTCFullYear()),
    Month: part((date) => date.getUTCMonth() + 1),
    Day: part((date) => date.getUTCDate()),
    AddDays: (date, days) => (types.isDate(date) ? scriptDate(env, date.getTime() + Number(days) * DAY) : null),
  };
}

export function compileExpression(source: string, at: Element, env: Environment): Expression {
  const tokens = [...(source.match(TOKEN) ?? [])];
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const unexpected = (token = tokens[0]): never => {
    throw fault(`the expression "${source}" ${token ? `has an unexpected ${token}` : 'ends too soon'}`, at);
  };
  const applied =
    (operation: Operation, args: readonly Expression[]): Expression =>
    (values) =>
      operation(...args.map((arg) => arg(values)));
  const list = (): Expression[] => {
    if (take(')')) return [];
    const items = [binary(0)];
    while (take(',')) items.push(binary(0));
    return take(')') ? items : unexpected();
  };
  const primary = (): Expression => {
    const token = tokens.shift() ?? unexpected();
    if (token === '-')
      return applied(
        numeric((value) => -value),
        [primary()],
      );
    if (token === '(') {
      const inner = binary(0);
      return take(')') ? inner : unexpected();
    }
    if (/^\d/.test(token)) return () => Number(token);
    if (/^["']./s.test(token)) return () => token.slice(1, -1).replace(/\\(["\\])/g, '$1');
    if (/^\{./s.test(token)) return (values) => values(token.slice(1, -1));
    if (!/^[\p{L}_]/u.test(token)) return unexpected(token);
    if (take('(')) return applied(entryFor(functionsOf(env), token, 'function', at), list());
    return /^(true|false)$/.test(token) ? () => token === 'true' : (values) => values(token.replaceAll('.', '/'));
  };
  const binary = (level: number): Expression => {
    const operators = OPERATORS[level];
    if (!operators) return primary();
    let left = binary(level + 1);
    for (let operation; (operation = operators.get(tokens[0] ?? ''));) {
      tokens.shift();
      left = applied(operation, [left, binary(level + 1)]);
    }
    return left;
  };
  const whole = binary(0);
  // Cocoon overlooks a bracket too many at the end.
  return tokens.every((token) => token === ')') ? whole : unexpected();
}
