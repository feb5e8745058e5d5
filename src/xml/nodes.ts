import { NO_NAME, type Name } from './name.js';
import type { Attribute, Child, Doctype, Document, DocumentInfo, Element, Namespaces, Parent } from './tree.js';

// Nodes are made by constructors, not by literals. Once the nodes of one large document have outlived a few collections,
// V8 puts all that those literals make in its old generation, and every short-lived tree then costs four times as much.
// Fields are `declare`d so that each is written once.

/** The empty list. It is cut from a list of objects so that V8 sees one kind of array wherever nodes are listed. */
export const NONE: readonly never[] = [NO_NAME as never].slice(1);

/** A list that is made without a literal. */
export function listOf<T>(...items: T[]): T[] {
  return items;
}

export const NO_ENTRIES: ReadonlyMap<never, never> = new Map<never, never>();

class Info implements DocumentInfo {
  doctype: Doctype | undefined = undefined;
  ids: DocumentInfo['ids'] = NO_ENTRIES;
  unparsedEntities: DocumentInfo['unparsedEntities'] = NO_ENTRIES;
  origins: DocumentInfo['origins'] = NO_ENTRIES;
  size = 0;
  derived: DocumentInfo['derived'] = undefined;

  constructor(readonly uri: string) {}
}

export class DocumentNode implements Document {
  readonly kind = 'document';
  readonly name = NO_NAME;
  readonly root: Document = this;
  readonly order = 0;
  readonly index = 0;
  readonly parent = undefined;
  children: readonly Child[] = NONE;
  readonly info: Info;

  constructor(uri: string) {
    this.info = new Info(uri);
  }
}

export class ElementNode implements Element {
  declare readonly kind: 'element';
  declare readonly name: Name;
  declare readonly root: Document;
  declare readonly order: number;
  declare readonly index: number;
  declare readonly parent: Parent;
  declare children: readonly Child[];
  declare attributes: readonly Attribute[];
  declare namespaces: Namespaces;
  declare readonly line: number;
  declare readonly column: number;

  constructor(
    name: Name,
    root: Document,
    order: number,
    index: number,
    parent: Parent,
    namespaces: Namespaces,
    line: number,
    column: number,
  ) {
    this.kind = 'element';
    this.name = name;
    this.root = root;
    this.order = order;
    this.index = index;
    this.parent = parent;
    this.children = NONE;
    this.attributes = NONE;
    this.namespaces = namespaces;
    this.line = line;
    this.column = column;
  }
}

export class LeafNode<Kind, Owner> {
  declare readonly kind: Kind;
  declare readonly name: Name;
  declare readonly root: Document;
  declare readonly order: number;
  declare readonly index: number;
  declare readonly parent: Owner;
  declare readonly value: string;

  constructor(kind: Kind, name: Name, root: Document, order: number, index: number, parent: Owner, value: string) {
    this.kind = kind;
    this.name = name;
    this.root = root;
    this.order = order;
    this.index = index;
    this.parent = parent;
    this.value = value;
  }
}
