import { nameOf, NO_NAME, XML_NAMESPACE, type Name } from '../../xml/name.js';
import { NO_NAMESPACES, type Document, type Namespaces, type Node } from '../../xml/tree.js';
import { saxon, XS } from './library.js';
import type { QName } from './types.js';

export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
export const INSTRUCTION = 7;
export const COMMENT = 8;
/** A DOM fragment, as saxon-js lets only those hold text or several elements. */
export const DOCUMENT = 11;
export const NAMESPACE = 13;

type NodeType = typeof ELEMENT | typeof ATTRIBUTE | typeof TEXT | typeof INSTRUCTION | typeof COMMENT | typeof DOCUMENT;

const qnames = new Map<Name, QName>();

/** A name as saxon-js has it. It is not checked again: tag soup may hold names that XML would refuse. */
export function qnameOf(name: Name): QName {
  let qname = qnames.get(name);
  if (!qname) {
    qname = XS.QName.fromParts('', name.uri, 'x');
    qnames.set(name, Object.assign(qname, { prefix: name.prefix, local: name.local, interned: name }));
  }
  return qname;
}

export function internedName(qname: QName): Name {
  return (qname.interned ??= nameOf(qname.toString(), qname.q));
}

/** What the nodes under one root share. */
export class Tree {
  size = 0;
  root!: SaxonNode;
  /** Its rank among the trees of the session that last asked. */
  rank = 0;
  rankedBy = 0;
  /** The elements by ID, once asked for. */
  ids: Map<string, SaxonNode> | undefined = undefined;

  constructor(
    public base: string | null = null,
    /** The document that it stands for, unless a stylesheet made it. */
    readonly source: Document | undefined = undefined,
  ) {}
}

const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
const NO_ATTRIBUTES: SaxonNode[] = [];

/**
 * A node in the shape that saxon-js expects of a DOM. Unlike its own, this one knows its name and place in document
 * order, and all kinds share one class, so that V8 sees one shape.
 */
export class SaxonNode {
  tree: Tree;
  /** Its place in its tree; an attribute has its element's. */
  order: number;
  parentNode: SaxonNode | null;
  firstChild: SaxonNode | null = null;
  lastChild: SaxonNode | null = null;
  previousSibling: SaxonNode | null = null;
  nextSibling: SaxonNode | null = null;
  attributeNodes = NO_ATTRIBUTES;
  namespaces: Namespaces = NO_NAMESPACES;
  /** The node of ours that it stands for. */
  source: Node | undefined = undefined;
  /** Where saxon-js keeps a document's key indexes. */
  declare _saxonIndexes?: Record<string, unknown>;
  /** What `saxon:line-number` gives inside the compiler. */
  declare Zj?: number;

  /** Makes a node as the last child or attribute of `parent`, or as the root of `parent` if that is a tree. */
  constructor(
    readonly nodeType: NodeType,
    public label: Name,
    public nodeValue: string,
    parent: SaxonNode | Tree,
  ) {
    if (parent instanceof Tree) {
      this.tree = parent;
      this.order = parent.size++;
      this.parentNode = null;
      parent.root = this;
    } else {
      this.tree = parent.tree;
      this.order = nodeType === ATTRIBUTE ? parent.order : parent.tree.size++;
      this.parentNode = parent;
      if (nodeType !== ATTRIBUTE) parent.link(this);
      else if (parent.attributeNodes === NO_ATTRIBUTES) parent.attributeNodes = [this];
      else parent.attributeNodes.push(this);
    }
  }

  /** The attribute whose name has this `id`. */
  attributeNamed(id: number): SaxonNode | undefined {
    for (const attribute of this.attributeNodes) if (attribute.label.id === id) return attribute;
    return undefined;
  }

  /** Adds an attribute, or replaces the one of that name. */
  putAttribute(name: Name, value: string): void {
    const attribute = this.attributeNamed(name.id) ?? new SaxonNode(ATTRIBUTE, name, value, this);
    attribute.nodeValue = value;
  }

  declare(prefix: string, uri: string): void {
    if (uri !== '') this.namespaces = new Map(this.namespaces).set(prefix, uri);
  }

  /** The next node in document order that is still inside `top`. */
  nextWithin(top: SaxonNode): SaxonNode | null {
    return this.firstChild ?? this.nextAfter(top);
  }

  /** The same, passing over all that this node holds. */
  nextAfter(top: SaxonNode): SaxonNode | null {
    return this === top ? null : (this.nextSibling ?? this.parentNode?.nextAfter(top) ?? null);
  }

  get textContent(): string {
    if (this.nodeType !== ELEMENT && this.nodeType !== DOCUMENT) return this.nodeValue;
    let text = '';
    for (let node = this.firstChild; node; node = node.nextWithin(this)) {
      if (node.nodeType === TEXT) text += node.nodeValue;
    }
    return text;
  }

