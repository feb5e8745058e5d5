import type { Context } from '../../pipeline/component.js';
import { childElements, textOf, type Element, type Parent } from '../../xml/tree.js';

/** The children of a component's declaration that have a name. */
export function declared({ config }: Pick<Context, 'config'>, name: string): Element[] {
  return config ? childElements(config, name) : [];
}

/** The `<name>value</name>` children of an element. */
export function valuesIn(parent: Parent | undefined): Map<string, string> {
  return new Map((parent ? childElements(parent) : []).map((child) => [child.name.local, textOf(child).trim()]));
}

/** A text of a declaration, with each `{module:key}` replaced by its value. */
export async function withModuleValues(written: string, { module }: Pick<Context, 'module'>): Promise<string> {
  let text = '';
  for (const [whole, name, key = ''] of written.matchAll(/\{([^{}:]+):([^{}]*)\}|[^]/g)) {
    text += name === undefined ? whole : ((await module(name, key)) ?? '');
  }
  return text;
}
