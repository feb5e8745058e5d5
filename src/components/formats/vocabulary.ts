import { SiteError } from '../../diagnostic/site-error.js';
import { attributeOf, locationOf, type Element } from '../../xml/tree.js';

/** The failure for an element of a component's own markup. `fault` follows the element's name. */
export function faultAt(element: Element, fault: string): SiteError {
  return new SiteError(`<${element.name.qualified}> ${fault}`, {
    location: locationOf(element),
  });
}

export function neededAttribute(element: Element, name: string): string {
  const value = attributeOf(element, name);
  if (!value) throw faultAt(element, `needs the attribute "${name}"`);
  return value;
}
