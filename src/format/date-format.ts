import { SiteError } from '../diagnostic/site-error.js';

export interface DateOptions {
  /** A language tag such as `de-CH`, for the names of months and days. The default is English. */
  readonly locale?: string;
  /** A zone such as `Europe/Paris`. The default is UTC. */
  readonly timeZone?: string;
}

/** Literal text, or a pattern letter with the number of times that it is repeated. */
export type DatePart = string | { readonly letter: string; readonly count: number };

/** The words of a language for dates. Days start at Sunday. */
export interface DateWords {
  readonly months: { readonly short: readonly string[]; readonly long: readonly string[] };
  readonly days: { readonly short: readonly string[]; readonly long: readonly string[] };
  readonly halves: readonly string[];
}

/** What Java's `new SimpleDateFormat()` writes in English. */
export const DEFAULT_DATE_PATTERN = 'M/d/yy, h:mm a';

const LETTERS = 'GyYMLwWDdFEuaHkKhmsSzZX';
const DAY = 86_400_000;

const withShort = (names: string): DateWords['days'] => {
  const long = names.split(' ');
  return { long, short: long.map((name) => name.slice(0, 3)) };
};

// English is listed because the first use of Intl costs more than a small build.
const words = new Map<string, DateWords>().set('en', {
  months: withShort('January February March April May June July August September October November December'),
  days: withShort('Sunday Monday Tuesday Wednesday Thursday Friday Saturday'),
  halves: ['AM', 'PM'],
});

/** Writes a date by a pattern of Java's `SimpleDateFormat`. */
export function formatDate(date: Date | number, pattern = DEFAULT_DATE_PATTERN, options: DateOptions = {}): string {
  return dateFormatter(pattern, options)(date);
}

/** `formatDate` for many dates. */
export function dateFormatter(pattern: string, options: DateOptions = {}): (date: Date | number) => string {
  const parts = dateParts(pattern);
  const names = dateWords(options.locale);
  const zoneAt = zoneNamed(options);
  return (date) => {
    const zone = zoneAt(Number(date));
    const wall = new Date(Number(date) + zone.minutes * 60_000);
    return parts.map((part) => (typeof part === 'string' ? part : field(part, wall, zone, names))).join('');
  };
}

export function dateParts(pattern: string): DatePart[] {
  const tokens = pattern.match(/''|'(?:[^']|'')*'|'|([a-zA-Z])\1*|[^a-zA-Z']+/g) ?? [];
  return tokens.map((token) => {
    const letter = token.charAt(0);
    if (token === "'") throw new SiteError(`the date pattern "${pattern}" has a quote that is never closed`);
    if (letter === "'") return token === "''" ? "'" : token.slice(1, -1).replaceAll("''", "'");
    if (!/[a-z]/i.test(letter)) return token;
    if (LETTERS.includes(letter)) return { letter, count: token.length };
    throw new SiteError(`the date pattern "${pattern}" has the letter ${letter}, but may use only ${LETTERS}`, {
      hint: `put literal text in single quotes, as in yyyy-MM-dd'T'HH:mm`,
    });
  });
}

export function dateWords(locale = 'en'): DateWords {
  const tag = /^en(-US)?$/.test(locale) ? 'en' : locale;
  let found = words.get(tag);
  if (!found) {
    const names = (type: string, options: Intl.DateTimeFormatOptions, times: number[]): string[] => {
      const format = new Intl.DateTimeFormat([tag, 'en'], { ...options, timeZone: 'UTC', calendar: 'gregory' });
      return times.map((time) => {
        const name = format.formatToParts(time).find((part) => part.type === type)?.value ?? '';
        if (!/^\d+$/.test(name)) return name;
        // Japanese and Chinese months are a number and a sign, which the parts tell apart.
        return new Intl.DateTimeFormat(tag, { month: options.month, timeZone: 'UTC' }).format(time);
      });
    };
    const months = Array.from({ length: 12 }, (_, month) => Date.UTC(2023, month, 15));
    const days = Array.from({ length: 7 }, (_, day) => Date.UTC(2023, 0, 1 + day));
    // With a day beside it, a month has the form that it takes in a date: Polish "stycznia", not "styczeń".
    const month = (width: 'short' | 'long'): string[] => names('month', { month: width, day: 'numeric' }, months);
    const day = (width: 'short' | 'long'): string[] => names('weekday', { weekday: width, day: 'numeric' }, days);
    found = {
      months: { short: month('short'), long: month('long') },
      days: { short: day('short'), long: day('long') },
      halves: names('dayPeriod', { hour: 'numeric', hour12: true }, [0, DAY / 2]),
    };
    words.set(tag, found);
  }
  return found;
}

