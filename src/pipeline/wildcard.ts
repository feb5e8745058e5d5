/** A piece of a pattern: literal text, one of several texts, or a run of any text that `accepts` allows. */
export type PatternPart =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'choice'; readonly choices: readonly string[] }
  | { readonly kind: 'run'; readonly slashes: boolean; readonly name?: string; readonly accepts?: RegExp };

const NAME = '(?![0-9a-fA-F]{2}%)[A-Za-z_][\\w-]*';
const TOKEN = new RegExp(`\\\\([*\\\\])|(\\*+)|%%(${NAME})%%|%(${NAME})%|\\{([^{}]*\\|[^{}]*)\\}|[^]`, 'g');

/** Reads `*`, `**`, `%name%`, `%%name%%` and `{a|b}`. A backslash makes a star plain, and `***` is `**`. */
export function wildcardParts(pattern: string): PatternPart[] {
  const parts: PatternPart[] = [];
  for (const [whole, escaped, stars, longName, name, choices] of pattern.matchAll(TOKEN)) {
    const last = parts.at(-1);
    if (stars) parts.push({ kind: 'run', slashes: stars !== '*' });
    else if (longName ?? name) parts.push({ kind: 'run', slashes: longName !== undefined, name: longName ?? name });
    else if (choices) parts.push({ kind: 'choice', choices: choices.split('|') });
    else if (last?.kind === 'text') parts[parts.length - 1] = { kind: 'text', text: last.text + (escaped ?? whole) };
    else parts.push({ kind: 'text', text: escaped ?? whole });
  }
  return parts;
}

/**
 * What each part takes of `text`, the earlier ones as much as they can. Unlike a regular expression it remembers where
 * it failed, so that a pattern with many stars cannot take exponential time.
 */
export function matchParts(parts: readonly PatternPart[], text: string): string[] | undefined {
  const [first, last] = [parts[0], parts.at(-1)];
  if (first?.kind === 'text' && !text.startsWith(first.text)) return undefined;
  if (last?.kind === 'text' && !text.endsWith(last.text)) return undefined;
  const taken: string[] = [];
  let failed: Set<number> | undefined;
  const take = (index: number, start: number, end: number): boolean => {
    if (!from(index + 1, end)) return false;
    taken[index] = text.slice(start, end);
    return true;
  };
  const from = (index: number, start: number): boolean => {
    const part = parts[index];
    if (!part) return start === text.length;
    if (part.kind === 'text') return text.startsWith(part.text, start) && take(index, start, start + part.text.length);
    const state = start * parts.length + index;
    if (failed?.has(state)) return false;
    if (part.kind === 'choice') {
      if (part.choices.some((one) => text.startsWith(one, start) && take(index, start, start + one.length)))
        return true;
    } else {
      const slash = part.slashes ? -1 : text.indexOf('/', start);
      const next = parts[index + 1];
      for (let end = slash < 0 ? text.length : slash; end >= start; end--) {
        if (next?.kind === 'text') end = text.lastIndexOf(next.text, end);
        if (end >= start && take(index, start, end)) return true;
      }
    }
    (failed ??= new Set()).add(state);
    return false;
  };
  return from(0, 0) ? taken : undefined;
}

const ACCENTED = /[^ -~]/;

/** macOS decomposes accented letters, so a pattern and a link may spell one name in two ways. */
function matchComposed(pattern: string, text: string): Record<string, string> | undefined {
  const [composedPattern, composedText] = [pattern.normalize('NFC'), text.normalize('NFC')];
  return composedPattern === pattern && composedText === text
    ? undefined
    : matchWildcard(composedPattern, composedText);
}

const parsed = new Map<string, readonly PatternPart[]>();

/** The captures of a wildcard pattern: `0` is the whole text, then each by its number and any name. */
export function matchWildcard(pattern: string, text: string): Record<string, string> | undefined {
  let parts = parsed.get(pattern);
  if (!parts) {
    // Patterns that hold variables can be without number.
    if (parsed.size > 10_000) parsed.clear();
    parsed.set(pattern, (parts = wildcardParts(pattern)));
  }
  const taken = matchParts(parts, text);
  if (!taken) return ACCENTED.test(pattern) ? matchComposed(pattern, text) : undefined;
  const captures: Record<string, string> = { 0: text };
  let number = 0;
  parts.forEach((part, index) => {
    if (part.kind === 'text') return;
    captures[++number] = taken[index] ?? '';
    if (part.kind === 'run' && part.name) captures[part.name] = taken[index] ?? '';
  });
  return captures;
}

/** The patterns that choose among paths. With no `include`, all are chosen that none excludes. */
export interface Selection {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
}

/** Whether a path is chosen. A pattern may match any of its spellings. */
export function isSelected({ include, exclude }: Selection, ...spellings: readonly string[]): boolean {
  const matches = (pattern: string): boolean => spellings.some((one) => matchWildcard(pattern, one));
  return (include.length === 0 || include.some(matches)) && !exclude.some(matches);
}
