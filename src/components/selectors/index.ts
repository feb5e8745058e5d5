import type { Listing } from '../../pipeline/library.js';
import type { SubjectName } from '../request/subjects.js';

const java = (...names: string[]): string[] => names.map((name) => `org.apache.cocoon.selection.${name}`);

function equality(subject: SubjectName, ...javaNames: string[]): Listing<'selector'> {
  return {
    name: subject,
    javaClasses: java(...javaNames),
    load: async () => ({ default: (await import('./subject.js')).equalitySelector(subject) }),
  };
}

function regexp(subject: SubjectName, javaName: string): Listing<'selector'> {
  return {
    name: `regexp-${subject}`,
    javaClasses: java(javaName),
    load: async () => ({ default: (await import('./subject.js')).regexpSelector(subject) }),
  };
}

export const selectors: readonly Listing<'selector'>[] = [
  {
    name: 'browser',
    javaClasses: java('BrowserSelector', 'BrowserSelectorFactory'),
    load: () => import('./browser.js'),
  },
  {
    name: 'exception',
    javaClasses: java('ExceptionSelector', 'XPathExceptionSelector'),
    load: () => import('./exception.js'),
  },
  { name: 'host', javaClasses: java('HostSelector'), load: () => import('./host.js') },
  { name: 'parameter', javaClasses: java('ParameterSelector'), load: () => import('./parameter.js') },
  { name: 'request-method', javaClasses: java('RequestMethodSelector'), load: () => import('./request-method.js') },
  { name: 'resource-exists', javaClasses: java('ResourceExistsSelector'), load: () => import('./resource-exists.js') },
  { name: 'simple', javaClasses: java('SimpleSelector'), load: () => import('./simple.js') },
  equality('request-parameter', 'RequestParameterSelector', 'RequestSelector'),
  equality('header', 'HeaderSelector'),
  equality('cookie', 'CookieSelector'),
  equality('request-attribute', 'RequestAttributeSelector'),
  equality('session-attribute', 'SessionAttributeSelector'),
  regexp('request-parameter', 'RegexpRequestParameterSelector'),
  regexp('header', 'RegexpHeaderSelector'),
];
