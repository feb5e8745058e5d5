import { readDate, writeDate, type DateKind } from '../../components/formats/dates.js';
import { scriptDate, type Environment } from '../environment.js';
import type { Convertor } from './convertor.js';

const ISO = /^(\d{4}-\d\d-\d\d)(?:(T\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+]\d\d:\d\d)?)?$/;
const SAMPLE = new Date(Date.UTC(2001, 11, 31, 13, 45, 30));

/** ISO 8601, with the time only where it is not midnight. */
export function plainDate(env: Environment): Convertor {
  return {
    parse(text) {
      const [, day = '', time = 'T00:00', zone = 'Z'] = ISO.exec(text) ?? [];
      const moment = day ? Date.parse(day + time + zone) : NaN;
      return Number.isNaN(moment) || !new Date(day).toISOString().startsWith(day) ? undefined : scriptDate(env, moment);
    },
    format: (value) => new Date(Number(value)).toISOString().replace(/T00:00:00\.000Z|\.000/, ''),
    expected: () => 'a date such as 2001-12-31',
    pattern: () => 'yyyy-MM-dd',
  };
}

export function millisDate(env: Environment): Convertor {
  return {
    parse: (text) => (/^-?\d{1,15}$/.test(text) ? scriptDate(env, Number(text)) : undefined),
    format: (value) => String(Number(value)),
    expected: () => 'a number of milliseconds',
  };
}

/** Whether writing a date out again gives the numbers that were typed, as it does not for 31 February. */
function agrees(typed: string, written: string): boolean {
  const [ours = [], theirs = []] = [written, typed].map((text) => text.match(/\d+/g)?.map(Number) ?? []);
  const sameYear = (a: number, b: number): boolean =>
    Math.min(a, b) < 100 && Math.max(a, b) > 999 && a % 100 === b % 100;
  if (/\d$/.test(written) && !/\d$/.test(typed)) return false;
  return ours.length === theirs.length && ours.every((one, at) => one === theirs[at] || sameYear(one, theirs[at] ?? 0));
}

export interface DateFormat {
  readonly kind: DateKind;
  readonly style: string;
  readonly lenient: boolean;
  pattern(): string | undefined;
}

export function formattedDate({ kind, style, lenient, pattern }: DateFormat, env: Environment): Convertor {
  const format = (value: unknown): string => writeDate(new Date(Number(value)), kind, pattern() ?? style, env.locale);
  const read = (text: string): number => {
    try {
      return readDate(text, kind, pattern() ?? style, env.locale).getTime();
    } catch {
      return NaN;
    }
  };
  return {
    format,
    pattern,
    expected: () => `a ${kind === 'time' ? 'time' : 'date'} such as ${format(SAMPLE)}`,
    parse(text) {
      const time = read(text);
      if (Number.isNaN(time)) return undefined;
      // With a zone, the same moment is written with other numbers.
      const unchecked = lenient || /[zZX]/.test(pattern()?.replace(/'[^']*'/g, '') ?? '');
      return unchecked || agrees(text, format(time)) ? scriptDate(env, time) : undefined;
    },
  };
}
