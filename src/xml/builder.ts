import { checkedText, checkMemory } from '../diagnostic/runaway.js';
import { emit, type XmlHandler } from './events.js';
import { nameOf, NO_NAME, XML_NAMESPACE, type Name } from './name.js';
import { DocumentNode, ElementNode, LeafNode, listOf, NO_ENTRIES } from './nodes.js';
import { NO_NAMESPACES } from './tree.js';
import type { Attribute, Child, Doctype, Document, Element, Namespaces, Node } from './tree.js';

/** Nodes between looks at the memory. */
const STRIDE = 20_000;

const XML_ID = nameOf('xml:id', XML_NAMESPACE);
/** Up to this many attributes are searched one by one, which needs no map. */
const FEW_ATTRIBUTES = 32;

/**
 * Builds a tree from events. It joins adjacent text and declares the namespaces that names need, so every tree
 * serializes to well-formed XML. As in Xalan, a repeated attribute replaces the first and a late one is dropped.
 */
export class TreeBuilder implements XmlHandler {
  private readonly document: DocumentNode;
  private current: DocumentNode | ElementNode;
  private scope = NO_NAMESPACES;
  private order = 1;
  private nextLook = STRIDE;
  private pendingText = '';
  /** The attributes and children of every open element, end to end, so that each list gets an array of its size. */
  private readonly nodes: (Attribute | Child)[] = [];
  private top = 0;
  /** Where the open element's attributes end and its children start. */
  private start = 0;
  private attributeCount = 0;
  /** The attributes, by name, of the last element that had many. */
  private crowded?: { element: Element; indexes: Map<number, number> };
  private readonly starts: number[] = [];
  private ids?: Map<string, Element>;
  private origins?: Map<Element, string>;

  /** Without `keepsLines`, copied elements lose their position, which would be taken for one in `uri`. */
  constructor(
    uri = '',
    private readonly keepsLines = true,
  ) {
    this.current = this.document = new DocumentNode(uri);
  }

  startElement(name: Name, namespaces: Namespaces = NO_NAMESPACES, line = 0, column = 0): void {
    if (this.pendingText !== '') this.flushText();
    if (namespaces !== this.scope && namespaces.size > 0) this.scope = mergedNamespaces(this.scope, namespaces);
    if (name.uri !== '' || this.scope.size > 0) this.bind(name.prefix, name.uri);
    const index = this.top - this.start;
    if (this.order > this.nextLook) this.look();
    if (!this.keepsLines) line = 0;
    const element = new ElementNode(name, this.document, this.order++, index, this.current, this.scope, line, column);
    this.nodes[this.top++] = element;
    this.starts.push(this.start);
    this.start = this.top;
    this.attributeCount = 0;
    this.current = element;
  }

  attribute(given: Name, value: string): void {
    const parent = this.startTag();
    if (!parent) return;
    const name = given.uri === '' ? given : this.declared(given, parent);
    const first = this.top - this.attributeCount;
    const index = this.attributeIndex(name, first, parent);
    if (index === this.attributeCount) {
      this.attributeCount++;
      this.order++;
      this.start = ++this.top;
    }
    const order = parent.order + 1 + index;
    this.nodes[first + index] = new LeafNode('attribute', name, this.document, order, index, parent, value);
    if (name === XML_ID) this.identify(value.trim());
  }

  /** Declares a namespace on the element just started, unless that would change the element's own name. */
  namespace(prefix: string, uri: string): void {
    const element = this.startTag();
    if (!element || element.name.prefix === prefix) return;
    this.bind(prefix, uri);
    element.namespaces = this.scope;
  }

  endElement(): void {
    if (this.pendingText !== '') this.flushText();
    const element = this.current;
    if (element.kind !== 'element') throw new Error('an element was ended that was never started');
    const outer = this.starts.pop() ?? 0;
    const first = outer + element.index + 1;
    if (this.start > first) element.attributes = this.list(first, this.start) as Attribute[];
    if (this.top > this.start) element.children = this.list(this.start, this.top) as Child[];
    this.top = first;
    this.start = outer;
    const parent = element.parent as DocumentNode | ElementNode;
    this.current = parent;
    this.scope = parent.kind === 'element' ? parent.namespaces : NO_NAMESPACES;
  }

  text(value: string): void {
    this.pendingText = checkedText(this.pendingText + value);
  }

  comment(value: string): void {
    if (this.pendingText !== '') this.flushText();
    this.leaf('comment', NO_NAME, value);
  }

  instruction(target: string, value: string): void {
    if (this.pendingText !== '') this.flushText();
    this.leaf('instruction', nameOf(target), value);
  }

  /** Adds a copy of a node; of a document, its children. */
  copy(node: Node): void {
    if (node.kind === 'namespace') this.namespace(node.name.local, node.value);
    else if (node.kind === 'element') this.copyElement(node);
    else emit(node, this);
  }

  /** Adds a whole element. Attributes are in no namespace, and those that are `undefined` are left out. */
  element(
    name: Name | string,
    attributes: Readonly<Record<string, string | number | boolean | undefined>> = {},
    content?: string | (() => void),
  ): void {
    this.startElement(typeof name === 'string' ? nameOf(name) : name);
    for (const [key, value] of Object.entries(attributes)) {
      if (value !== undefined) this.attribute(nameOf(key), String(value));
    }
    if (typeof content === 'string') this.text(content);
    else content?.();
    this.endElement();
  }

