import { TreeBuilder } from '../../xml/builder.js';
import { nameOf } from '../../xml/name.js';
import { RAW_END, RAW_START, type Document } from '../../xml/tree.js';
import { COMMENT, DOCUMENT, ELEMENT, FRAGMENT, INSTRUCTION, type DomNode } from './api.js';

/** What characters are written as, from `xsl:character-map`. */
export type CharacterMap = ReadonlyMap<string, string>;

/** The tree that holds a copy of some DOM nodes. */
export function treeOf(nodes: readonly DomNode[], uri: string, characters?: CharacterMap): Document {
  const out = new TreeBuilder(uri);
  for (const node of nodes) copy(node, out, characters?.size ? characters : undefined);
  return out.finish();
}

export function childrenOf(parent: DomNode | null): DomNode[] {
  const children = [];
  for (let child = parent?.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** Adds the elements of one name inside a node to `found`, in document order. */
export function elementsIn(parent: DomNode, uri: string | null, local: string, found: DomNode[]): DomNode[] {
  for (let child = parent.firstChild; child; child = child.nextSibling) {
    if (child.nodeType !== ELEMENT) continue;
    if (child.localName === local && (child.namespaceURI || null) === uri) found.push(child);
    elementsIn(child, uri, local, found);
  }
  return found;
}

export function rootOf(node: DomNode): DomNode {
  return node.parentNode ? rootOf(node.parentNode) : node;
}

export function attributeIn(node: DomNode, name: string): string | undefined {
  return Array.from(node.attributes ?? []).find((attribute) => attribute.name === name)?.value;
}

function copy(node: DomNode, out: TreeBuilder, characters?: CharacterMap): void {
  const type = node.nodeType;
  if (type === ELEMENT || type === DOCUMENT || type === FRAGMENT) {
    if (type === ELEMENT) startElement(node, out);
    for (let child = node.firstChild; child; child = child.nextSibling) copy(child, out, characters);
    if (type === ELEMENT) out.endElement();
  } else if (type === COMMENT) out.comment(node.data!);
  else if (type === INSTRUCTION) out.instruction(node.target!, node.data!);
  else if (characters) copyMapped(node.data!, out, characters);
  else out.text(node.data!);
}

function startElement(element: DomNode, out: TreeBuilder): void {
  const attributes = element.attributes!;
  out.startElement(nameOf(element.nodeName, element.namespaceURI ?? ''));
  for (let i = 0; i < attributes.length; i++) {
    const { name, value } = attributes[i]!;
    if (isDeclaration(name)) out.namespace(name.slice(6), value);
  }
  for (let i = 0; i < attributes.length; i++) {
    const { name, namespaceURI, value } = attributes[i]!;
    if (!isDeclaration(name)) out.attribute(nameOf(name, namespaceURI ?? ''), value);
  }
}

function isDeclaration(name: string): boolean {
  return name === 'xmlns' || name.startsWith('xmlns:');
}

function copyMapped(text: string, out: TreeBuilder, characters: CharacterMap): void {
  for (const character of text) {
    const mapped = characters.get(character);
    if (mapped !== undefined) out.instruction(RAW_START, '');
    out.text(mapped ?? character);
    if (mapped !== undefined) out.instruction(RAW_END, '');
  }
}
