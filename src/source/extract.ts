import { decodeText } from '../xml/encoding.js';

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

/** Invalid bytes elsewhere in a file must not hide the part that is wanted. */
function decoded(bytes: Uint8Array): string {
  try {
    return decodeText(bytes, { uri: '' });
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
