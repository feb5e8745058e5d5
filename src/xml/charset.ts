import { isAscii, isUtf8, transcode } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

/** Turns bytes into text, chunk by chunk. Bytes that are not valid become `INVALID`, and the text may end there. */
export type Decoder = (bytes: Uint8Array, last: boolean) => string;

/** A character encoding. */
export interface Charset {
  /** The name to declare it by. */
  readonly name: string;
  /** Whether it has every character. */
  readonly unicode: boolean;
  has(code: number): boolean;
  decoder(): Decoder;
  /** Absent where it can only be read. */
  readonly encode?: (text: string) => Uint8Array;
}

/** What invalid bytes decode to. Unlike U+FFFD it is not a character, so no source holds it. */
export const INVALID = '\uFFFF';

export function bufferOf(bytes: Uint8Array): Buffer {
  return bytes instanceof Buffer ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A decoder that holds back the `unfinished` bytes at the end of a chunk until the next. */
function holdingBack(unfinished: (bytes: Buffer) => number, decode: (bytes: Buffer) => string): Decoder {
  let held: Uint8Array = new Uint8Array();
  return (chunk, last) => {
    const bytes = held.length === 0 ? bufferOf(chunk) : Buffer.concat([held, chunk]);
    const end = bytes.length - (last ? 0 : unfinished(bytes));
    held = new Uint8Array(bytes.subarray(end));
    return decode(bytes.subarray(0, end));
  };
}

function unfinishedUtf8(bytes: Buffer): number {
  for (let count = 1; count <= 3; count++) {
    if ((bytes.at(-count) ?? 0) >= 0xc0) return count;
  }
  return 0;
}

function decodeUtf8(bytes: Buffer): string {
  if (isAscii(bytes)) return bytes.toString('latin1');
  // By way of UTF-16 it takes a quarter of the time, but more room.
  if (isUtf8(bytes))
    return bytes.length < 500_000 ? transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : bytes.toString();
  const mended = Buffer.from(bytes.toString());
  const end = mended.findIndex((byte, index) => byte !== bytes[index]);
  return mended.toString('utf8', 0, end).replace(/\uFFFD?$/, INVALID);
}

function utf16(name: string, bigEndian: boolean): Charset {
  const swapped = (bytes: Buffer): Buffer => (bigEndian ? Buffer.from(bytes).swap16() : bytes);
  const unfinished = (bytes: Buffer): number => {
    const odd = bytes.length % 2;
    const high = bytes.at(-odd - (bigEndian ? 2 : 1)) ?? 0;
    return odd + (high >= 0xd8 && high <= 0xdb ? 2 : 0);
  };
  const decode = (bytes: Buffer): string => {
    const odd = bytes.length % 2;
    const text = swapped(bytes.subarray(0, bytes.length - odd)).toString('utf16le');
    return text.replace(/\p{Surrogate}/gu, INVALID) + INVALID.repeat(odd);
  };
  return {
    ...UTF_8,
    name,
    decoder: () => holdingBack(unfinished, decode),
    encode: (text) => swapped(Buffer.from(text, 'utf16le')),
  };
}

export const UTF_8: Charset = {
  name: 'UTF-8',
  unicode: true,
  has: () => true,
  decoder: () => holdingBack(unfinishedUtf8, decodeUtf8),
  encode: (text) => Buffer.from(text),
};
export const UTF_16LE = utf16('UTF-16LE', false);
export const UTF_16BE = utf16('UTF-16BE', true);
/** Big-endian unless a byte order mark says otherwise, as in Java. */
export const UTF_16: Charset = { ...UTF_16BE, name: 'UTF-16' };

/** The real one, which `TextDecoder` would take for windows-1252. */
const LATIN_1: Charset = {
  name: 'ISO-8859-1',
  unicode: false,
  has: (code) => code < 0x100,
  decoder: () => (bytes) => bufferOf(bytes).toString('latin1'),
  encode: (text) => Buffer.from(text, 'latin1'),
};

const ASCII: Charset = {
  ...LATIN_1,
  name: 'US-ASCII',
  has: (code) => code < 0x80,
  decoder: () => (bytes) =>
    bufferOf(bytes)
      .toString('latin1')
      .replace(/[\x80-\xff]/g, INVALID),
};

const ISO_2022_JP: Charset = {
  name: 'ISO-2022-JP',
  unicode: false,
  has: ASCII.has,
  decoder: () => {
    const state = new TextDecoder('iso-2022-jp');
    return (bytes, last) => state.decode(bytes, { stream: !last }).replaceAll('\uFFFD', INVALID);
  },
};

const BUILT_IN: readonly (readonly [RegExp, Charset])[] = [
  [/^(unicode11)?utf8$/, UTF_8],
  [/^(utf16|unicode|unicodebig|iso10646ucs2|ucs2)$/, UTF_16],
  [/^(x?utf16be|unicodebigunmarked)$/, UTF_16BE],
  [/^(x?utf16le|unicodelittle(unmarked)?)$/, UTF_16LE],
  [/^((iso)?88591(1987)?|(csiso|iso)?latin1|l1|(ibm|cp)?819|isoir100)$/, LATIN_1],
  [/^((us|cs)?ascii7?|us|(iso)?646(us)?|ansix341968|(ibm|cp)367)$/, ASCII],
  [/^((cs)?iso2022jp|jis)$/, ISO_2022_JP],
];

/** Java's names, without their punctuation, and the names that browsers and other XML parsers know. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(?:iso)?8859(1[0-6]|[2-9])(?:19\d\d|fdis|i)?$/, 'ISO-8859-$1'],
  [/^(?:x?windows|cp|ms|win)(125\d|874)$/, 'windows-$1'],
  [/^(?:x?sjis|shiftjis|mskanji|ms932|windows31j|pck)$/, 'Shift_JIS'],
  [/^x?euc(jp|kr)$/, 'EUC-$1'],
  [/^(?:x?euccn)$/, 'GB2312'],
  [/^koi8([ru])$/, 'KOI8-$1'],
  [/^x?macroman$/, 'macintosh'],
  [/^x?maccentraleurope$/, 'maccenteuro'],
  [/^x(mac\w+)$/, '$1'],
  [/^(?:ms|xwindows)(936|949|950)$/, 'cp$1'],
];

/** What iconv-lite converts besides character encodings that a declaration can be read in. */
const NOT_CHARSETS = /^(base64|hex|binary|cesu8|utf7.*|unicode11utf7|utf32.*|ucs4.*|internal|\d{1,2})$/;

function legacy(name: string): Charset | undefined {
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
  if (!iconv.encodingExists(name)) return undefined;
  const encode = (text: string): Buffer => iconv.encode(text, name);
  const has = (code: number): boolean => {
    const character = String.fromCodePoint(code);
    return character !== '\uFFFD' && iconv.decode(encode(character), name) === character;
  };
  const decoder = (): Decoder => {
    const state = iconv.getDecoder(name);
    return (bytes, last) =>
      (state.write(bufferOf(bytes)) + (last ? (state.end() ?? '') : '')).replaceAll('\uFFFD', INVALID);
  };
  return { name, unicode: /^gb18030$/i.test(name), has, decoder, encode };
}

const found = new Map<string, Charset | undefined>();

/** The encoding that has this name or alias, in any letter case. */
export function charsetNamed(label: string): Charset | undefined {
  if (!found.has(label)) found.set(label, find(label.trim()));
  return found.get(label);
}

function find(label: string): Charset | undefined {
  const key = label.toLowerCase().replace(/[^a-z0-9]/g, '');
  const builtIn = BUILT_IN.find(([names]) => names.test(key));
  if (builtIn) return builtIn[1];
  if (!/^[\w.:-]+$/.test(label) || NOT_CHARSETS.test(key) || key in Object.prototype) return undefined;
  const alias = ALIASES.find(([names]) => names.test(key));
  return legacy(alias ? key.replace(...alias).replace(/-[a-z]+$/, (end) => end.toUpperCase()) : label);
}
