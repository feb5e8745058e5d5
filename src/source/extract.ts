import { isUtf8 } from 'node:buffer';
import { bufferOf } from '../xml/charset.js';
import { decodeText, htmlEncoding } from '../xml/encoding.js';

/** The kind of a read of part of a file. It holds the pattern, so that the read can be checked again from its record. */
export type ExtractKind = `extract /${string}`;

export function extractKind(pattern: RegExp): ExtractKind {
  return `extract /${pattern.source}/${pattern.flags}`;
}

export function isExtract(kind: string): kind is ExtractKind {
  return kind.startsWith('extract /');
}

/** What the groups of a pattern's first match hold, joined. */
export function extractOf(bytes: Uint8Array, kind: ExtractKind): string {
  const end = kind.lastIndexOf('/');
  const pattern = new RegExp(kind.slice(kind.indexOf('/') + 1, end), kind.slice(end + 1));
  return pattern.exec(decoded(bytes))?.slice(1).join('') ?? '';
}

/** What is not Unicode is read as a page would be. Invalid bytes elsewhere must not hide the part that is wanted. */
function decoded(bytes: Uint8Array): string {
  try {
    return decodeText(bytes, { uri: '', encoding: isUtf8(bytes) ? undefined : htmlEncoding(bytes) });
  } catch {
    return bufferOf(bytes).toString('latin1');
  }
}
