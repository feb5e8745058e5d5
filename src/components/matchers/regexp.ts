import { defineMatcher } from '../../pipeline/component.js';
import { matchRegexp, regexpParts } from '../formats/jakarta-regexp.js';

export default defineMatcher({
  summary:
    'Searches the path for a regular expression, whose groups are `{1}`, `{2}` and so on. ' +
    'Use `^` and `$` to match the whole path, and write a counted repeat as `\\{2}`.',
  match: (pattern, { request: { path } }) => matchRegexp(pattern, path.startsWith('/') ? path.slice(1) : path),
  shape: regexpParts,
});
