import { buildTree, type TreeBuilder } from '../../xml/builder.js';
import { attributeOf, childElements, textOf, type Document, type Element } from '../../xml/tree.js';
import { Action } from '../widgets/actions.js';
import { CalculatedField, Field, MultiValueField } from '../widgets/field.js';
import { Repeater, Row } from '../widgets/repeater.js';
import type { Widget } from '../widgets/widget.js';

function write(widget: Widget, out: TreeBuilder): void {
  const attributes = widget instanceof Row ? { position: widget.id } : {};
  out.element(widget instanceof Row ? 'item' : widget.id || 'unknown', attributes, () => {
    if (!(widget instanceof Field)) {
      return widget.children.forEach((child) => child instanceof Action || write(child, out));
    }
    const texts = [widget.value ?? []].flat().map((value) => widget.definition.datatype.convertor.format(value));
    if (widget instanceof MultiValueField) texts.forEach((text, position) => out.element('item', { position }, text));
    else out.text(texts.join(''));
  });
}

/** A form's values without a binding: an element for each widget, and an `item` for each row or value. */
export function plainXmlOf(form: Widget): Document {
  return buildTree('', (out) => write(form, out));
}

export function loadPlainXml(widget: Widget, element: Element): void {
  if (widget instanceof CalculatedField) return;
  const read = (node: Element): unknown => {
    const text = textOf(node).trim();
    return text && (widget.definition.datatype.convertor.parse(text) ?? text);
  };
  if (widget instanceof MultiValueField) widget.value = childElements(element).map(read);
  else if (widget instanceof Field) widget.value = read(element);
  else {
    childElements(element).forEach((child, at) => {
      const position = attributeOf(child, 'position') ?? at;
      const part = widget instanceof Repeater ? (widget.getChild(position) ?? widget.addRow()) : undefined;
      loadPlainXml(part ?? widget.find(child.name.local, child), child);
    });
  }
}
