import { defineMatcher, type Matcher } from '../../pipeline/component.js';
import { matchWildcard } from '../../pipeline/wildcard.js';
import { matchRegexp } from '../formats/jakarta-regexp.js';
import { namedValue, paramsFor, subjects, type Subject, type SubjectName } from '../request/subjects.js';

const DIALECTS = {
  wildcard: { match: matchWildcard, words: 'a wildcard pattern' },
  regexp: { match: matchRegexp, words: 'a regular expression' },
};

/** The matcher whose pattern is the name of a value. */
export function presenceMatcher(name: SubjectName): Matcher {
  const subject: Subject = subjects[name];
  return defineMatcher({
    summary: `Matches when there is ${subject.noun} with the pattern as its name. \`{1}\` is its value.`,
    async match(pattern, context) {
      const value = await subject.value(pattern, context);
      return value === undefined ? undefined : { 1: value };
    },
  });
}

/** The matcher that holds its pattern against something other than the path. */
export function patternMatcher(dialect: keyof typeof DIALECTS, name: SubjectName): Matcher {
  const subject: Subject = subjects[name];
  const { match, words } = DIALECTS[dialect];
  return defineMatcher({
    summary: `Matches ${words} against ${subject.noun}.`,
    params: paramsFor(subject),
    async match(pattern, context) {
      const value = await namedValue(subject, context);
      return value === undefined ? undefined : match(pattern, value);
    },
  });
}
