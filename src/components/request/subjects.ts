import type { Context } from '../../pipeline/component.js';
import { optional, text, type Params } from '../../pipeline/params.js';
import type { Awaitable } from '../../source/sources.js';
import { attributeOf } from '../../xml/tree.js';
import { declared } from './declared.js';
import { attributeText, cookieOf, sessionOf } from './state.js';

/** A family of values that matchers, selectors and input modules look at, such as the request's headers. */
export interface Subject {
  /** One of them in words, such as "a request header". */
  readonly noun: string;
  /** The parameter that says which one is meant, where there are several. */
  readonly namedBy?: string;
  readonly params?: Params;
  value(name: string, context: Context): Awaitable<string | undefined>;
}

export const subjects = {
  'request-parameter': {
    noun: 'a request parameter',
    namedBy: 'parameter-name',
    value: (name, { request }) => request.param(name),
  },
  header: { noun: 'a request header', namedBy: 'header-name', value: (name, { request }) => request.header(name) },
  cookie: { noun: 'a cookie', namedBy: 'cookie-name', value: (name, { request }) => cookieOf(request, name) },
  host: { noun: 'the `Host` header', value: (_, { request }) => request.header('host') },
  'request-attribute': {
    noun: 'a request attribute',
    namedBy: 'attribute-name',
    value: (name, { request }) => attributeText(request.attributes().get(name)),
  },
  'session-attribute': {
    noun: 'a session attribute',
    namedBy: 'attribute-name',
    value: (name, { request }) => attributeText(sessionOf(request)?.get(name)),
  },
  parameter: {
    noun: 'a `map:parameter` of the statement',
    namedBy: 'parameter-name',
    value: (name, { parameters }) => parameters[name],
  },
  module: {
    noun: 'a value of an input module',
    namedBy: 'parameter-name',
    params: { 'input-module': optional(text('The module to ask, in place of `request-param`.')) },
    value(name, context) {
      const [input] = declared(context, 'input-module');
      const module = context.parameters['input-module'] ?? (input && attributeOf(input, 'name'));
      return context.module(module ?? 'request-param', name, input);
    },
  },
} satisfies Record<string, Subject>;

export type SubjectName = keyof typeof subjects;

/** The parameters of a component that looks at one value of a subject. */
export function paramsFor({ noun, namedBy, params }: Subject): Params {
  return namedBy ? { [namedBy]: optional(text(`The name of ${noun}.`)), ...params } : {};
}

/** The value that a component's parameters name. Without a name nothing matches, as in Apache Cocoon. */
export function namedValue(subject: Subject, context: Context): Awaitable<string | undefined> {
  const { noun, namedBy } = subject;
  // Cocoon 2.0 named a header with parameter-name too.
  const name = namedBy ? (context.params[namedBy] ?? context.parameters['parameter-name']) : '';
  if (typeof name === 'string') return subject.value(name, context);
  context.sources.warn({
    message: `a test of ${noun} never holds, because it does not say which`,
    location: { uri: context.sources.base },
    hint: `add <map:parameter name="${namedBy}" value="…"/>`,
  });
  return undefined;
}
