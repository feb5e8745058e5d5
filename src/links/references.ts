import { createRequire } from 'node:module';
import type * as Entities from 'entities/decode';
import type { PageText } from './page-text.js';
import type { Span } from './span.js';

/** Gives the text that a character or entity reference stands for. */
export type Expand = (reference: string) => string;

let library: typeof Entities | undefined;

const common: Record<string, string> = { '&amp;': '&', '&quot;': '"', '&apos;': "'", '&lt;': '<', '&gt;': '>' };
/** A following `=` is taken along, because it stops `?a&copy=1` from holding a reference. */
const reference = /&(?:#x[0-9a-f]+;?|#\d+;?|[a-z][\w-]*[;=]?)/gi;
const nonAscii = /[\x80-\uffff]+/g;
const referenceOrNonAscii = new RegExp(`${reference.source}|${nonAscii.source}`, 'gi');

/** Expands a reference as in an HTML attribute. The table of names loads when a rare one is first met. */
export function expandReference(written: string): string {
  if (common[written]) return common[written];
  if (/^&[a-z0-9]+=$/i.test(written)) return written;
  library ??= createRequire(import.meta.url)('entities/decode') as typeof Entities;
  return library.decodeHTMLAttribute(written);
}

/** The characters that a range stands for. Without `expand`, an `&` is itself. */
export function valueOf(page: PageText, start: number, end: number, expand?: Expand): string {
  const text = page.decode(start, end);
  return expand && text.includes('&') ? text.replace(reference, expand) : text;
}

/** Moves spans, given in order, from offsets in `valueOf` the same range to offsets in the page. */
export function placeSpans(spans: Span[], page: PageText, start: number, end: number, expand?: Expand): Span[] {
  const pieces = page.units.slice(start, end).matchAll(expand ? referenceOrNonAscii : nonAscii);
  let piece = pieces.next().value;
  let shift = 0;
  const place = (offset: number) => {
    for (; piece && piece.index < offset + shift; piece = pieces.next().value) {
      const from = start + piece.index;
      shift += piece[0].length - valueOf(page, from, from + piece[0].length, expand).length;
    }
    return Math.min(start + offset + shift, end);
  };
  return spans.map((span) => ({ ...span, start: place(span.start), end: place(span.end) }));
}
