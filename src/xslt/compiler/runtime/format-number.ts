import { numberText } from '../../../xpath/values.js';
import { grouped, inScript } from './format-list.js';

export const DEFAULT_FORMAT = {
  'decimal-separator': '.',
  'grouping-separator': ',',
  infinity: 'Infinity',
  'minus-sign': '-',
  NaN: 'NaN',
  percent: '%',
  'per-mille': '‰',
  'zero-digit': '0',
  digit: '#',
  'pattern-separator': ';',
};

/** The attributes of an `xsl:decimal-format`. */
export type DecimalFormat = Readonly<typeof DEFAULT_FORMAT>;

/** One side of a pattern of Java's `DecimalFormat`, which XSLT 1.0 borrows. `digits` uses `#0,.E` in any format. */
interface Picture {
  prefix: string;
  digits: string;
  suffix: string;
  scale: number;
}

/** What Java makes of an empty pattern. */
const PLAIN: Picture = { prefix: '', digits: `#,##0.${'#'.repeat(20)}`, suffix: '', scale: 1 };

function parse(pattern: string, format: DecimalFormat): Picture[] {
  const symbols = [format.digit, format['zero-digit'], format['grouping-separator'], format['decimal-separator']];
  const blank = (): Picture => ({ prefix: '', digits: '', suffix: '', scale: 1 });
  let picture = blank();
  const pictures = [picture];
  for (const { 0: piece, 1: quoted, index } of pattern.matchAll(/'([^']*)'|./gsu)) {
    const isExponent = piece === 'E' && pattern.startsWith(format['zero-digit'], index + 1);
    if (piece === format['pattern-separator']) {
      pictures.push((picture = blank()));
    } else if (symbols.includes(piece)) {
      picture.digits += '#0,.'.charAt(symbols.indexOf(piece));
    } else if (isExponent && picture.digits !== '' && picture.suffix === '') {
      picture.digits += piece;
    } else {
      if (piece === format.percent) picture.scale = 100;
      if (piece === format['per-mille']) picture.scale = 1000;
      picture[picture.digits === '' ? 'prefix' : 'suffix'] += quoted === '' ? "'" : (quoted ?? piece);
    }
  }
  return pictures;
}

/** Rounds to some decimal places, with an exact half going to the even digit, and gives both sides of the point. */
function rounded(value: number, places: number): string[] {
  const shortest = numberText(value).split('.');
  if ((shortest[1] ?? '').length <= places || places > 99) return shortest;
  const [whole = '', fraction = ''] = value.toFixed(100).split('.');
  const cut = `${whole}.${fraction.slice(0, places)}`;
  const staysEven = /^50*$/.test(fraction.slice(places)) && /[02468]\.?$/.test(cut);
  return (staysEven ? cut : value.toFixed(places)).split('.');
}

function formatDigits(value: number, picture: string, format: DecimalFormat): string {
  if (picture.includes('E')) return formatScientific(value, picture, format);
  const [wholePicture = '', fractionPicture] = picture.split('.');
  const zeros = (part = ''): number => part.split('0').length - 1;
  const places = fractionPicture?.replaceAll(',', '').length ?? 0;
  const [wholeDigits = '', fractionDigits = ''] = rounded(value, places);
  // Java reads `#.##` as `0.##`, and `.##` as `.0#`.
  const bare = fractionPicture !== undefined && !picture.includes('0');
  const leastWhole = bare && wholePicture !== '' ? 1 : zeros(wholePicture);
  const leastFraction = bare && wholePicture === '' ? Math.min(1, places) : zeros(fractionPicture);
  const fraction = fractionDigits.replace(/0+$/, '').padEnd(leastFraction, '0');
  const whole = wholeDigits.replace(/^0$/, '').padStart(leastWhole, '0') || (fraction === '' ? '0' : '');
  const size = wholePicture.includes(',') ? wholePicture.length - wholePicture.lastIndexOf(',') - 1 : 0;
  const zero = format['zero-digit'].codePointAt(0) ?? 0x30;
  const point = fraction !== '' || fractionPicture === '' ? format['decimal-separator'] : '';
  return grouped(inScript(whole, zero), format['grouping-separator'], size) + point + inScript(fraction, zero);
}

function formatScientific(value: number, picture: string, format: DecimalFormat): string {
  const [mantissa = '', exponent = ''] = picture.split('E');
  const [whole = ''] = mantissa.split('.');
  const [digits, written] = value.toExponential().split('e');
  const magnitude = Number(written);
  // With optional digits before the point, the exponent is a multiple of their number.
  const power = whole.includes('#')
    ? Math.floor(magnitude / whole.length) * whole.length
    : magnitude - whole.length + 1;
  const sign = power < 0 ? format['minus-sign'] : '';
  const scaled = formatDigits(Number(`${digits}e${magnitude - power}`), mantissa, format);
  return `${scaled}E${sign}${formatDigits(Math.abs(power), exponent, format)}`;
}

/** The `format-number()` function. */
export function formatNumber(value: number, pattern: string, format: DecimalFormat): string {
  if (Number.isNaN(value)) return format.NaN;
  const [positive, negative] = (pattern === '' ? [PLAIN] : parse(pattern, format)) as [Picture, Picture?];
  const distinct = negative?.digits && (negative.prefix !== positive.prefix || negative.suffix !== positive.suffix);
  const minus = distinct ? negative : { ...positive, prefix: format['minus-sign'] + positive.prefix };
  const { prefix, suffix } = value < 0 || Object.is(value, -0) ? minus : positive;
  const size = Math.abs(value) * positive.scale;
  return prefix + (size === Infinity ? format.infinity : formatDigits(size, positive.digits, format)) + suffix;
}
