import { isUtf8 } from 'node:buffer';
import { SiteError, type Location } from '../diagnostic/site-error.js';
import { bufferOf, charsetNamed, INVALID, UTF_16BE, UTF_16LE, UTF_8, type Charset } from './charset.js';

/** How to read a source, and how many bytes of byte order mark to pass over first. */
export interface Detected {
  readonly charset: Charset;
  readonly skip: number;
}

/** The bytes at the start of a source that are searched for its declaration. */
export const DECLARATION_SIZE = 1024;

const LESS_THAN = 0x3c;
const QUESTION_MARK = 0x3f;
const TEXT_HINT = 'save the file as UTF-8, or give the encoding that it is saved in';
const DECLARED_IN_HTML = /^<\?xml[^>]*\bencoding\s*=\s*["']([\w.:-]+)|<meta\b[^>]*\bcharset\s*=\s*["']?\s*([\w.:-]+)/i;
const DECLARED_ENCODING = /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'>]*)["']/;

/** Decodes text that is not XML: by its BOM, else as `encoding`, else as UTF-8. */
export function decodeText(
  bytes: Uint8Array,
  { uri, encoding, hint = TEXT_HINT }: { uri: string; encoding?: string; hint?: string },
): string {
  const charset = (): Charset => (encoding ? known(encoding, { uri }) : (byZeros(bytes) ?? UTF_8));
  return decode(bytes, byMark(bytes, uri) ?? { charset: charset(), skip: 0 }, uri, hint);
}

/** Decodes a document, DTD or entity: by its BOM, else as its declaration says, else as UTF-8. */
export function decodeXml(bytes: Uint8Array, uri: string): string {
  return decode(bytes, detectXml(bytes, uri), uri);
}

/** The encoding of XML that starts with these bytes (XML 1.0, appendix F). */
export function detectXml(bytes: Uint8Array, uri: string): Detected {
  return byMark(bytes, uri) ?? { charset: byZeros(bytes) ?? byDeclaration(bytes, uri), skip: 0 };
}

/** By the HTML standard, a page that says Latin-1 or ASCII is windows-1252, and one that can say UTF-16 is not in it. */
export function htmlEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0 || bytes[1] === 0) return undefined;
  const start = bufferOf(bytes).toString('latin1', 0, 4096);
  const [, inProlog, inMeta] = DECLARED_IN_HTML.exec(start.replace(/<!--[^]*?-->/g, '')) ?? [];
  const declared = charsetNamed(inProlog ?? inMeta ?? '')?.name;
  if (declared === undefined || declared.startsWith('UTF-16')) return isUtf8(bytes) ? 'UTF-8' : 'windows-1252';
  return /^(ISO-8859-1|US-ASCII)$/i.test(declared) ? 'windows-1252' : declared;
}

export function invalidBytes(charset: Charset, location: Location, hint?: string): SiteError {
  return new SiteError(`this line holds bytes that are not valid in the encoding ${charset.name}`, {
    location,
    hint:
      hint ??
      'save the file as UTF-8, or start it by naming the encoding that it is saved in, ' +
        'such as <?xml version="1.0" encoding="windows-1252"?>',
  });
}

/** Where an offset lies in a text that itself starts at `start`. */
export function locationIn(text: string, offset: number, { uri, line = 1, column = 1 }: Location): Location {
  const lineEnd = /\r\n?|\n/g;
  let lineStart = 1 - column;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) {
    line++;
    lineStart = lineEnd.lastIndex;
  }
  return { uri, line, column: offset - lineStart + 1 };
}

function decode(bytes: Uint8Array, { charset, skip }: Detected, uri: string, hint?: string): string {
  const text = charset.decoder()(bytes.subarray(skip), true);
  const invalid = text.indexOf(INVALID);
  if (invalid >= 0) throw invalidBytes(charset, locationIn(text, invalid, { uri }), hint);
  return text;
}

function byMark(bytes: Uint8Array, uri: string): Detected | undefined {
  if (bytes[0] === LESS_THAN) return undefined;
  const start = bufferOf(bytes).toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') known('UTF-32', { uri, line: 1 });
  if (start.startsWith('efbbbf')) return { charset: UTF_8, skip: 3 };
  if (start.startsWith('fffe')) return { charset: UTF_16LE, skip: 2 };
  if (start.startsWith('feff')) return { charset: UTF_16BE, skip: 2 };
  return undefined;
}

/** UTF-16 without a byte order mark shows in the zero half of its first two characters. */
function byZeros(bytes: Uint8Array): Charset | undefined {
  if (bytes[0] && bytes[1] === 0 && bytes[2] && bytes[3] === 0) return UTF_16LE;
  if (bytes[0] === 0 && bytes[1] && bytes[2] === 0 && bytes[3]) return UTF_16BE;
  return undefined;
}

function byDeclaration(bytes: Uint8Array, uri: string): Charset {
  if (bytes[1] !== QUESTION_MARK) return UTF_8;
  const label = DECLARED_ENCODING.exec(bufferOf(bytes).toString('latin1', 0, DECLARATION_SIZE))?.[1];
  if (label === undefined) return UTF_8;
  const location = { uri, line: 1 };
  const charset = known(label, location);
  if (!charset.name.startsWith('UTF-16')) return charset;
  throw new SiteError(`the file declares the encoding ${label}, but is not saved in it`, {
    location,
    hint: 'declare the encoding that it is saved in, most likely encoding="UTF-8"',
  });
}

function known(label: string, location: Location): Charset {
  const charset = charsetNamed(label);
  if (charset) return charset;
  throw new SiteError(`"${label}" is not an encoding that can be read`, {
    location,
    hint: 'the usual ones are UTF-8, UTF-16, ISO-8859-1 and windows-1252',
  });
}
