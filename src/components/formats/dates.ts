import { SiteError } from '../../diagnostic/site-error.js';
import { dateParts, dateWords, formatDate, type DatePart } from '../../format/date-format.js';

export type DateKind = 'date' | 'time' | 'date-time';

const STYLES = ['short', 'medium', 'long', 'full'] as const;
const HOUR = 3_600_000;

/** The locale's own format, if `pattern` names one of the four styles. */
function styled(kind: DateKind, pattern: string, locale: string): Intl.DateTimeFormat | undefined {
  const style = STYLES.find((name) => name === pattern.toLowerCase());
  if (!style) return undefined;
  const [dateStyle, timeStyle] = [kind === 'time' ? undefined : style, kind === 'date' ? undefined : style];
  const fixed = { timeZone: 'UTC', calendar: 'gregory', numberingSystem: 'latn' };
  return new Intl.DateTimeFormat([locale, 'en'], { dateStyle, timeStyle, ...fixed });
}

/** Writes a date by a style or a Java pattern. */
export function writeDate(date: Date, kind: DateKind, pattern: string, locale: string): string {
  // Releases of ICU differ in the space that they put before AM and PM.
  return styled(kind, pattern, locale)?.format(date).replaceAll('\u202f', ' ') ?? formatDate(date, pattern, { locale });
}

/** Reads a date as Java does: fields may overflow, and what follows the date is ignored. */
export function readDate(written: string, kind: DateKind, pattern: string, locale: string): Date {
  const style = styled(kind, pattern, locale);
  const parts = style ? partsOf(style) : dateParts(pattern);
  const { months, halves } = dateWords(locale);
  const names = [...months.long, ...months.short];
  const source = parts.map((part, at) => {
    if (typeof part === 'string') return escaped(part).replace(/\s+/g, '\\s*');
    if (isNumber(part)) return isNumber(parts[at + 1]) ? `(\\d{${part.count}})` : '\\s*(\\d+)';
    if ('ML'.includes(part.letter)) return `(${names.map(escaped).join('|')})`;
    return part.letter === 'a' ? `(${halves.map(escaped).join('|')})` : '([\\p{L}.]*(?:[-+]\\d\\d?:?\\d*)?)';
  });
  const values = new RegExp(`^${source.join('')}`, 'iu').exec(written.trim())?.slice(1);
  if (!values) {
    throw new SiteError(`"${written}" is not a ${kind} of the form ${writeDate(SAMPLE, kind, pattern, locale)}`, {
      hint: 'say how it is written with src-pattern, such as src-pattern="yyyy-MM-dd"',
    });
  }
  const letters = parts.filter((part) => typeof part !== 'string').map(({ letter }) => letter);
  const field = (any: string): string | undefined => values[letters.findIndex((letter) => any.includes(letter))];
  const indexIn = (list: readonly string[], word = ''): number =>
    list.findIndex((name) => name.toLowerCase() === word.toLowerCase());
  const year = field('yY') ?? '1970';
  const named = indexIn(names, field('ML'));
  const date = new Date(0);
  // Java's window for two-digit years moves with the clock; this one is that of POSIX.
  const century = year.length === 2 ? (Number(year) < 69 ? 2000 : 1900) : 0;
  date.setUTCFullYear(
    century + Number(year),
    named < 0 ? Number(field('ML') ?? 1) - 1 : named % 12,
    Number(field('dD') ?? 1),
  );
  const hour = field('Hk') ?? (Number(field('hK') ?? 0) % 12) + (indexIn(halves, field('a')) === 1 ? 12 : 0);
  date.setUTCHours(Number(hour), Number(field('m') ?? 0), Number(field('s') ?? 0), Number(field('S') ?? 0));
  return new Date(date.getTime() - offsetOf(field('zZX') ?? ''));
}

const SAMPLE = new Date(Date.UTC(2001, 11, 31, 13, 45, 30));
const LETTERS: Readonly<Record<string, string>> = {
  year: 'y',
  month: 'M',
  day: 'd',
  weekday: 'E',
  minute: 'm',
  second: 's',
  dayPeriod: 'a',
  timeZoneName: 'z',
};

function partsOf(format: Intl.DateTimeFormat): DatePart[] {
  return format.formatToParts(SAMPLE).map(({ type, value }) => {
    const letter = type === 'hour' ? (value === '13' ? 'H' : 'h') : LETTERS[type];
    return letter === undefined ? value : { letter, count: /^\d+$/.test(value) ? value.length : 3 };
  });
}

function isNumber(part: DatePart | undefined): boolean {
  return typeof part === 'object' && ('ML'.includes(part.letter) ? part.count < 3 : !'GEazZX'.includes(part.letter));
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** RFC 822's American zones, in hours behind UTC. */
const ZONES: Readonly<Record<string, number>> = { EDT: 4, EST: 5, CDT: 5, CST: 6, MDT: 6, MST: 7, PDT: 7, PST: 8 };

function offsetOf(zone: string): number {
  const [, sign, hours, minutes] = /([-+])(\d\d?):?(\d*)/.exec(zone) ?? [];
  if (sign === undefined) return -(ZONES[zone.toUpperCase()] ?? 0) * HOUR;
  return (sign === '-' ? -HOUR : HOUR) * (Number(hours) + Number(minutes) / 60);
}
