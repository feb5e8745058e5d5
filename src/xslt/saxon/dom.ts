import { textOf, type Child, type Document, type Element, type Parent } from '../../xml/tree.js';
import { ATTRIBUTE, COMMENT, DOCUMENT, ELEMENT, FRAGMENT, INSTRUCTION, saxon, TEXT, type DomNode } from './api.js';

// Read-only DOM views of our trees. Each part is made when it is first asked for.

const XMLNS = 'http://www.w3.org/2000/xmlns/';

class AttributeView {
  readonly nodeType = ATTRIBUTE;

  constructor(
    readonly name: string,
    readonly prefix: string | null,
    readonly localName: string,
    readonly namespaceURI: string | null,
    readonly value: string,
  ) {}
}

class AttributeList extends Array<AttributeView> {
  item(index: number): AttributeView | null {
    return this[index] ?? null;
  }

  getNamedItem(name: string): AttributeView | null {
    for (let i = 0; i < this.length; i++) if (this[i]!.name === name) return this[i]!;
    return null;
  }

  getNamedItemNS(uri: string | null, local: string): AttributeView | null {
    return this.find((one) => one.localName === local && one.namespaceURI === (uri || null)) ?? null;
  }
}

const NO_ATTRIBUTES = new AttributeList();
const NO_CHILDREN: View[] = [];
const TYPES = { document: DOCUMENT, element: ELEMENT, text: TEXT, comment: COMMENT, instruction: INSTRUCTION };

/** One class for every kind of node, so that saxon-js's loops meet one shape. */
export class View implements DomNode {
  readonly nodeType: number;
  readonly localName: string | null;
  readonly prefix: string | null;
  readonly namespaceURI: string | null;
  readonly ownerDocument: View | null;
  previousSibling: View | null = null;
  nextSibling: View | null = null;
  private childViews: View[] | undefined = undefined;
  private attributeViews: AttributeList | undefined = undefined;

  constructor(
    readonly node: Document | Child,
    readonly parentNode: View | null = null,
  ) {
    const name = node.kind === 'element' ? node.name : undefined;
    // A DOM document cannot hold text.
    const loose = node.kind === 'document' && node.children.some(({ kind }) => kind === 'text');
    this.nodeType = loose ? FRAGMENT : TYPES[node.kind];
    this.localName = name?.local ?? null;
    this.prefix = name?.prefix || null;
    this.namespaceURI = name?.uri || null;
    this.ownerDocument = parentNode && (parentNode.ownerDocument ?? parentNode);
  }

  get childNodes(): View[] {
    return (this.childViews ??= 'children' in this.node ? this.viewsOf(this.node) : NO_CHILDREN);
  }

  get firstChild(): View | null {
    const children = this.childNodes;
    return children.length > 0 ? children[0]! : null;
  }

  get lastChild(): View | null {
    return this.childNodes.at(-1) ?? null;
  }

  get documentElement(): View | null {
    return this.childNodes.find((child) => child.nodeType === ELEMENT) ?? null;
  }

  get attributes(): AttributeList | null {
    return this.attributeViews ?? (this.node.kind === 'element' ? (this.attributeViews = listOf(this.node)) : null);
  }

  get nodeName(): string {
    return this.node.name.qualified || `#${this.node.kind}`;
  }

  get tagName(): string {
    return this.node.name.qualified;
  }

  get target(): string {
    return this.node.name.local;
  }

  get data(): string | undefined {
    return 'value' in this.node ? this.node.value : undefined;
  }

  get nodeValue(): string | null {
    return this.data ?? null;
  }

  get textContent(): string {
    return textOf(this.node);
  }

  hasChildNodes(): boolean {
    return this.childNodes.length > 0;
  }

  hasAttribute(name: string): boolean {
    return !!this.attributes?.getNamedItem(name);
  }

  getAttribute(name: string): string | null {
    return this.attributes?.getNamedItem(name)?.value ?? null;
  }

  hasAttributeNS(uri: string | null, local: string): boolean {
    return !!this.attributes?.getNamedItemNS(uri, local);
  }

  getAttributeNS(uri: string | null, local: string): string | null {
    return this.attributes?.getNamedItemNS(uri, local)?.value ?? null;
  }

  /** The view of a node of this document. */
  find(node: Document | Child): View {
    return node.parent ? this.find(node.parent).childNodes[node.index]! : this;
  }

  /** Drops what saxon-js has noted on a document, such as its rank and its keys, which all belong to one run. */
  withoutNotes(): this {
    const blank = new View(this.node);
    for (const key of Object.keys(this)) if (!Object.hasOwn(blank, key)) Reflect.deleteProperty(this, key);
    return this;
  }

  /** Lets go of all that a document leads to. It cannot be used afterwards. */
  empty(): void {
    for (const [key, value] of Object.entries(this)) if (typeof value === 'object') Reflect.set(this, key, null);
  }

  private viewsOf(parent: Parent): View[] {
    let previous: View | null = null;
    return parent.children.map((child) => {
      const view = new View(child, this);
      if (previous) previous.nextSibling = view;
      view.previousSibling = previous;
      return (previous = view);
    });
  }
}

function listOf({ attributes, namespaces, parent }: Element): AttributeList {
  const outer = parent.kind === 'element' ? parent.namespaces : undefined;
  if (namespaces === outer && attributes.length === 0) return NO_ATTRIBUTES;
  const list = new AttributeList();
  for (const { name, value } of attributes) {
    list.push(new AttributeView(name.qualified, name.prefix || null, name.local, name.uri || null, value));
  }
  if (namespaces === outer) return list;
  for (const [prefix, uri] of namespaces) {
    if (prefix && outer?.get(prefix) !== uri)
      list.push(new AttributeView(`xmlns:${prefix}`, 'xmlns', prefix, XMLNS, uri));
  }
  const unprefixed = namespaces.get('');
  if (unprefixed !== outer?.get('')) list.push(new AttributeView('xmlns', null, 'xmlns', XMLNS, unprefixed ?? ''));
  return list;
}

// saxon-js takes an object for a node only if it inherits from the `Node` of the DOM that its own results are made of.
const sample = saxon.XPath.evaluate('parse-xml("<a/>")') as DomNode;
let nodePrototype = Object.getPrototypeOf(sample) as object;
while (!Object.prototype.isPrototypeOf.call(nodePrototype, sample.firstChild!)) {
  nodePrototype = Object.getPrototypeOf(nodePrototype) as object;
}
Object.setPrototypeOf(View.prototype, nodePrototype);
