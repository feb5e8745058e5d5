// XPath counts characters and JavaScript counts UTF-16 units. They differ only in text that holds surrogates.
const SURROGATE = /[\uD800-\uDFFF]/;
const UNTIDY_SPACE = /[\t\r\n]|^ | $| {2}/;

export function stringLength(text: string): number {
  return SURROGATE.test(text) ? [...text].length : text.length;
}

export function substring(text: string, start: number, length?: number): string {
  const first = Math.round(start);
  const from = Math.max(first, 1) - 1;
  const to = length === undefined ? Infinity : first + Math.round(length) - 1;
  if (!(from < to)) return '';
  return SURROGATE.test(text) ? [...text].slice(from, to).join('') : text.slice(from, to);
}

export function substringBefore(text: string, mark: string): string {
  const index = text.indexOf(mark);
  return index < 0 ? '' : text.slice(0, index);
}

export function substringAfter(text: string, mark: string): string {
  const index = text.indexOf(mark);
  return index < 0 ? '' : text.slice(index + mark.length);
}

export function normalizeSpace(text: string): string {
  if (!UNTIDY_SPACE.test(text)) return text;
  const spaced = text.replace(/[ \t\r\n]{2,}|[\t\r\n]/g, ' ');
  return spaced.slice(spaced.startsWith(' ') ? 1 : 0, spaced.endsWith(' ') ? -1 : undefined);
}

/** The parts of a list that XML white space separates. */
export function words(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

export function isWhiteSpace(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

export function translate(text: string, from: string, to: string): string {
  if (SURROGATE.test(from) || SURROGATE.test(to)) {
    const [sources, targets] = [[...from], [...to]];
    return Array.from(text, (one) => (sources.includes(one) ? (targets[sources.indexOf(one)] ?? '') : one)).join('');
  }
  let result = '';
  let copied = 0;
  for (let i = 0; i < text.length; i++) {
    const index = from.indexOf(text.charAt(i));
    if (index < 0) continue;
    result += text.slice(copied, i) + to.charAt(index);
    copied = i + 1;
  }
  return result + text.slice(copied);
}
