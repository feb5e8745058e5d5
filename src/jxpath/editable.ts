import { SiteError } from '../diagnostic/site-error.js';
import { buildTree, type TreeBuilder } from '../xml/builder.js';
import { NO_NAME, type Name } from '../xml/name.js';
import { NO_NAMESPACES, type Doctype, type Document, type Namespaces, type Node } from '../xml/tree.js';

/** A node of either kind of tree. */
export type XmlNode = Node | EditableNode;

/** A node of a tree that can be changed, as form bindings and scripts need. It keeps all that it was copied from. */
export class EditableNode {
  parent: EditableNode | undefined = undefined;
  readonly children: EditableNode[] = [];
  readonly attributes: EditableNode[] = [];
  namespaces: Namespaces = NO_NAMESPACES;
  doctype: Doctype | undefined = undefined;

  constructor(
    readonly kind: Node['kind'],
    readonly name: Name = NO_NAME,
    /** The text of a node that is neither an element nor a document. */
    public value = '',
  ) {}

  /** Moves `node` here: before the child `before`, or to the end. */
  insert(node: EditableNode, before?: EditableNode): EditableNode {
    if (this.isWithin(node)) throw new SiteError('a node cannot be put inside itself');
    node.remove();
    const list = node.kind === 'attribute' ? this.attributes : this.children;
    list.splice(before?.parent === this ? list.indexOf(before) : list.length, 0, node);
    node.parent = this;
    return node;
  }

  remove(): void {
    const list = this.kind === 'attribute' ? this.parent?.attributes : this.parent?.children;
    list?.splice(list.indexOf(this), 1);
    this.parent = undefined;
  }

  /** Sets an attribute, or removes it for `undefined`. */
  setAttribute(name: Name, value: string | undefined): void {
    const found = this.attributes.find((attribute) => attribute.name.id === name.id);
    if (value === undefined) found?.remove();
    else if (found) found.value = value;
    else this.insert(new EditableNode('attribute', name, value));
  }

  /** Replaces the content with text. Comments and instructions stay, and nothing changes if the text is the same. */
  setText(text: string): void {
    if (this.kind !== 'element' && this.kind !== 'document') this.value = text;
    if (textIn(this) === text) return;
    const content = this.children.filter(({ kind }) => kind === 'text' || kind === 'element');
    if (text !== '') this.insert(new EditableNode('text', NO_NAME, text), content[0]);
    for (const child of content) child.remove();
  }

  private isWithin(node: EditableNode): boolean {
    return this === node || (this.parent?.isWithin(node) ?? false);
  }
}

export function isXmlNode(value: unknown): value is XmlNode {
  if (value instanceof EditableNode) return true;
  return typeof value === 'object' && value !== null && 'order' in value && (value as Node).root?.kind === 'document';
}

export function childrenOf(node: XmlNode): readonly XmlNode[] {
  return 'children' in node ? node.children : [];
}

export function attributesOf(node: XmlNode): readonly XmlNode[] {
  return 'attributes' in node ? node.attributes : [];
}

/** A node's string value, as XPath defines it. */
export function textIn(node: XmlNode): string {
  if (node.kind !== 'element' && node.kind !== 'document') return node.value;
  return childrenOf(node)
    .map((child) => (child.kind === 'text' || child.kind === 'element' ? textIn(child) : ''))
    .join('');
}

/** A deep copy with no parent. */
export function editableCopy(node: XmlNode): EditableNode {
  const copy = new EditableNode(node.kind, node.name, 'value' in node ? node.value : '');
  if (node.kind === 'element') copy.namespaces = node.namespaces;
  if (node.kind === 'document') copy.doctype = 'info' in node ? node.info.doctype : node.doctype;
  for (const part of [...attributesOf(node), ...childrenOf(node)]) copy.insert(editableCopy(part));
  return copy;
}

/** Adds a node of either kind to a tree; of a document, its children. */
export function copyInto(out: TreeBuilder, node: XmlNode): void {
  if (!(node instanceof EditableNode)) return out.copy(node);
  if (node.kind === 'text') return out.text(node.value);
  if (node.kind === 'attribute') return out.attribute(node.name, node.value);
  if (node.kind === 'comment') return out.comment(node.value);
  if (node.kind === 'instruction') return out.instruction(node.name.local, node.value);
  if (node.kind === 'element') out.startElement(node.name, node.namespaces);
  for (const part of [...node.attributes, ...node.children]) copyInto(out, part);
  if (node.kind === 'element') out.endElement();
}

/** The immutable tree with the content of a node. */
export function treeOf(node: XmlNode, uri = ''): Document {
  if (!(node instanceof EditableNode) && node.kind === 'document') return node;
  return buildTree(uri, (out) => {
    if (node instanceof EditableNode) out.doctype(node.doctype);
    copyInto(out, node);
  });
}
