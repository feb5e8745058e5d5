import type { Context } from '../../pipeline/component.js';
import type { Element } from '../../xml/tree.js';
import { sessionOf } from './state.js';

/** The value of `{name:key}`, which for an attribute is the object itself and not its text. */
export async function moduleObject(context: Context, name: string, key: string, config?: Element): Promise<unknown> {
  if (name === 'request-attr') return context.request.attributes().get(key);
  if (name === 'session-attr') return sessionOf(context.request)?.get(key);
  return context.module(name, key, config);
}
