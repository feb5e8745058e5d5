import type { Location } from '../diagnostic/site-error.js';
import { nameOf, XML_NAMESPACE, type Name } from './name.js';

/** The namespaces in scope, by prefix; the default one has the empty prefix. `xml` is implied and never listed. */
export type Namespaces = ReadonlyMap<string, string>;

export const NO_NAMESPACES: Namespaces = new Map();

/** Instructions with these targets bracket text that serializers write unescaped, as in Apache Cocoon. */
export const RAW_START = 'javax.xml.transform.disable-output-escaping';
export const RAW_END = 'javax.xml.transform.enable-output-escaping';

interface Placed {
  readonly name: Name;
  readonly root: Document;
  /** The position in document order, from 0 for the document. Attributes follow their element. */
  readonly order: number;
  /** The position among the parent's children, or among its attributes. */
  readonly index: number;
}

export interface Doctype {
  readonly name: string;
  readonly publicId?: string;
  readonly systemId?: string;
}

/** What is known of a document besides its nodes. */
export interface DocumentInfo {
  /** The absolute URI that it came from, which is its base. */
  readonly uri: string;
  readonly doctype?: Doctype;
  /** The elements by the value of their ID attribute: `xml:id`, or one that the DTD declares. */
  readonly ids: ReadonlyMap<string, Element>;
  /** The absolute URI of each unparsed entity, by name. */
  readonly unparsedEntities: ReadonlyMap<string, string>;
  /** The elements that start another source, such as an external entity, with its URI. */
  readonly origins: ReadonlyMap<Element, string>;
  /** The number of nodes. */
  readonly size: number;
  /** What `derivedFrom` has worked out. */
  derived?: WeakMap<object, unknown>;
}

/** The immutable tree that passes between stages. As a stylesheet's result it may hold text or several elements. */
export interface Document extends Placed {
  readonly kind: 'document';
  readonly parent: undefined;
  readonly children: readonly Child[];
  readonly info: DocumentInfo;
}

export interface Element extends Placed {
  readonly kind: 'element';
  readonly parent: Parent;
  /** Text nodes are never empty or next to each other. */
  readonly children: readonly Child[];
  readonly attributes: readonly Attribute[];
  /** The same object as the parent's where the element declares nothing. */
  readonly namespaces: Namespaces;
  /** Where the start tag is, from 1; 0 for an element that was not parsed. */
  readonly line: number;
  readonly column: number;
}

interface Leaf<Kind, Owner> extends Placed {
  readonly kind: Kind;
  readonly parent: Owner;
  readonly value: string;
}

export type Attribute = Leaf<'attribute', Element>;
export type Text = Leaf<'text', Parent>;
export type Comment = Leaf<'comment', Parent>;
/** A processing instruction, whose name is its target. */
export type Instruction = Leaf<'instruction', Parent>;
/** Made on demand for XPath's namespace axis; its name is the prefix. */
export type NamespaceNode = Leaf<'namespace', Element>;

export type Parent = Document | Element;
export type Child = Element | Text | Comment | Instruction;
export type Node = Document | Child | Attribute | NamespaceNode;

/** The value of an attribute. */
export function attributeOf(element: Element, local: string, uri = ''): string | undefined {
  for (const { name, value } of element.attributes) {
    if (name.local === local && name.uri === uri) return value;
  }
  return undefined;
}

/** The child elements: all, or those with a local name, or those with a local name and a namespace. */
export function childElements(parent: Parent, local?: string, uri?: string): Element[] {
  return parent.children.filter(
    (child): child is Element =>
      child.kind === 'element' &&
      (local === undefined || child.name.local === local) &&
      (uri === undefined || child.name.uri === uri),
  );
}

export function rootElement(document: Document): Element | undefined {
  return document.children.find((child) => child.kind === 'element');
}

/** Every element below `parent`, in document order. */
export function* descendantElements(parent: Parent): Generator<Element> {
  const pending = childElements(parent).reverse();
  for (let element = pending.pop(); element; element = pending.pop()) {
    yield element;
    for (const child of childElements(element).reverse()) pending.push(child);
  }
}

/** A node's string value, as XPath defines it. */
export function textOf(node: Node): string {
  if (node.kind !== 'element' && node.kind !== 'document') return node.value;
  let text = '';
  for (const child of node.children) {
    if (child.kind === 'text') text += child.value;
    else if (child.kind === 'element') text += textOf(child);
  }
  return text;
}

/** The namespace that a prefix stands for at an element. */
export function namespaceOf(element: Element, prefix: string): string | undefined {
  return prefix === 'xml' ? XML_NAMESPACE : element.namespaces.get(prefix);
}

/** Resolves a name written in an attribute's value. One without a prefix is in no namespace. */
export function resolveName(element: Element, qualified: string): Name | undefined {
  const colon = qualified.indexOf(':');
  const uri = colon < 0 ? '' : namespaceOf(element, qualified.slice(0, colon));
  return uri === undefined ? undefined : nameOf(qualified, uri);
}

/** The ID by which `id()` finds an element. */
export function idOf(element: Element): string | undefined {
  const { root } = element;
  return root.info.ids.size > 0 ? derivedFrom(root, idsByElement).get(element) : undefined;
}

function idsByElement({ info }: Document): Map<Element, string> {
  return new Map([...info.ids].map(([id, element]) => [element, id]));
}

/** The URI of the document or external entity that holds a node. */
export function originOf(node: Node): string {
  const { origins, uri } = node.root.info;
  for (let at: Node | undefined = node; origins.size > 0 && at; at = at.parent) {
    const origin = at.kind === 'element' ? origins.get(at) : undefined;
    if (origin !== undefined) return origin;
  }
  return uri;
}

/** Where a node is, for a message: at its element's start tag. */
export function locationOf(node: Node): Location {
  const element = node.kind === 'element' ? node : node.parent;
  const uri = originOf(node);
  return element?.kind === 'element' && element.line > 0
    ? { uri, line: element.line, column: element.column }
    : { uri };
}

/**
 * What `derive` gives for a document, such as an index, worked out once and kept while both are in use. It is held by
 * the document because one weak map for all of them would carry every short-lived tree into V8's old generation.
 */
export function derivedFrom<T extends object>(document: Document, derive: (document: Document) => T): T {
  const derived = (document.info.derived ??= new WeakMap());
  let value = derived.get(derive) as T | undefined;
  if (!value) derived.set(derive, (value = derive(document)));
  return value;
}
