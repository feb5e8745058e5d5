import { defineMatcher } from '../../pipeline/component.js';
import { matchWildcard, wildcardParts } from '../../pipeline/wildcard.js';

export default defineMatcher({
  summary: 'Matches the path: `*` is any text without a slash, `**` any text, `{a|b}` a choice, `%name%` a named `*`.',
  match: (pattern, { request: { path } }) => matchWildcard(pattern, path.startsWith('/') ? path.slice(1) : path),
  shape: wildcardParts,
});
