import { saxon } from '../library.js';

/** Patterns that a stylesheet computes could be without number. */
const MOST_KEPT = 1000;

/** Has saxon-js translate each regular expression once, where it would do so at every call. */
export function keepRegularExpressions(): void {
  const { Regex } = saxon.internals;
  const { prepareRegex } = Regex;
  const kept = new Map<string, { regex: RegExp; groups: number }>();
  Regex.prepareRegex = (pattern, flags, _, tellGroups) => {
    const key = `${flags}/${pattern}`;
    let known = kept.get(key);
    if (!known) {
      let groups = 0;
      const regex = prepareRegex(pattern, flags, null, (count) => (groups = count));
      if (kept.size === MOST_KEPT) kept.clear();
      kept.set(key, (known = { regex, groups }));
    }
    tellGroups?.(known.groups);
    known.regex.lastIndex = 0;
    return known.regex;
  };
}
