import { capitalized } from '../../format/capitalized.js';
import type { Request } from '../../pipeline/request.js';
import { servletRequest } from '../request/servlet.js';

/*
 * Cocoon's request, session and parameters, as templates and flow scripts see them. They are closures, so that an
 * expression finds nothing in them but what is listed here.
 */

/** Named values. A `Map` is one. */
export interface Attributes {
  get(name: string): unknown;
  set(name: string, value: unknown): unknown;
  delete(name: string): unknown;
  keys(): Iterable<string>;
}

/** An array that also answers as Java's `Enumeration`. */
function enumeration(names: Iterable<string>): string[] {
  const list = [...new Set(names)];
  let next = 0;
  return Object.defineProperties(list, {
    hasMoreElements: { value: () => next < list.length },
    nextElement: { value: () => list[next++] },
  });
}

/** As in Cocoon, a name that is no member is the property of a getter, or else what `other` gives for it. */
function open<T extends object>(members: T, other: (name: string) => unknown, names = (): string[] => []): T {
  const isOther = (name: string | symbol): name is string => typeof name === 'string' && !(name in members);
  return new Proxy(members, {
    get(_, name) {
      if (!isOther(name)) return Reflect.get(members, name);
      const getter: unknown = Reflect.get(members, `get${capitalized(name)}`);
      return name !== '' && typeof getter === 'function' && getter.length === 0 ? getter() : other(name);
    },
    ownKeys: () => [...new Set(names())],
    getOwnPropertyDescriptor: (_, name) =>
      isOther(name) && names().includes(name)
        ? { value: other(name), enumerable: true, configurable: true }
        : undefined,
  });
}

function attributeMembers(attributes: Attributes): object {
  return {
    getAttribute: (name: unknown) => attributes.get(String(name)) ?? null,
    setAttribute: (name: unknown, value: unknown) => void attributes.set(String(name), value),
    removeAttribute: (name: unknown) => void attributes.delete(String(name)),
    getAttributeNames: () => enumeration(attributes.keys()),
  };
}

/** `upload` gives the file that was sent under a name. */
export function requestObject(
  request: Omit<Request, 'attributes'>,
  attributes: Attributes,
  upload?: (name: string) => unknown,
): object {
  const members = {
    ...servletRequest(request),
    ...attributeMembers(attributes),
    get: (name: unknown) => upload?.(String(name)) ?? request.param(String(name)) ?? null,
    getParameterValues(name: unknown) {
      const values = request.params().flatMap(([key, value]) => (key === name ? value : []));
      return values.length > 0 ? values : null;
    },
    getParameterNames: () => enumeration(request.params().map(([name]) => name)),
    getHeaderNames: () => enumeration(request.headers().map(([name]) => name)),
  };
  return open(members, (name) => request.param(name));
}

export function sessionObject(attributes: Attributes): object {
  const invalidate = (): void => [...attributes.keys()].forEach((name) => attributes.delete(name));
  const session = open({ ...attributeMembers(attributes), invalidate }, (name) => attributes.get(name));
  return new Proxy(session, { set: (_, name, value) => (attributes.set(String(name), value), true) });
}

export function parametersObject(parameter: (name: string) => string | undefined, names: () => string[]): object {
  const members = {
    getParameter: (name: unknown, fallback: unknown = null) => parameter(String(name)) ?? fallback,
    isParameter: (name: unknown) => parameter(String(name)) !== undefined,
    getNames: names,
  };
  return open(members, parameter, names);
}

/** Attributes that are looked up only when they are used, since a result that uses them cannot be shared. */
export function lazily(attributes: () => Attributes): Attributes {
  return {
    get: (name) => attributes().get(name),
    set: (name, value) => attributes().set(name, value),
    delete: (name) => attributes().delete(name),
    keys: () => attributes().keys(),
  };
}