  toString(): string {
    return this.textContent;
  }

  // The rest is the part of the DOM that saxon-js calls.

  appendChild(child: SaxonNode): SaxonNode {
    child.parentNode = this;
    child.nextSibling = null;
    this.link(child);
    for (let node: SaxonNode | null = child; node; node = node.nextWithin(child)) {
      const order = this.tree.size++;
      for (const part of [node, ...node.attributeNodes]) Object.assign(part, { tree: this.tree, order });
    }
    return child;
  }

  /** Nothing changes a node once it is built, so it can stand for its own copy. */
  cloneNode(): SaxonNode {
    return this;
  }

  hasChildNodes(): boolean {
    return this.firstChild !== null;
  }

  getAttribute(qualified: string): string {
    return this.attributes.getNamedItem(qualified)?.nodeValue ?? '';
  }

  setAttribute(local: string, value: unknown): void {
    if (local !== 'xmlns') this.putAttribute(nameOf(local), String(value));
  }

  setAttributeNode({ label, nodeValue }: Pick<SaxonNode, 'label' | 'nodeValue'>): void {
    if (label.uri !== XMLNS_NAMESPACE) this.putAttribute(label, nodeValue);
    else this.declare(label.prefix === '' ? '' : label.local, nodeValue);
  }

  appendData(text: string): void {
    this.nodeValue += text;
  }

  get attributes(): SaxonNode[] & { getNamedItem: typeof getNamedItem } {
    return Object.assign(this.attributeNodes, { getNamedItem });
  }

  get childNodes(): SaxonNode[] {
    const children = [];
    for (let child = this.firstChild; child; child = child.nextSibling) children.push(child);
    return children;
  }

  get documentElement(): SaxonNode | undefined {
    return this.childNodes.find((child) => child.nodeType === ELEMENT);
  }

  get ownerDocument(): object {
    return owner;
  }

  get _saxonBaseUri(): string | null {
    return this.tree.base;
  }

  set _saxonBaseUri(uri: string | null) {
    if (!this.parentNode && !this.tree.source) this.tree.base = uri;
  }

  /** The namespaces in scope. */
  get ae(): Record<string, string> {
    return { xml: XML_NAMESPACE, ...Object.fromEntries(this.namespaces) };
  }

  get nc(): QName {
    return qnameOf(this.label);
  }

  private link(child: SaxonNode): void {
    child.previousSibling = this.lastChild;
    if (this.lastChild) this.lastChild.nextSibling = child;
    else this.firstChild = child;
    this.lastChild = child;
  }
}

function getNamedItem(this: readonly SaxonNode[], qualified: string): SaxonNode | undefined {
  return this.find((attribute) => attribute.label.qualified === qualified);
}

/** The DOM's many names for the same few facts. */
const synonyms: Record<string, (node: SaxonNode) => unknown> = {
  'name nodeName tagName': (node) => node.label.qualified,
  'localName target': (node) => node.label.local,
  prefix: (node) => node.label.prefix,
  namespaceURI: (node) => node.label.uri,
  'value data': (node) => node.nodeValue,
  parent: (node) => node.parentNode,
};

// saxon-js tells nodes by their descent from the base class of its own DOM.
Object.setPrototypeOf(
  SaxonNode.prototype,
  Object.getPrototypeOf(Object.getPrototypeOf(saxon.getPlatform().createDocument())),
);
for (const [names, read] of Object.entries(synonyms)) {
  for (const name of names.split(' ')) {
    Object.defineProperty(SaxonNode.prototype, name, {
      get(this: SaxonNode) {
        return read(this);
      },
    });
  }
}

/** A node without a parent. */
export function loneNode(type: NodeType, name = NO_NAME, value = ''): SaxonNode {
  return new SaxonNode(type, name, value, new Tree());
}

/** How saxon-js makes nodes in `json-to-xml()`, its XPath compiler and a few other places. */
const nodeFactory = {
  createDocumentFragment: (): SaxonNode => loneNode(DOCUMENT),
  createTextNode: (value: unknown): SaxonNode => loneNode(TEXT, NO_NAME, String(value)),
  createComment: (value: string): SaxonNode => loneNode(COMMENT, NO_NAME, value),
  createProcessingInstruction: (target: string, value: string): SaxonNode =>
    loneNode(INSTRUCTION, nameOf(target), value),
  createAttributeNS: (uri: string | null, name: string) => ({ label: nameOf(name, uri ?? '') }),
  createElement: (local: string): SaxonNode => loneNode(ELEMENT, nameOf(local)),
  createElementNS(uri: string, name: string): SaxonNode {
    const element = loneNode(ELEMENT, nameOf(name, uri));
    element.declare(element.label.prefix, uri);
    return element;
  },
};

Object.assign(SaxonNode.prototype, nodeFactory);
const owner = { nodeType: 9, ...nodeFactory };
