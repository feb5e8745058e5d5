import { withContext } from '../../../xpath/functions.js';
import type { FunctionDefinition } from '../../../xpath/syntax.js';
import type { Value } from '../../../xpath/values.js';
import type { Node } from '../../../xml/tree.js';
import type { Transformation } from '../runtime/transformation.js';
import type { Library } from './library.js';

const DAY = 86_400_000;
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

const TIME = /(?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d(?:\.\d+)?)/.source;

/** The date and time types of XML Schema. */
const FORMS = [
  `(?<year>-?\\d{4,})(?:-(?<month>\\d\\d)(?:-(?<day>\\d\\d)(?:T${TIME})?)?)?`,
  TIME,
  '--(?<month>\\d\\d)(?:--|-(?<day>\\d\\d))?',
  '---(?<day>\\d\\d)',
].map((form) => new RegExp(`^${form}(?<zone>Z|[-+]\\d\\d:\\d\\d)?$`));

type Field = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second';

interface Moment {
  readonly written: Readonly<Partial<Record<Field | 'zone', string>>>;
  /** Its UTC fields are those that were written, whatever the zone. */
  readonly date: Date;
}

function parse(text: string): Moment | undefined {
  const written = FORMS.map((form) => form.exec(text.trim())?.groups).find(Boolean);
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

function dayInYear(date: Date): number {
  return Math.floor((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY) + 1;
}

/** The week of ISO 8601, which belongs to the year of its Thursday. */
function weekInYear(date: Date): number {
  return Math.ceil(dayInYear(new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY)) / 7);
}

function weekInMonth(date: Date): number {
  return Math.ceil((date.getUTCDate() + 6 - date.getUTCDay()) / 7);
}

function isLeap(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

function offsetOf(zone = 'Z'): number {
  return zone === 'Z' ? 0 : Number(`${zone.charAt(0)}1`) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)));
}

const monthName = (date: Date): string => MONTHS[date.getUTCMonth()]!;
const dayName = (date: Date): string => DAYS[date.getUTCDay()]!;
const WHOLE_DATE: readonly Field[] = ['year', 'month', 'day'];

function formatDate(_run: Transformation, _context: Node, text: string, pattern: string): string {
  const moment = parse(text);
  return moment ? `${pattern}${offsetOf(moment.written.zone)}` : '';
}

/** EXSLT's dates and times, as far as Xalan has them. Names are English, and the present is in UTC. */
export const DATES: Library = {
  'date-time': withContext([], 'string', now, { impure: true }),
  date: part('string', WHOLE_DATE, (_, { year, month, day, zone = '' }) => `${year}-${month}-${day}${zone}`),
  time: part('string', ['hour'], (_, { hour, minute, second, zone = '' }) => `${hour}:${minute}:${second}${zone}`),
  year: part('number', ['year'], (date) => date.getUTCFullYear()),
  'leap-year': part('any', ['year'], (date) => isLeap(date.getUTCFullYear())),
  'month-in-year': part('number', ['month'], (date) => date.getUTCMonth() + 1),
  'month-name': part('string', ['month'], monthName),
  'month-abbreviation': part('string', ['month'], (date) => monthName(date).slice(0, 3)),
  'week-in-year': part('number', WHOLE_DATE, weekInYear),
  'week-in-month': part('number', WHOLE_DATE, weekInMonth),
  'day-in-year': part('number', WHOLE_DATE, dayInYear),
  'day-in-month': part('number', ['day'], (date) => date.getUTCDate()),
  'day-of-week-in-month': part('number', WHOLE_DATE, (date) => Math.ceil(date.getUTCDate() / 7)),
  'day-in-week': part('number', WHOLE_DATE, (date) => date.getUTCDay() + 1),
  'day-name': part('string', WHOLE_DATE, dayName),
  'day-abbreviation': part('string', WHOLE_DATE, (date) => dayName(date).slice(0, 3)),
  'hour-in-day': part('number', ['hour'], (date) => date.getUTCHours()),
  'minute-in-hour': part('number', ['minute'], (date) => date.getUTCMinutes()),
  'second-in-minute': part('number', ['second'], (date) => date.getUTCSeconds()),
  'format-date': withContext(['string', 'string'], 'string', formatDate),
};
