import { types } from 'node:util';
import { checkedText } from '../diagnostic/runaway.js';
import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { capitalized } from '../format/capitalized.js';
import { TimedRegExp } from '../format/timed-regexp.js';
import { attributesOf, childrenOf, isXmlNode, textIn, type XmlNode } from './editable.js';
import { isMap, itemsOf, methodOf, textOfValue as text } from './properties.js';

type Methods<T> = Readonly<Record<string, (self: T, ...args: readonly unknown[]) => unknown>>;

const regex = (pattern: unknown, flags = ''): RegExp => new TimedRegExp(text(pattern), flags);
const index = (value: unknown): number | undefined => (value === undefined ? undefined : Number(value));

/** As in Java, the separator is a regular expression, and without a limit empty parts at the end are dropped. */
function split(self: string, separator: unknown, limit: unknown = 0): string[] {
  const parts: string[] = [];
  let from = 0;
  for (const match of self.matchAll(regex(separator, 'g'))) {
    if (parts.length + 1 === limit) break;
    if (match.index + match[0].length === 0) continue;
    parts.push(self.slice(from, match.index));
    from = match.index + match[0].length;
  }
  parts.push(self.slice(from));
  while (limit === 0 && self !== '' && parts.at(-1) === '') parts.pop();
  return parts;
}

const STRING: Methods<string> = {
  length: (self) => self.length,
  size: (self) => self.length,
  isEmpty: (self) => self === '',
  charAt: (self, at) => self.charAt(Number(at)),
  concat: (self, other) => checkedText(self + text(other)),
  contains: (self, part) => self.includes(text(part)),
  startsWith: (self, part) => self.startsWith(text(part)),
  endsWith: (self, part) => self.endsWith(text(part)),
  indexOf: (self, part, from) => self.indexOf(text(part), index(from)),
  lastIndexOf: (self, part, from) => self.lastIndexOf(text(part), index(from)),
  substring: (self, from, to) => self.substring(Number(from), index(to)),
  toUpperCase: (self) => self.toUpperCase(),
  toLowerCase: (self) => self.toLowerCase(),
  trim: (self) => self.trim(),
  equalsIgnoreCase: (self, other) => self.toLowerCase() === text(other).toLowerCase(),
  compareTo: (self, other) => Number(self > text(other)) - Number(self < text(other)),
  matches: (self, pattern) => regex(`^(?:${text(pattern)})$`).test(self),
  replace: (self, part, other) => self.replaceAll(text(part), () => text(other)),
  replaceAll: (self, pattern, other) => self.replace(regex(pattern, 'g'), text(other)),
  replaceFirst: (self, pattern, other) => self.replace(regex(pattern), text(other)),
  split,
};

const NUMBER: Methods<number> = {
  intValue: Math.trunc,
  longValue: Math.trunc,
  floatValue: (self) => self,
  doubleValue: (self) => self,
  toFixed: (self, digits) => self.toFixed(index(digits)),
};

const LIST: Methods<readonly unknown[]> = {
  size: (self) => self.length,
  getLength: (self) => self.length,
  isEmpty: (self) => self.length === 0,
  get: (self, at) => self[Number(at)],
  item: (self, at) => self[Number(at)],
  contains: (self, item) => self.includes(item),
  indexOf: (self, item) => self.indexOf(item),
  subList: (self, from, to) => self.slice(index(from), index(to)),
  join: (self, separator = ',') => self.map(text).join(text(separator)),
  iterator: (self) => self,
  toArray: (self) => self,
};

const MAP: Methods<Map<unknown, unknown>> = {
  size: (self) => self.size,
  isEmpty: (self) => self.size === 0,
  get: (self, key) => self.get(key),
  containsKey: (self, key) => self.has(key),
  keySet: (self) => [...self.keys()],
  values: (self) => [...self.values()],
  entrySet: (self) => [...self].map(([key, value]) => ({ key, value })),
};

const DATE: Methods<Date> = { getTime: (self) => self.getTime(), toISOString: text };

function elementsBelow(node: XmlNode): XmlNode[] {
  return childrenOf(node).flatMap((child) => (child.kind === 'element' ? [child, ...elementsBelow(child)] : []));
}

const DOM: Methods<XmlNode> = {
  getNodeName: (self) => self.name.qualified,
  getTagName: (self) => self.name.qualified,
  getLocalName: (self) => self.name.local,
  getNamespaceURI: (self) => self.name.uri,
  getNodeValue: (self) => (self.kind === 'element' || self.kind === 'document' ? undefined : self.value),
  getTextContent: textIn,
  getParentNode: (self) => self.parent,
  getChildNodes: (self) => [...childrenOf(self)],
  getFirstChild: (self) => childrenOf(self)[0],
  getDocumentElement: (self) => childrenOf(self).find(({ kind }) => kind === 'element'),
  getAttribute: (self, name) => text(attributesOf(self).find((one) => one.name.qualified === name)),
  getElementsByTagName: (self, name) =>
    elementsBelow(self).filter((one) => name === '*' || one.name.qualified === name),
};

const ANY: Methods<unknown> = { toString: text, equals: (self, other) => self === other };

/** The Java methods that templates call on strings, numbers, lists, maps, dates and nodes, bound to a value. */
function builtIns(value: unknown): Map<string, (...args: readonly unknown[]) => unknown> {
  const bound = <T>(methods: Methods<T>, self: T): ReturnType<typeof builtIns> =>
    new Map(Object.entries({ ...ANY, ...methods }).map(([name, method]) => [name, (...args) => method(self, ...args)]));
  if (typeof value === 'string') return bound(STRING, value);
  if (typeof value === 'number') return bound(NUMBER, value);
  if (isMap(value)) return bound(MAP, value);
  if (types.isDate(value)) return bound(DATE, value);
  if (isXmlNode(value)) return bound(DOM, value);
  const items = itemsOf(value);
  return items ? bound(LIST, items) : bound({}, value);
}

/** A property of a value that is not a bean, such as a list's `length` or a node's `tagName`. */
export function builtInProperty(value: unknown, name: string): unknown {
  return builtIns(value).get(`get${capitalized(name)}`)?.();
}

export function callMethod(value: unknown, name: string, args: readonly unknown[]): unknown {
  const method = methodOf(value, name) ?? builtIns(value).get(name);
  if (!method) throw new SiteError(`there is no method "${name}"${didYouMean(name, builtIns(value).keys())}`);
  const result = method(...args);
  return typeof result === 'function' ? undefined : result;
}
