import type { Runtime } from './realm.js';

/**
 * Makes a new realm repeatable, and gives it Rhino's globals. It runs there from its source text, so it may use
 * nothing else of this module, and `Date`, `Math` and the rest are that realm's.
 */
export function prelude(global: object, runtime: Runtime): void {
  const define = (owner: object, name: string, value: unknown): void =>
    void Object.defineProperty(owner, name, { value, writable: true, configurable: true });
  Error.stackTraceLimit = 30;
  Math.random = () => runtime.random();

  // Local time is UTC and the default locale English, so that no machine's settings reach a page.
  const { parse, UTC, prototype: date } = Date;
  Date.now = () => runtime.now();
  Date.parse = (text) =>
    parse(
      /^\d{4}(-\d\d){0,2}$|Z$|GMT|UTC|:\d\d(\.\d+)? ?[-+]\d\d:?\d\d$/.test(text)
        ? text
        : text + (/\dT\d/.test(text) ? 'Z' : ' UTC'),
    );
  const timeOf = (args: unknown[]): unknown => {
    if (args.length !== 1) return args.length === 0 ? Date.now() : Reflect.apply(UTC, undefined, args);
    return typeof args[0] === 'string' ? Date.parse(args[0]) : args[0];
  };
  for (const name of Object.getOwnPropertyNames(date)) {
    if (/^[gs]etUTC/.test(name)) define(date, name.replace('UTC', ''), Reflect.get(date, name));
  }
  define(date, 'getTimezoneOffset', () => 0);
  define(date, 'toString', date.toUTCString);
  for (const owner of [date, Number.prototype]) {
    for (const name of Object.getOwnPropertyNames(owner).filter((one) => one.startsWith('toLocale'))) {
      const original = Reflect.get(owner, name) as (locale: unknown, options: object) => string;
      define(owner, name, function (this: unknown, locale: unknown = 'en', options = {}) {
        return original.call(this, locale, { timeZone: 'UTC', ...options });
      });
    }
  }
  const repeatable = new Proxy(Date, {
    construct: (target, args, subclass) => Reflect.construct(target, [timeOf(args)], subclass),
    apply: (target) => String(new target(target.now())),
  });
  define(global, 'Date', repeatable);

  // What `x.length()` is translated to: Java's strings have a method where JavaScript's have a number.
  define(Object.prototype, '__length', function (this: { length: number | (() => unknown) }) {
    return typeof this.length === 'function' ? this.length() : this.length;
  });
  define(String.prototype, 'equals', function (this: string, other: unknown) {
    return String(this) === String(other);
  });
  define(String.prototype, 'equalsIgnoreCase', function (this: string, other: unknown) {
    return this.toLowerCase() === String(other).toLowerCase();
  });

  // Naming a class is harmless, so that a script's functions that need no Java still run.
  const names = new WeakMap<object, string>();
  const javaName = (name: string): object => {
    const use = (): never => runtime.java(name);
    const proxy = new Proxy(function () {}.bind(undefined), {
      get: (_, member) => (typeof member === 'string' ? javaName(name ? `${name}.${member}` : member) : use),
      apply: use,
      construct: use,
    });
    names.set(proxy, name);
    return proxy;
  };
  for (const root of ['java', 'javax', 'org', 'com', 'net']) define(global, root, javaName(root));
  define(global, 'Packages', javaName(''));
  define(global, 'importPackage', () => {});
  define(global, 'importClass', (type: object) => define(global, names.get(type)?.replace(/.*\./, '') ?? '', type));
}
