import { mergedNamespaces } from '../../xml/builder.js';
import { nameOf, NO_NAME, type Name } from '../../xml/name.js';
import { NO_NAMESPACES, RAW_END, RAW_START, type Namespaces } from '../../xml/tree.js';
import { DomUtils, Instructions, saxon, XError } from './library.js';
import {
  ATTRIBUTE,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  INSTRUCTION,
  internedName,
  loneNode,
  NAMESPACE,
  SaxonNode,
  TEXT,
  Tree,
} from './node.js';
import type { Item, NamespaceItem, QName, Receiver, Sef } from './types.js';

const NamespaceNode = DomUtils.va.namespace(loneNode(ELEMENT)).next()?.constructor as new (
  prefix: string,
  uri: string,
) => NamespaceItem;

/** Builds the nodes that instructions write (XSLT 2.0, 5.7.1) and hands each one without a parent to a receiver. */
export class Outputter {
  /** The base URI for the next node without a parent. */
  cb: string | null = null;
  /** The node that a copy is made of, which saxon-js sets. */
  Bc: SaxonNode | null = null;
  private open: SaxonNode | null = null;
  /** Documents started inside the open node, which add only their children. */
  private innerDocuments = 0;
  private afterAtomic = false;

  /** `final` is for a result that leaves the stylesheet: only there does `disable-output-escaping` count. */
  constructor(
    private readonly receiver: Receiver,
    private readonly final = false,
  ) {}

  /** Whether the next node will have no parent. */
  get atTop(): boolean {
    return this.open === null;
  }

  startDoc(): void {
    if (this.open) this.innerDocuments++;
    else this.open = this.add(DOCUMENT, NO_NAME, '');
    this.afterAtomic = false;
  }

  endDoc(): void {
    if (this.innerDocuments > 0) this.innerDocuments--;
    else this.endElement();
    this.afterAtomic = false;
  }

  startElement(name: QName): void {
    this.start(internedName(name));
  }

  /** Starts an element that has `namespaces` besides those of its parent. */
  start(name: Name, namespaces = NO_NAMESPACES): void {
    let scope = this.open?.namespaces ?? NO_NAMESPACES;
    if (namespaces !== scope && namespaces.size > 0) scope = mergedNamespaces(scope, namespaces);
    this.open = this.add(ELEMENT, name, '');
    this.open.namespaces = bound(scope, name.prefix, name.uri);
  }

  attribute(name: QName, value: string): void {
    this.putAttribute(internedName(name), value);
  }

  putAttribute(name: Name, value: string, at?: Sef): void {
    if (!this.open) return this.leaf(ATTRIBUTE, name, value);
    const element = this.startTag(this.open, name, at);
    element.putAttribute(name.uri === '' ? name : declared(name, element), value);
  }

  namespace(prefix: string, uri: string): void {
    if (!this.open) return this.receiver.append(new NamespaceNode(prefix, uri), {});
    const element = this.startTag(this.open);
    const { label } = element;
    if (label.uri === '' && prefix === '') return;
    element.namespaces = bound(element.namespaces, prefix, uri);
    if (label.prefix === prefix && label.uri !== uri) element.label = declared(label, element);
  }

  endElement(): void {
    const node = this.open as SaxonNode;
    this.open = node.parentNode;
    this.afterAtomic = false;
    if (!this.open) this.receiver.append(node, {});
  }

  text(value: string, properties?: { readonly DISABLE_ESCAPING?: boolean }): void {
    this.afterAtomic = false;
    if (!this.open) return this.leaf(TEXT, NO_NAME, value);
    if (value === '') return;
    if (this.final && properties?.DISABLE_ESCAPING) {
      this.pi(RAW_START, '');
      this.text(value);
      return this.pi(RAW_END, '');
    }
    const last = this.open.lastChild;
    if (last?.nodeType === TEXT) last.nodeValue += value;
    else this.add(TEXT, NO_NAME, value);
  }

  comment(value: string): void {
    this.leaf(COMMENT, NO_NAME, value);
  }

  pi(target: string, value: string): void {
    this.leaf(INSTRUCTION, nameOf(target), value);
  }

