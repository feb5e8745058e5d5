import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { parseFlag } from '../pipeline/params.js';
import { attributeOf, childElements, locationOf, type Element } from '../xml/tree.js';
import { SITEMAP_NAMESPACE } from './nodes.js';
import { parseTemplate, type Template } from './template.js';

/** The sitemap's own elements inside `parent`, or those with one name. Elements of other namespaces are notes. */
export function children(parent: Element, name?: string): Element[] {
  return childElements(parent, name, SITEMAP_NAMESPACE);
}

export function required(element: Element, name: string): string {
  const value = attributeOf(element, name);
  if (value !== undefined) return value;
  const written = element.attributes.map((attribute) => attribute.name.local).find((one) => didYouMean(one, [name]));
  throw new SiteError(`<${element.name.qualified}> needs the attribute "${name}"`, {
    location: locationOf(element),
    hint: written && `it has "${written}"`,
  });
}

export function template(element: Element, name: string): Template | undefined {
  const value = attributeOf(element, name);
  return value === undefined ? undefined : parseTemplate(value, locationOf(element));
}

export function requiredTemplate(element: Element, name: string): Template {
  return parseTemplate(required(element, name), locationOf(element), name === 'pattern');
}

export function flagOf(element: Element, name: string): boolean | undefined {
  const value = attributeOf(element, name);
  const flag = value === undefined ? undefined : parseFlag(value);
  if (value && flag === undefined) throw badValue(element, name, ['true', 'false']);
  return flag;
}

export function choiceOf<const T extends string>(element: Element, name: string, choices: readonly T[]): T | undefined {
  const value = attributeOf(element, name);
  const choice = choices.find((one) => one === value);
  if (value !== undefined && choice === undefined) throw badValue(element, name, choices);
  return choice;
}

export function labelsOf(element: Element): string[] {
  return attributeOf(element, 'label')?.match(/[^\s,]+/g) ?? [];
}

export function misplaced(element: Element, allowed: Iterable<string>): SiteError {
  const { name, parent } = element;
  const message = `<${name.qualified}> cannot stand in <${parent.name.qualified}>${didYouMean(name.local, allowed)}`;
  return new SiteError(message, { location: locationOf(element) });
}

function badValue(element: Element, name: string, choices: readonly string[]): SiteError {
  const message = `${name} is "${attributeOf(element, name)}", but must be one of ${choices.join(', ')}`;
  return new SiteError(message, { location: locationOf(element) });
}
