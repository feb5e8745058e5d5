import { numberText } from '../../../xpath/values.js';

const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

/** Letters in their order of counting, which a format token names by the first. */
const ALPHABETS = [
  'abcdefghijklmnopqrstuvwxyz',
  'ABCDEFGHIJKLMNOPQRSTUVWXYZ',
  'αβγδεζηθικλμνξοπρςστυφχψω',
  'ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ',
  'абвгдежзиклмнопрстуфхцчшщыэюя',
  'АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЫЭЮЯ',
  'アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヰヱヲン',
  'あいうえおかきくけこさしすせそたちつてとなにぬねのはひふへほまみむめもやゆよらりるれろわゐゑをん',
  'イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセス',
  'いろはにほへとちりぬるをわかよたれそつねならむうゐのおくやまけふこえてあさきゆめみしゑひもせす',
];

/** Formats split into separators, at even places, and the tokens between them. */
const formats = new Map<string, readonly string[]>();

function split(format: string): readonly string[] {
  let parts = formats.get(format);
  if (!parts) {
    if (formats.size > 1000) formats.clear();
    parts = format.split(/[^\0-\x7F]/.test(format) ? /([\p{L}\p{N}]+)/u : /([a-zA-Z0-9]+)/);
    formats.set(format, (parts = parts.length > 1 ? parts : [format, '1', '']));
  }
  return parts;
}

function roman(number: number): string {
  let rest = number;
  let text = '';
  for (const [letters, value] of ROMAN) for (; rest >= value; rest -= value) text += letters;
  return text;
}

function lettered(number: number, alphabet: string): string {
  const last = alphabet.charAt((number - 1) % alphabet.length);
  return number > alphabet.length ? lettered(Math.floor((number - 1) / alphabet.length), alphabet) + last : last;
}

/** Puts a separator between every `size` digits, from the right. */
export function grouped(digits: string, separator: string, size: number): string {
  if (!(size >= 1) || digits.length <= size) return digits;
  return grouped(digits.slice(0, -size), separator, size) + separator + digits.slice(-size);
}

/** Writes ASCII digits in the script whose zero is given. */
export function inScript(digits: string, zero: number): string {
  return zero === 0x30 ? digits : digits.replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit)));
}

function formatOne(number: number, token: string, separator: string, size: number): string {
  if (token === '1' && separator === '') return numberText(number);
  if (number > 0) {
    if (number < 4000 && token === 'i') return roman(number);
    if (number < 4000 && token === 'I') return roman(number).toUpperCase();
    const alphabet = ALPHABETS.find((letters) => letters.charAt(0) === token);
    if (alphabet) return lettered(number, alphabet);
  }
  const decimal = /^\p{Nd}+$/u.test(token);
  const one = token.charCodeAt(token.length - 1);
  const zero = decimal && one > 0x7f ? one - 1 : 0x30;
  return grouped(inScript(numberText(number).padStart(decimal ? token.length : 1, '0'), zero), separator, size);
}

/** The text of `xsl:number` (XSLT 1.0, section 7.7.1). */
export function formatNumbers(numbers: readonly number[], format: string, separator: string, size: string): string {
  const parts = split(format);
  let text = parts[0]!;
  for (let i = 0; i < numbers.length; i++) {
    const token = Math.min(2 * i + 1, parts.length - 2);
    if (i > 0) text += token > 1 ? parts[token - 1] : '.';
    text += formatOne(numbers[i]!, parts[token]!, separator, Number(size));
  }
  return text + parts[parts.length - 1];
}

/** The text of `xsl:number` with a `value`. */
export function formatValue(value: number, format: string, separator: string, size: string): string {
  const number = Math.round(value);
  return Number.isFinite(number) && number > 0 ? formatNumbers([number], format, separator, size) : numberText(number);
}
