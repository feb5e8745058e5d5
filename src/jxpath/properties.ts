import { types } from 'node:util';
import { SiteError } from '../diagnostic/site-error.js';
import { capitalized } from '../format/capitalized.js';
import { numberText } from '../xpath/values.js';
import { isXmlNode, textIn } from './editable.js';

/*
 * The only way from an expression into an object. It gives out no function and nothing that `Object.prototype` holds,
 * so no expression reaches a constructor. Objects come from scripts, whose realm is not ours: `instanceof` would fail.
 */

const HIDDEN = /^(?:constructor|prototype|__.*)$/;

export type Method = (...args: readonly unknown[]) => unknown;

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return types.isMap(value);
}

/** Whether a value has properties of its own choosing. */
export function isBean(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || itemsOf(value) || isXmlNode(value)) return false;
  return !types.isDate(value) && !types.isRegExp(value) && !ArrayBuffer.isView(value);
}

/** The items of an array or a set. */
export function itemsOf(value: unknown): readonly unknown[] | undefined {
  return Array.isArray(value) ? value : types.isSet(value) ? [...value] : undefined;
}

function memberOf(bean: object, name: string): unknown {
  if (HIDDEN.test(name) || (name in Object.prototype && !Object.hasOwn(bean, name))) return undefined;
  return Reflect.get(bean, name);
}

/** A method that an object has itself or from its class. */
export function methodOf(value: unknown, name: string): Method | undefined {
  const member = isBean(value) && !isMap(value) ? memberOf(value, name) : undefined;
  return typeof member === 'function' ? (...args) => asData(Reflect.apply(member, value, args)) : undefined;
}

function asData(value: unknown): unknown {
  return typeof value === 'function' || typeof value === 'symbol' ? undefined : value;
}

/** A map's entry, or an object's property, or what its `getName()` or `isName()` gives. */
export function propertyOf(value: unknown, name: string): unknown {
  if (isMap(value)) return asData(value.get(name));
  if (!isBean(value)) return undefined;
  const member = asData(memberOf(value, name));
  if (member !== undefined || name === '') return member;
  return (methodOf(value, `get${capitalized(name)}`) ?? methodOf(value, `is${capitalized(name)}`))?.();
}

export function propertyNames(value: unknown): string[] {
  if (isMap(value)) return [...value.keys()].filter((key) => typeof key === 'string');
  return isBean(value) ? Object.keys(value) : [];
}

/** Sets a property, through `setName()` where there is one. */
export function setProperty(owner: unknown, name: string, value: unknown): void {
  if (isMap(owner)) return void owner.set(name, value);
  const setter = methodOf(owner, `set${capitalized(name)}`);
  if (setter) setter(value);
  else if (!isBean(owner) || HIDDEN.test(name) || !Reflect.set(owner, name, value)) {
    throw new SiteError(`the property "${name}" cannot be set`);
  }
}

export function removeProperty(owner: unknown, name: string): void {
  if (isMap(owner)) owner.delete(name);
  else if (isBean(owner)) Reflect.deleteProperty(owner, name);
}

/** A value as a page shows it. Nothing is the empty string, and a date is in ISO form. */
export function textOfValue(value: unknown): string {
  if (typeof value === 'number') return numberText(value);
  if (typeof value !== 'object' || value === null) return String(asData(value) ?? '');
  if (isXmlNode(value)) return textIn(value);
  if (types.isDate(value)) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  const items = itemsOf(value);
  if (items) return items.map(textOfValue).join(items.every(isXmlNode) ? '' : ',');
  return typeof value.toString === 'function' ? String(value.toString()) : '';
}
