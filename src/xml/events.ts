import type { Name } from './name.js';
import type { Namespaces, Node } from './tree.js';

/** The push (SAX) view of a tree. An element's attributes come after its start and before its content. */
export interface XmlHandler {
  /** `namespaces` are bindings that the element has beyond those that its own and its attributes' names need. */
  startElement(name: Name, namespaces?: Namespaces, line?: number, column?: number): void;
  attribute(name: Name, value: string): void;
  endElement(): void;
  text(value: string): void;
  comment(value: string): void;
  instruction(target: string, value: string): void;
}

/** Sends a node, with all that it holds, to a handler. A document sends its children. */
export function emit(node: Node, handler: XmlHandler): void {
  switch (node.kind) {
    case 'document':
      for (const child of node.children) emit(child, handler);
      return;
    case 'element':
      handler.startElement(node.name, node.namespaces, node.line, node.column);
      for (let i = 0; i < node.attributes.length; i++) emit(node.attributes[i]!, handler);
      for (let i = 0; i < node.children.length; i++) emit(node.children[i]!, handler);
      return handler.endElement();
    case 'attribute':
      return handler.attribute(node.name, node.value);
    case 'text':
      return handler.text(node.value);
    case 'comment':
      return handler.comment(node.value);
    case 'instruction':
      return handler.instruction(node.name.local, node.value);
    case 'namespace':
      return;
  }
}
