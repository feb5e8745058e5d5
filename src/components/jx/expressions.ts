import { problemOf, SiteError } from '../../diagnostic/site-error.js';
import { isXmlNode } from '../../jxpath/editable.js';
import { compileJXPath, Pointer, type Variables } from '../../jxpath/index.js';
import { callMethod } from '../../jxpath/methods.js';
import { isMap, itemsOf, textOfValue } from '../../jxpath/properties.js';
import { NotAtHand } from '../../source/sources.js';
import { locationOf, type Element } from '../../xml/tree.js';
import { compileJexl, isNothing } from './jexl.js';

/** What expressions see. */
export interface Scope {
  readonly variables: Variables;
  /** The context of `#{…}`. */
  context(): Pointer;
}

export interface Expression {
  /** The value, with XML nodes as themselves. Several nodes make an array. */
  value(scope: Scope): unknown;
  /** The value as text; of several nodes, the first one's. */
  text(scope: Scope): string;
  /** What `jx:forEach` visits. */
  items(scope: Scope): readonly Pointer[];
}

/** Literal text and expressions, in turn. */
export type Parts = readonly (string | Expression)[];

function itemsIn(value: unknown): readonly Pointer[] {
  const items = itemsOf(isMap(value) ? callMethod(value, 'values', []) : value) ?? (isNothing(value) ? [] : [value]);
  return items.map(Pointer.to);
}

function expressionOf(value: Expression['value']): Expression {
  return { value, text: (scope) => textOfValue(value(scope)), items: (scope) => itemsIn(value(scope)) };
}

function jexl(source: string): Expression {
  const compiled = compileJexl(source);
  return expressionOf(({ variables }) => compiled(variables));
}

function jxpath(source: string, { namespaces }: Element): Expression {
  const path = compileJXPath(source, { namespaces });
  const items: Expression['items'] = (scope) => path.iterate(scope.context(), scope.variables);
  return {
    items,
    text: (scope) => textOfValue(path.node(scope.context(), scope.variables)),
    value(scope) {
      const nodes = items(scope).map(({ node }) => node);
      return nodes.length > 1 ? nodes : isXmlNode(nodes[0]) ? nodes[0] : path.node(scope.context(), scope.variables);
    },
  };
}

/** An expression whose failures quote it and name its element. */
function compile(mark: string, source: string, at: Element): Expression {
  const placed = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      if (error instanceof NotAtHand) throw error;
      const { message, location = locationOf(at) } = problemOf(error);
      throw new SiteError(`in ${mark}{${source.slice(0, 200)}}: ${message}`, { location });
    }
  };
  const inner = placed(() => (mark === '$' ? jexl(source) : jxpath(source, at)));
  return {
    value: (scope) => placed(() => inner.value(scope)),
    text: (scope) => placed(() => inner.text(scope)),
    items: (scope) => placed(() => inner.items(scope)),
  };
}

/** Inside an expression, `\}` is a brace and `\\` a backslash. One that is never closed is text. */
const EMBEDDED = /([$#])\{((?:\\[^]|[^\\}])*)\}/g;

export function partsOf(text: string, at: Element): Parts {
  const parts: Parts[number][] = [];
  let from = 0;
  for (const { 0: whole, 1: mark = '', 2: source = '', index } of text.matchAll(EMBEDDED)) {
    parts.push(text.slice(from, index), compile(mark, source.replace(/\\([\\}])/g, '$1'), at));
    from = index + whole.length;
  }
  return [...parts, text.slice(from)].filter((part) => part !== '');
}

/** An attribute's value: that of its only expression, or else text. */
export function attributeValue(text: string, at: Element): Expression {
  const parts = partsOf(text, at);
  const [only, more] = parts;
  if (typeof only === 'object' && more === undefined) return only;
  return expressionOf((scope) => parts.map((part) => (typeof part === 'string' ? part : part.text(scope))).join(''));
}
