import { readFileSync } from 'node:fs';
import type { Location } from '../diagnostic/site-error.js';
import { decodeText } from '../xml/encoding.js';
import { pathOf } from './uri.js';

const WIDTH = 160;

/** The lines at a location, with `around` more on each side. A file that cannot be read gives none. */
export function excerptAt({ uri, line, column = 1 }: Location, around = 0): { number: number; text: string }[] {
  if (!line || !uri.startsWith('file:')) return [];
  try {
    const first = Math.max(1, line - around);
    return textAt(uri)
      .split(/\r\n?|\n/, line + around)
      .slice(first - 1)
      .map((text, index) => ({ number: first + index, text: clipped(text, first + index === line ? column : 1) }));
  } catch {
    return [];
  }
}

/** The message may be about the file's encoding, and its lines are still worth showing. */
function textAt(uri: string): string {
  const bytes = readFileSync(pathOf(uri));
  try {
    return decodeText(bytes, { uri });
  } catch {
    return bytes.toString('latin1');
  }
}

function clipped(text: string, column: number): string {
  if (text.length <= WIDTH) return text;
  const start = Math.max(0, Math.min(column - WIDTH / 4, text.length - WIDTH));
  return `${start > 0 ? '…' : ''}${text.slice(start, start + WIDTH)}${start + WIDTH < text.length ? '…' : ''}`;
}
