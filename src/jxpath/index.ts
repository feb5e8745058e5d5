import { placing, SiteError } from '../diagnostic/site-error.js';
import { NO_NAMESPACES } from '../xml/tree.js';
import { CORE_FUNCTIONS, inline } from '../xpath/functions.js';
import type { XPathOptions } from '../xpath/index.js';
import { parseXPath } from '../xpath/parser.js';
import { create, filled } from './create.js';
import { evaluate, pointersOf, single, stringOf, truthOf, type Focus, type Variables } from './evaluate.js';
import { Pointer } from './pointer.js';

export { Pointer, type Variables };

/** `context` is a `Pointer` or any value: an object, a map, an array or an XML node. */
type Query<T> = (context: unknown, variables?: Variables) => T;

/** A compiled XPath over objects and XML. A path that leads nowhere selects nothing. */
export interface JXPath {
  /** The first value: a whole property, even a list, or an XML node's text. */
  readonly get: Query<unknown>;
  /** The same, but an XML node as itself. */
  readonly node: Query<unknown>;
  readonly string: Query<string>;
  readonly boolean: Query<boolean>;
  /** All that it selects, with a pointer for each item of a list. */
  readonly iterate: Query<readonly Pointer[]>;
  /** The first that it selects, after making any missing objects, elements and attributes. */
  readonly create: Query<Pointer>;
  /** Removes all that it selects. */
  readonly remove: Query<void>;
  /** Sets the first that it selects, creating it if need be. XML must be an `EditableNode`. */
  set(context: unknown, value: unknown, variables?: Variables): void;
}

const METHOD_CALL = inline([], 'any', () => '', { most: Infinity });

export function compileJXPath(source: string, { namespaces = NO_NAMESPACES, location }: XPathOptions = {}): JXPath {
  const placed = placing(location);
  const expression = placed(() =>
    parseXPath(source, {
      namespaces,
      variable: ({ qualified }) => ({ type: 'any', local: qualified }),
      function: ({ qualified }) => {
        if (/^[a-z]+\.[\w.]+$/.test(qualified))
          throw new SiteError(`${qualified}() calls Java, which is not available`);
        return CORE_FUNCTIONS.get(qualified) ?? METHOD_CALL;
      },
    }),
  );
  const query =
    <T>(answer: (focus: Focus) => T): Query<T> =>
    (context, variables = () => undefined) =>
      placed(() => answer({ pointer: Pointer.to(context), position: 1, size: 1, variables }));
  const iterate = query((focus) => pointersOf(evaluate(expression, focus)));
  return {
    get: query((focus) => single(expression, focus)?.value),
    node: query((focus) => single(expression, focus)?.node),
    string: query((focus) => stringOf(evaluate(expression, focus))),
    boolean: query((focus) => truthOf(evaluate(expression, focus))),
    iterate,
    create: query((focus) => filled(create(expression, focus))),
    remove: (context, variables) => placed(() => iterate(context, variables).forEach((pointer) => pointer.remove())),
    set: (context, value, variables) => query((focus) => create(expression, focus).set(value))(context, variables),
  };
}
