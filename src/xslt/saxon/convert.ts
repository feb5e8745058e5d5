/** The hand-over of trees, in both directions. */
import type { XmlHandler } from '../../xml/events.js';
import { nameOf, NO_NAME, XML_NAMESPACE, type Name } from '../../xml/name.js';
import type { Document, Parent } from '../../xml/tree.js';
import { isWhiteSpace } from '../../xpath/strings.js';
import { ATTRIBUTE, COMMENT, DOCUMENT, ELEMENT, INSTRUCTION, SaxonNode, TEXT, Tree } from './node.js';

/** Whether `xsl:strip-space` covers the elements of a name. */
export type Strips = (name: Name) => boolean;

const XML_SPACE = nameOf('xml:space', XML_NAMESPACE);
const LEAF_TYPES = { text: TEXT, comment: COMMENT, instruction: INSTRUCTION } as const;

/** A document as saxon-js can read it. */
export function toSaxon(document: Document, strips?: Strips): SaxonNode {
  const root = new SaxonNode(DOCUMENT, NO_NAME, '', new Tree(document.info.uri || null, document));
  root.source = document;
  addChildren(document, root, strips, false);
  return root;
}

function addChildren(from: Parent, to: SaxonNode, strips: Strips | undefined, preserved: boolean): void {
  const space = strips && to.attributeNamed(XML_SPACE.id);
  const preserve = space ? space.nodeValue === 'preserve' : preserved;
  const strip = strips !== undefined && !preserve && from.kind === 'element' && strips(from.name);
  for (const child of from.children) {
    if (child.kind === 'element') {
      const element = new SaxonNode(ELEMENT, child.name, '', to);
      element.source = child;
      element.namespaces = child.namespaces;
      for (const attribute of child.attributes) {
        new SaxonNode(ATTRIBUTE, attribute.name, attribute.value, element).source = attribute;
      }
      addChildren(child, element, strips, preserve);
    } else if (!strip || child.kind !== 'text' || !isWhiteSpace(child.value)) {
      new SaxonNode(LEAF_TYPES[child.kind], child.name, child.value, to).source = child;
    }
  }
}

/** Sends a node, with all that it holds, to a handler. A document sends its children. */
export function emitSaxon(node: SaxonNode, out: XmlHandler): void {
  switch (node.nodeType) {
    case TEXT:
      return out.text(node.nodeValue);
    case ELEMENT:
      out.startElement(node.label, node.namespaces);
      for (const { label, nodeValue } of node.attributeNodes) out.attribute(label, nodeValue);
      for (let child = node.firstChild; child; child = child.nextSibling) emitSaxon(child, out);
      return out.endElement();
    case DOCUMENT:
      for (let child = node.firstChild; child; child = child.nextSibling) emitSaxon(child, out);
      return;
    case ATTRIBUTE:
      return out.attribute(node.label, node.nodeValue);
    case COMMENT:
      return out.comment(node.nodeValue);
    case INSTRUCTION:
      return out.instruction(node.label.local, node.nodeValue);
  }
}
