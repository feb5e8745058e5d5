/** A link and where it is written in some text. */
export interface Span {
  link: string;
  start: number;
  end: number;
  /** Spells another link so that it can stand in the same place. */
  escape: (link: string) => string;
}

/** The range of a link without the spaces and control characters around it. */
export function trimmedRange(text: string): [start: number, end: number] {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return [start, end];
}

export function trimmed(text: string): string {
  return text.charCodeAt(0) > 0x20 && text.charCodeAt(text.length - 1) > 0x20
    ? text
    : text.slice(...trimmedRange(text));
}

/** Percent-escapes ASCII characters, those that `encodeURIComponent` leaves alone too. */
export function percentEscape(ascii: string): string {
  return ascii.replace(
    /[^]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}
