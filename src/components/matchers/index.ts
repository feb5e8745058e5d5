import type { Listing } from '../../pipeline/library.js';
import type { SubjectName } from '../request/subjects.js';

const JAVA = 'org.apache.cocoon.matching';

function presence(subject: SubjectName, javaName: string): Listing<'matcher'> {
  return {
    name: subject,
    javaClasses: [`${JAVA}.${javaName}Matcher`],
    load: async () => ({ default: (await import('./subject.js')).presenceMatcher(subject) }),
  };
}

function pattern(dialect: 'wildcard' | 'regexp', subject: SubjectName, ...javaNames: string[]): Listing<'matcher'> {
  return {
    name: `${dialect}-${subject}`,
    javaClasses: javaNames.map((name) => `${JAVA}.${name}Matcher`),
    load: async () => ({ default: (await import('./subject.js')).patternMatcher(dialect, subject) }),
  };
}

function patterns(subject: SubjectName, javaName: string): Listing<'matcher'>[] {
  return [pattern('wildcard', subject, `Wildcard${javaName}`), pattern('regexp', subject, `Regexp${javaName}`)];
}

export const matchers: readonly Listing<'matcher'>[] = [
  {
    name: 'wildcard',
    javaClasses: [`${JAVA}.WildcardURIMatcher`, `${JAVA}.WildcardURIMatcherFactory`],
    load: () => import('./wildcard.js'),
  },
  {
    name: 'regexp',
    javaClasses: [`${JAVA}.RegexpURIMatcher`, `${JAVA}.RegexpURIMatcherFactory`],
    load: () => import('./regexp.js'),
  },
  { name: 'locale', javaClasses: [`${JAVA}.LocaleMatcher`], load: () => import('./locale.js') },
  { name: 'mount-table', javaClasses: [`${JAVA}.MountTableMatcher`], load: () => import('./mount-table.js') },
  presence('request-parameter', 'RequestParameter'),
  presence('parameter', 'Parameter'),
  presence('header', 'Header'),
  presence('cookie', 'Cookie'),
  presence('request-attribute', 'RequestAttribute'),
  presence('session-attribute', 'SessionAttribute'),
  ...patterns('request-parameter', 'RequestParameter'),
  ...patterns('parameter', 'Parameter'),
  ...patterns('header', 'Header'),
  ...patterns('host', 'Host'),
  ...patterns('request-attribute', 'RequestAttribute'),
  ...patterns('session-attribute', 'SessionAttribute'),
  pattern('wildcard', 'module', 'modular.Wildcard', 'modular.CachingWildcard'),
  pattern('regexp', 'module', 'modular.CachingRegexp'),
];
