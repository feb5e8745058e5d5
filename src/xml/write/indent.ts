import { emit, type XmlHandler } from '../events.js';
import { XML_NAMESPACE } from '../name.js';
import { attributeOf, type Child, type Element } from '../tree.js';
import { htmlTag, type HtmlTag } from './html-vocabulary.js';

/** Whether a browser would not show a line break between two children. Either is absent at an end of `parent`. */
export function hidesBreak(parent: HtmlTag, before: Child | undefined, after: Child | undefined): boolean {
  if ((before && before.kind !== 'element') || (after && after.kind !== 'element')) return false;
  if (before && htmlTag(before.name).block) return true;
  if (after && htmlTag(after.name).block) return true;
  return parent.name === 'head' && (before ?? after) !== undefined;
}

/** Sends an element with line breaks added, except in mixed content. `page` also keeps what a browser shows. */
export function emitIndented(element: Element, handler: XmlHandler, page: boolean, margin = '\n'): void {
  const { children } = element;
  const tag = htmlTag(element.name);
  if (
    children.length === 0 ||
    (page && tag.preformatted) ||
    attributeOf(element, 'space', XML_NAMESPACE) === 'preserve' ||
    children.some((child) => child.kind === 'text' && /[^ \t\r\n]/.test(child.value))
  ) {
    return emit(element, handler);
  }
  const spaced = children.some((child) => child.kind === 'text');
  const breaksAt = (index: number): boolean =>
    !spaced && (!page || hidesBreak(tag, children[index - 1], children[index]));
  const inner = `${margin}  `;
  handler.startElement(element.name, element.namespaces);
  for (const { name, value } of element.attributes) handler.attribute(name, value);
  for (const child of children) {
    if (breaksAt(child.index)) handler.text(inner);
    if (child.kind === 'element') emitIndented(child, handler, page, inner);
    else emit(child, handler);
  }
  if (breaksAt(children.length)) handler.text(margin);
  handler.endElement();
}