  append(item: Item): void {
    if (!this.open) this.receiver.append(item, {});
    else if (item instanceof SaxonNode) this.copy(item, true);
    else if (item.nodeType === NAMESPACE) this.namespace(item.prefix, item.q);
    else if (item.code !== undefined) {
      this.text(this.afterAtomic ? ` ${item.toString()}` : item.toString());
      this.afterAtomic = true;
    } else if (item instanceof saxon.XdmArray) for (const member of item.value.flat()) this.append(member);
    else throw new XError('a map or a function cannot be part of a tree', 'XTDE0450');
  }

  /** Writes a deep copy, with or without the namespaces that no name needs. */
  copy(node: SaxonNode, withNamespaces: boolean): void {
    switch (node.nodeType) {
      case TEXT:
        return this.text(node.nodeValue);
      case ATTRIBUTE:
        return this.putAttribute(node.label, node.nodeValue);
      case COMMENT:
      case INSTRUCTION:
        return this.leaf(node.nodeType, node.label, node.nodeValue);
      case DOCUMENT:
        this.startDoc();
        for (let child = node.firstChild; child; child = child.nextSibling) this.copy(child, withNamespaces);
        return this.endDoc();
      case ELEMENT:
        this.start(node.label, withNamespaces ? node.namespaces : NO_NAMESPACES);
        for (const { label, nodeValue } of node.attributeNodes) this.putAttribute(label, nodeValue);
        for (let child = node.firstChild; child; child = child.nextSibling) this.copy(child, withNamespaces);
        return this.endElement();
    }
  }

  close(): void {
    this.receiver.close();
  }

  private add(type: SaxonNode['nodeType'], name: Name, value: string): SaxonNode {
    this.afterAtomic = false;
    return new SaxonNode(type, name, value, this.open ?? new Tree(this.cb));
  }

  private leaf(type: SaxonNode['nodeType'], name: Name, value: string): void {
    const node = this.add(type, name, value);
    if (!this.open) this.receiver.append(node, {});
  }

  /** The open element, which must still be able to take an attribute of that name, or else a namespace. */
  private startTag(open: SaxonNode, name?: Name, at?: Sef): SaxonNode {
    if (open.nodeType === DOCUMENT || open.firstChild) {
      const what = name ? `the attribute "${name.qualified}"` : 'a namespace';
      if (open.nodeType === DOCUMENT) throw new XError(`${what} is written outside any element`, 'XTDE0420', at);
      throw new XError(`${what} is written after the content of <${open.label.qualified}>`, 'XTDE0410', at);
    }
    this.afterAtomic = false;
    return open;
  }
}

// Not an arrow function, as saxon-js also calls it with `new`.
Instructions.getComplexContentOutputter = function (receiver) {
  return new Outputter(receiver);
};

/** The document that `write` makes. */
export function buildDocument(write: (out: Outputter) => void, final = false): SaxonNode {
  let document: Item | undefined;
  const out = new Outputter({ append: (item) => (document = item), close() {} }, final);
  out.startDoc();
  write(out);
  out.endDoc();
  return document as SaxonNode;
}

const bindings = new WeakMap<Namespaces, Map<string, Namespaces>>();

/** `scope` with one more binding. The same few are asked for over and over, so they are kept. */
function bound(scope: Namespaces, prefix: string, uri: string): Namespaces {
  if ((scope.get(prefix) ?? '') === uri || prefix === 'xml') return scope;
  let known = bindings.get(scope);
  if (!known) bindings.set(scope, (known = new Map()));
  const key = `${prefix} ${uri}`;
  let result = known.get(key);
  if (!result) {
    const extended = new Map(scope).set(prefix, uri);
    if (uri === '') extended.delete(prefix);
    known.set(key, (result = extended));
  }
  return result;
}

/** `name` with a prefix that is bound to its namespace on `element`. */
function declared(name: Name, element: SaxonNode): Name {
  const { namespaces } = element;
  const usable = (prefix: string): boolean => prefix !== '' && (namespaces.get(prefix) ?? name.uri) === name.uri;
  let { prefix } = name;
  for (let n = 0; !usable(prefix); n++) prefix = `ns${n}`;
  element.namespaces = bound(namespaces, prefix, name.uri);
  return prefix === name.prefix ? name : nameOf(`${prefix}:${name.local}`, name.uri);
}
