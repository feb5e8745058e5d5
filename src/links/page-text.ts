import { isUtf8 } from 'node:buffer';

/** A body as text in which markup can be found without decoding it, so that offsets lead back to its bytes. */
export interface PageText {
  /** One character for each code unit. ASCII is itself, and no part of another character looks like ASCII. */
  units: string;
  bytesPerUnit: number;
  /** The characters in a range of units, as a string of their own that does not keep `units` in memory. */
  decode(start: number, end: number): string;
  /** The bytes of a link. In a legacy encoding what is not ASCII is percent-escaped, which means the same in a URL. */
  encode(link: string): Uint8Array;
}

export type Syntax = 'html' | 'xml' | 'css';

const xmlDeclaration = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)/;
const declarations: Record<Syntax, RegExp[]> = {
  html: [/<meta\s[^<>]*?charset\s*=\s*["']?\s*([\w.:-]+)/i, xmlDeclaration],
  xml: [xmlDeclaration],
  css: [/^@charset "([\w.:-]+)";/],
};
const declarationReach = 4096;

/** The characters of the encodings that use ASCII bytes inside other characters. */
const doubleByte = /[\x81-\xfe][\x30-\x39\x40-\xfe]/g;
const multibyte: Record<string, RegExp> = {
  shift_jis: /[\x81-\x9f\xe0-\xfc][\x40-\xfc]/g,
  big5: doubleByte,
  gbk: doubleByte,
  gb18030: doubleByte,
  'euc-kr': doubleByte,
  // eslint-disable-next-line no-control-regex -- the escape character switches between character sets
  'iso-2022-jp': /\x1b\$[@B][^\x1b]*(?:\x1b\([BJ])?/g,
};

/** Reads a body in the encoding of its BOM, else of its type's charset, else of its own declaration. */
export function pageText(body: Uint8Array, type: string, syntax: Syntax): PageText {
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.byteLength);
  const given = encodingOfStart(bytes) ?? encodingNamed(/;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(type)?.[1]);
  if (given?.startsWith('utf-16')) return wideText(bytes, given === 'utf-16be');

  const latin1 = bytes.toString('latin1');
  const encoding = given ?? declaredEncoding(latin1, syntax) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
  if (encoding === 'utf-8') {
    const decode = (start: number, end: number) => bytes.toString(undefined, start, end);
    return { units: latin1, bytesPerUnit: 1, decode, encode: (link) => Buffer.from(link) };
  }
  const characters = multibyte[encoding];
  const units = characters ? latin1.replace(characters, (run) => '\x80'.repeat(run.length)) : latin1;
  const decoder = new TextDecoder(encoding);
  return {
    units,
    bytesPerUnit: 1,
    decode: (start, end) =>
      /[\x80-\xff]/.test(units.slice(start, end))
        ? // Unless it is streaming, Node 20 reads windows-1252 as ISO-8859-1.
          decoder.decode(bytes.subarray(start, end), { stream: true }) + decoder.decode()
        : bytes.toString('latin1', start, end),
    encode: (link) => Buffer.from(link.replace(/\P{ASCII}+/gu, (run) => encodeURI(Buffer.from(run).toString()))),
  };
}

function wideText(bytes: Buffer, bigEndian: boolean): PageText {
  const turned = (wide: Buffer) => (bigEndian ? Buffer.from(wide).swap16() : wide);
  const little = turned(bytes.subarray(0, bytes.length & ~1));
  return {
    units: little.toString('utf16le'),
    bytesPerUnit: 2,
    decode: (start, end) => little.toString('utf16le', start * 2, end * 2),
    encode: (link) => turned(Buffer.from(link, 'utf16le')),
  };
}

/** The encoding shown by a BOM, or by a first `<` that is two bytes wide. */
function encodingOfStart([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first === 0x3c && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second === 0x3c)) return 'utf-16be';
  return undefined;
}

function declaredEncoding(latin1: string, syntax: Syntax): string | undefined {
  const head = latin1.slice(0, declarationReach).replace(/<!--[^]*?(?:-->|$)/g, '');
  for (const declaration of declarations[syntax]) {
    const encoding = encodingNamed(declaration.exec(head)?.[1]);
    // A declaration that could be read one byte at a time is not in UTF-16, whatever it says.
    if (encoding) return encoding.startsWith('utf-16') ? 'utf-8' : encoding;
  }
  return undefined;
}

function encodingNamed(label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  if (label.toLowerCase() === 'utf-8') return 'utf-8';
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}
