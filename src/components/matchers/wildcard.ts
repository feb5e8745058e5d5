import { defineMatcher } from '../../pipeline/component.js';
import { matchWildcard, wildcardParts } from '../../pipeline/wildcard.js';

export default defineMatcher({
  summary: 'Matches the path: `*` is any text without a slash, `**` any text, `{a|b}` a choice, `%name%` a named `*`.',
  match: (pattern, { request }) => matchWildcard(pattern, request.path),
  shape: wildcardParts,
});
