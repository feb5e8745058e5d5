import { percentEscape, trimmedRange, type Span } from './span.js';

/** The link of an attribute that holds nothing else. */
export function wholeLink(value: string): Span[] {
  const [start, end] = trimmedRange(value);
  return [{ link: value.slice(start, end), start, end, escape: String }];
}

/** The links of a `srcset` (HTML, "parse a srcset attribute"). A URL may hold commas, but not end in one. */
export function srcsetLinks(value: string): Span[] {
  const spans: Span[] = [];
  const url = /[^\t\n\f\r ,][^\t\n\f\r ]*/g;
  for (let match; (match = url.exec(value));) {
    let end = url.lastIndex;
    while (value[end - 1] === ',') end--;
    spans.push({ link: value.slice(match.index, end), start: match.index, end, escape: escapeCandidate });
    if (end === url.lastIndex) url.lastIndex = descriptorsEnd(value, end);
  }
  return spans;
}

/** The next comma outside parentheses. */
function descriptorsEnd(value: string, start: number): number {
  let at = start;
  for (let open = false; at < value.length && (open || value[at] !== ','); at++) {
    open = value[at] === '(' || (open && value[at] !== ')');
  }
  return at;
}

function escapeCandidate(link: string): string {
  return link.replace(/^,|[\t\n\f\r ]|,$/g, percentEscape);
}

/** The link of a meta refresh (HTML, "shared declarative refresh steps"). */
export function refreshLink(value: string): Span[] {
  const lead = /^ *[\d.]+(?=[ ;,]) *[;,]? *(?:url *= *)?(["']?)/i.exec(value.replace(/[\t\n\f\r]/g, ' '));
  if (!lead) return [];
  const offset = lead[0].length;
  const close = lead[1] ? value.indexOf(lead[1], offset) : -1;
  const [start, end] = trimmedRange(value.slice(offset, close < 0 ? undefined : close));
  const escape = (link: string) => link.replace(/["']/g, percentEscape);
  return [{ link: value.slice(offset + start, offset + end), start: offset + start, end: offset + end, escape }];
}