interface Zone {
  readonly minutes: number;
  name(width: 'short' | 'long'): string;
}

const UTC: Zone = { minutes: 0, name: (width) => (width === 'short' ? 'UTC' : 'Coordinated Universal Time') };

function zoneNamed({ timeZone = 'UTC', locale = 'en' }: DateOptions): (time: number) => Zone {
  if (timeZone === 'UTC') return () => UTC;
  const namer = (tag: string, timeZoneName: 'short' | 'long' | 'longOffset'): ((time: number) => string) => {
    try {
      const format = new Intl.DateTimeFormat([tag, 'en'], { timeZone, timeZoneName });
      return (time) => format.formatToParts(time).find(({ type }) => type === 'timeZoneName')?.value ?? '';
    } catch {
      throw new SiteError(`the time zone is "${timeZone}", but must be a name such as UTC or Europe/Paris`);
    }
  };
  const names = { offset: namer('en', 'longOffset'), short: namer(locale, 'short'), long: namer(locale, 'long') };
  return (time) => {
    const [, sign = '+', hours = 0, minutes = 0] = /([-+])(\d+):(\d+)/.exec(names.offset(time)) ?? [];
    return { minutes: Number(`${sign}${Number(hours) * 60 + Number(minutes)}`), name: (width) => names[width](time) };
  };
}

function field({ letter, count }: Exclude<DatePart, string>, wall: Date, zone: Zone, names: DateWords): string {
  const width = count < 4 ? 'short' : 'long';
  if ('ML'.includes(letter) && count > 2) return names.months[width][wall.getUTCMonth()] ?? '';
  if (letter === 'E') return names.days[width][wall.getUTCDay()] ?? '';
  if (letter === 'a') return names.halves[wall.getUTCHours() < 12 ? 0 : 1] ?? '';
  if (letter === 'G') return wall.getUTCFullYear() > 0 ? 'AD' : 'BC';
  if (letter === 'z') return zone.name(width);
  if (letter === 'Z') return offset(zone, 2);
  if (letter === 'X') return zone.minutes === 0 ? 'Z' : offset(zone, count);
  const digits = String(numberOf(letter, wall)).padStart(count, '0');
  return 'yY'.includes(letter) && count === 2 ? digits.slice(-2) : digits;
}

function offset({ minutes }: Zone, count: number): string {
  const [hours, rest] = [Math.floor(Math.abs(minutes) / 60), Math.abs(minutes) % 60].map((n) => `0${n}`.slice(-2));
  return `${minutes < 0 ? '-' : '+'}${hours}${count > 2 ? ':' : ''}${count > 1 ? rest : ''}`;
}

const dayOfYear = (date: Date): number => (date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY + 1;
/** Weeks are American: they start on Sunday, and belong to the year of their Saturday. */
const saturday = (date: Date): Date => new Date(date.getTime() + (6 - date.getUTCDay()) * DAY);

const NUMBERS: Readonly<Record<string, (date: Date) => number>> = {
  y: (date) => (date.getUTCFullYear() > 0 ? date.getUTCFullYear() : 1 - date.getUTCFullYear()),
  Y: (date) => saturday(date).getUTCFullYear(),
  M: (date) => date.getUTCMonth() + 1,
  L: (date) => date.getUTCMonth() + 1,
  w: (date) => Math.ceil(dayOfYear(saturday(date)) / 7),
  W: (date) => Math.ceil((date.getUTCDate() + 6 - date.getUTCDay()) / 7),
  D: dayOfYear,
  d: (date) => date.getUTCDate(),
  F: (date) => Math.ceil(date.getUTCDate() / 7),
  u: (date) => date.getUTCDay() || 7,
  H: (date) => date.getUTCHours(),
  k: (date) => date.getUTCHours() || 24,
  K: (date) => date.getUTCHours() % 12,
  h: (date) => date.getUTCHours() % 12 || 12,
  m: (date) => date.getUTCMinutes(),
  s: (date) => date.getUTCSeconds(),
  S: (date) => date.getUTCMilliseconds(),
};

function numberOf(letter: string, date: Date): number {
  return NUMBERS[letter]?.(date) ?? 0;
}