  /** Makes `id` the ID of the open element. The first element with an ID keeps it. */
  identify(id: string): void {
    this.document.info.ids = this.ids ??= new Map();
    if (this.current.kind === 'element' && !this.ids.has(id)) this.ids.set(id, this.current);
  }

  /** Notes that the open element comes from another source. */
  origin(uri: string): void {
    this.document.info.origins = this.origins ??= new Map();
    if (this.current.kind === 'element') this.origins.set(this.current, uri);
  }

  doctype(doctype: Doctype | undefined, unparsedEntities: ReadonlyMap<string, string> = NO_ENTRIES): void {
    this.document.info.doctype = doctype;
    this.document.info.unparsedEntities = unparsedEntities;
  }

  /** The number of open elements. */
  get depth(): number {
    return this.starts.length;
  }

  /** The text so far, if nothing else has been added. The builder is then empty again. */
  takeText(): string | undefined {
    if (this.order > 1) return undefined;
    const text = this.pendingText;
    this.pendingText = '';
    return text;
  }

  finish(): Document {
    if (this.pendingText !== '') this.flushText();
    if (this.current.kind === 'element') throw new Error(`<${this.current.name.qualified}> was never ended`);
    this.document.children = this.nodes.slice(0, this.top) as Child[];
    this.document.info.size = this.order;
    return this.document;
  }

  /** Most lists are so short that calling `slice` would be most of their cost. */
  private list(start: number, end: number): (Attribute | Child)[] {
    const { nodes } = this;
    if (end - start === 1) return listOf(nodes[start]!);
    return end - start === 2 ? listOf(nodes[start]!, nodes[start + 1]!) : nodes.slice(start, end);
  }

  private copyElement(element: Element): void {
    const { attributes, children } = element;
    this.startElement(element.name, element.namespaces, element.line, element.column);
    for (let i = 0; i < attributes.length; i++) this.attribute(attributes[i]!.name, attributes[i]!.value);
    // The texts of a tree are whole, so they need not wait to be joined.
    for (let i = 0; i < children.length; i++) {
      const child = children[i]!;
      if (child.kind === 'element') this.copyElement(child);
      else this.leaf(child.kind, child.name, child.value);
    }
    this.endElement();
  }

  /** The open element, while it has no content. */
  private startTag(): ElementNode | undefined {
    return this.current.kind === 'element' && this.top === this.start && this.pendingText === ''
      ? this.current
      : undefined;
  }

  /** Where an attribute of this name stands in the start tag, or will. */
  private attributeIndex({ id }: Name, first: number, element: Element): number {
    const count = this.attributeCount;
    if (count < FEW_ATTRIBUTES) {
      let index = 0;
      while (index < count && this.nodes[first + index]!.name.id !== id) index++;
      return index;
    }
    if (this.crowded?.element !== element) this.crowded = { element, indexes: new Map() };
    const { indexes } = this.crowded;
    while (indexes.size < count) indexes.set(this.nodes[first + indexes.size]!.name.id, indexes.size);
    return indexes.get(id) ?? count;
  }

  private flushText(): void {
    this.leaf('text', NO_NAME, this.pendingText);
    this.pendingText = '';
  }

  private leaf(kind: 'text' | 'comment' | 'instruction', name: Name, value: string): void {
    const index = this.top - this.start;
    if (this.order > this.nextLook) this.look();
    this.nodes[this.top++] = new LeafNode(kind, name, this.document, this.order++, index, this.current, value);
  }

  private look(): void {
    this.nextLook = this.order + STRIDE;
    checkMemory();
  }

  private bind(prefix: string, uri: string): void {
    if ((this.scope.get(prefix) ?? '') === uri || prefix === 'xml') return;
    const scope = new Map(this.scope);
    if (uri === '') scope.delete(prefix);
    else scope.set(prefix, uri);
    this.scope = scope;
  }

  /** An attribute's name, with a prefix that is bound to its namespace on `element`. */
  private declared(name: Name, element: ElementNode): Name {
    if (name.uri === XML_NAMESPACE) return name.prefix === 'xml' ? name : nameOf(`xml:${name.local}`, name.uri);
    const usable = (prefix: string): boolean => prefix !== '' && (this.scope.get(prefix) ?? name.uri) === name.uri;
    let prefix = usable(name.prefix) ? name.prefix : ([...this.scope.keys()].find(usable) ?? '');
    for (let n = 0; !usable(prefix); n++) prefix = `ns${n}`;
    this.bind(prefix, name.uri);
    element.namespaces = this.scope;
    return prefix === name.prefix ? name : nameOf(`${prefix}:${name.local}`, name.uri);
  }
}

const merges = new WeakMap<Namespaces, WeakMap<Namespaces, Namespaces>>();

/** `inner` laid over `outer`. Copying a tree asks for the same pair at every element, so results are kept. */
function mergedNamespaces(outer: Namespaces, inner: Namespaces): Namespaces {
  if (outer.size === 0) return inner;
  let results = merges.get(outer);
  if (!results) merges.set(outer, (results = new WeakMap()));
  let result = results.get(inner);
  if (!result) {
    result = [...inner].every(([prefix, uri]) => outer.get(prefix) === uri) ? outer : new Map([...outer, ...inner]);
    results.set(inner, result);
  }
  return result;
}

/** The tree that `build` writes. */
export function buildTree(uri: string, build: (out: TreeBuilder) => void): Document {
  const out = new TreeBuilder(uri);
  build(out);
  return out.finish();
}
