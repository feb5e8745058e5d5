import { located, SiteError } from '../../diagnostic/site-error.js';
import { attributeOf, locationOf, type Element } from '../../xml/tree.js';

/** The failure for an element of a component's own markup. `fault` follows the element's name. */
export function faultAt(element: Element, fault: string): SiteError {
  return new SiteError(`<${element.name.qualified}> ${fault}`, { location: locationOf(element) });
}

export function neededAttribute(element: Element, name: string): string {
  const value = attributeOf(element, name);
  if (!value) throw faultAt(element, `needs the attribute "${name}"`);
  return value;
}

/** The same failure, placed at an element. One that a stylesheet made has no line, and leaves the place open. */
export function placedAt(error: unknown, element: Element): unknown {
  return element.line > 0 ? located(error, locationOf(element)) : error;
}
