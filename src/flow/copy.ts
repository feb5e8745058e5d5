import { types } from 'node:util';
import { isXmlNode } from '../jxpath/editable.js';

/** The global object of a script. */
export type Globals = Record<string, unknown>;

/** Whether a value is of the kinds that `copy` makes anew, and not a function, XML or an instance of our own classes. */
function isCopied(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || types.isProxy(value) || isXmlNode(value)) return false;
  if (Array.isArray(value) || types.isMap(value) || types.isSet(value) || types.isDate(value)) return true;
  if (Object.prototype.toString.call(value) !== '[object Object]') return false;
  return !(value instanceof Object) || Object.getPrototypeOf(value) === Object.prototype;
}

/** A deep copy of a script's data, with the classes of the same names in `globals`. `shared` hears of what is not copied. */
export function copy<T>(value: T, globals: Globals, shared?: () => void, seen = new Map<object, object>()): T {
  if (!isCopied(value)) {
    if (Object(value) === value) shared?.();
    return value;
  }
  const known = seen.get(value);
  if (known) return known as T;
  const inner = (part: unknown): unknown => copy(part, globals, shared, seen);
  const made = emptyLike(value);
  seen.set(value, made);
  if (types.isMap(value)) for (const [key, item] of value) (made as Map<unknown, unknown>).set(inner(key), inner(item));
  if (types.isSet(value)) for (const item of value) (made as Set<unknown>).add(inner(item));
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
    Object.defineProperty(made, key, 'value' in property ? { ...property, value: inner(property.value) } : property);
  }
  const prototype = Object.getPrototypeOf(value) as object | null;
  const named = prototype && Object.hasOwn(prototype, 'constructor') ? globals[prototype.constructor.name] : undefined;
  return Reflect.setPrototypeOf(made, typeof named === 'function' ? named.prototype : prototype) ? (made as T) : value;
}

function emptyLike(value: object): object {
  if (types.isMap(value)) return new Map();
  if (types.isSet(value)) return new Set();
  if (types.isDate(value)) return new Date(value.getTime());
  return Array.isArray(value) ? [] : {};
}
