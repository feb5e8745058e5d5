import { formatDate } from '../../../format/date-format.js';
import { native, withContext } from '../../../xpath/functions.js';
import type { FunctionDefinition } from '../../../xpath/syntax.js';
import type { Value } from '../../../xpath/values.js';
import type { Node } from '../../../xml/tree.js';
import type { Transformation } from '../runtime/transformation.js';
import type { Library } from './library.js';

const DAY = 86_400_000;

const TIME = /(?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d(?:\.\d+)?)/.source;

/** The date and time types of XML Schema. */
const FORMS = [
  `(?<year>-?\\d{4,})(?:-(?<month>\\d\\d)(?:-(?<day>\\d\\d)(?:T${TIME})?)?)?`,
  TIME,
  '--(?<month>\\d\\d)(?:--|-(?<day>\\d\\d))?',
  '---(?<day>\\d\\d)',
].map((form) => new RegExp(`^${form}(?<zone>Z|[-+]\\d\\d:\\d\\d)?$`));

/** Xalan reads the date of `2004-2-29`, `2004-02-29 13:05` and `2004-02-29T13:05`, and passes over the rest. */
const LEADING_DATE = /^(?<year>\d{4})-(?<month>\d\d?)-(?<day>\d\d?)(?:[T ]|$)/;

type Field = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second';

interface Moment {
  readonly written: Readonly<Partial<Record<Field | 'zone', string>>>;
  /** Its UTC fields are those that were written, whatever the zone. */
  readonly date: Date;
}

function parse(text: string): Moment | undefined {
  const written = [...FORMS, LEADING_DATE].map((form) => form.exec(text.trim())?.groups).find(Boolean);
  if (!written) return undefined;
  const { year = 1972, month = 1, day = 1, hour = 0, minute = 0, second = 0 } = written;
  const date = new Date(0);
  date.setUTCFullYear(+year, +month - 1, +day);
  if (date.getUTCMonth() !== +month - 1 || +hour > 23 || +minute > 59 || +second >= 60) return undefined;
  date.setUTCHours(+hour, +minute, 0, Math.round(+second * 1000));
  return { written, date };
}

function now(run: Transformation): string {
  return `${run.sources.clock().toISOString().slice(0, 19)}+00:00`;
}

/** A function of a date, which is the present if none is given. It needs the date to have certain fields. */
function part(
  returns: FunctionDefinition['returns'],
  needs: readonly Field[],
  take: (date: Date, written: Moment['written']) => Value,
): FunctionDefinition {
  const implementation = (run: Transformation, _context: Node, text = now(run)): Value => {
    const moment = parse(text);
    if (moment && needs.every((field) => moment.written[field] !== undefined)) return take(moment.date, moment.written);
    return returns === 'string' ? '' : NaN;
  };
  return withContext(['string'], returns, implementation, { least: 0, impure: true });
}

/** The week of ISO 8601, which belongs to the year of its Thursday. */
function weekInYear(date: Date): number {
  return Math.ceil(Number(formatDate(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY, 'D')) / 7);
}

function isLeap(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** Writes a date as it reads in its own zone. */
function format(text: string, pattern: string): string {
  const moment = parse(text);
  if (!moment) return '';
  const { zone = 'Z' } = moment.written;
  const zones: Record<string, string> = { z: `GMT${zone}`, Z: zone.replace(':', ''), X: zone };
  const inZone = (piece: string): string =>
    zone === 'Z' || piece.startsWith("'") ? piece : `'${zones[piece.charAt(0)]}'`;
  return formatDate(moment.date, pattern.replace(/'[^']*'|z+|Z+|X+/g, inZone));
}

const WHOLE_DATE: readonly Field[] = ['year', 'month', 'day'];
const word = (needs: readonly Field[], pattern: string): FunctionDefinition =>
  part('string', needs, (date) => formatDate(date, pattern));
const number = (needs: readonly Field[], pattern: string): FunctionDefinition =>
  part('number', needs, (date) => Number(formatDate(date, pattern)));

/** EXSLT's dates and times, as far as Xalan has them. Names are English, and the present is in UTC. */
export const DATES: Library = {
  'date-time': withContext([], 'string', now, { impure: true }),
  date: part('string', WHOLE_DATE, (date, { year, zone = '' }) => `${year}-${formatDate(date, 'MM-dd')}${zone}`),
  time: part('string', ['hour'], (_, { hour, minute, second, zone = '' }) => `${hour}:${minute}:${second}${zone}`),
  year: part('number', ['year'], (date) => date.getUTCFullYear()),
  'leap-year': part('any', ['year'], (date) => isLeap(date.getUTCFullYear())),
  'month-in-year': number(['month'], 'M'),
  'month-name': word(['month'], 'MMMM'),
  'month-abbreviation': word(['month'], 'MMM'),
  'week-in-year': part('number', WHOLE_DATE, weekInYear),
  'week-in-month': number(WHOLE_DATE, 'W'),
  'day-in-year': number(WHOLE_DATE, 'D'),
  'day-in-month': number(['day'], 'd'),
  'day-of-week-in-month': number(WHOLE_DATE, 'F'),
  'day-in-week': part('number', WHOLE_DATE, (date) => date.getUTCDay() + 1),
  'day-name': word(WHOLE_DATE, 'EEEE'),
  'day-abbreviation': word(WHOLE_DATE, 'EEE'),
  'hour-in-day': number(['hour'], 'H'),
  'minute-in-hour': number(['minute'], 'm'),
  'second-in-minute': number(['second'], 's'),
  'format-date': native(['string', 'string'], 'string', format),
};
