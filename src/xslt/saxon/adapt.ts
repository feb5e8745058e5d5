/** Rewrites what Java Saxon takes and saxon-js does not. */
import { nameOf } from '../../xml/name.js';
import type { SaxonNode } from './node.js';

export const XSLT = 'http://www.w3.org/1999/XSL/Transform';

/** Changes one element of a stylesheet in place. */
export function adapt(element: SaxonNode): void {
  const { uri, local } = element.label;
  const has = (name: string): boolean => element.attributeNamed(nameOf(name).id) !== undefined;
  // Java Saxon leaves code-point order as soon as a sort says anything about language.
  if (uri === XSLT && local === 'sort' && has('case-order') && !has('lang') && !has('collation')) {
    element.setAttribute('lang', 'en');
  }
}
