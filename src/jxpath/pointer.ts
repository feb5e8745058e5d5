import { SiteError } from '../diagnostic/site-error.js';
import { nameOf, NO_NAME, type Name } from '../xml/name.js';
import type { Node } from '../xml/tree.js';
import { attributesOf, childrenOf, editableCopy, EditableNode, isXmlNode, textIn } from './editable.js';
import type { XmlNode } from './editable.js';
import { itemsOf, propertyNames, propertyOf, removeProperty, setProperty, textOfValue } from './properties.js';

/** Where a value is kept: in a property, and for an item of a list at an index from 0. */
interface Slot {
  readonly key: string;
  readonly index?: number;
}

/** A place in a graph of objects and XML. A property is an element, and a list is one element for each item. */
export class Pointer {
  private constructor(
    private held: unknown,
    readonly parent: Pointer | undefined,
    private readonly slot?: Slot,
  ) {}

  /** The pointer to a value. An XML node keeps its ancestors. */
  static to(value: unknown): Pointer {
    if (value instanceof Pointer) return value;
    return new Pointer(value, isXmlNode(value) && value.parent ? Pointer.to(value.parent) : undefined);
  }

  /** The object or XML node itself. */
  get node(): unknown {
    return this.held;
  }

  /** The object, or an XML node's text. */
  get value(): unknown {
    return isXmlNode(this.held) ? textIn(this.held) : this.held;
  }

  get kind(): Node['kind'] {
    return !this.slot && isXmlNode(this.held) ? this.held.kind : 'element';
  }

  get name(): Name {
    return this.slot ? nameOf(this.slot.key) : isXmlNode(this.held) ? this.held.name : NO_NAME;
  }

  get root(): Pointer {
    return this.parent?.root ?? this;
  }

  /** Numbers that put pointers with one root in document order. */
  position(): number[] {
    const { parent, slot, held } = this;
    if (!parent) return [];
    if (slot) return [...parent.position(), propertyNames(parent.held).indexOf(slot.key), slot.index ?? 0];
    const owner = parent.held as XmlNode;
    const node = held as XmlNode;
    if (node.kind === 'attribute') return [...parent.position(), -1, attributesOf(owner).indexOf(node)];
    return [...parent.position(), 0, 'index' in node ? node.index : childrenOf(owner).indexOf(node)];
  }

  /** The children. A `name` only spares work: XML children still need testing. */
  children(name?: Name): Pointer[] {
    const { held } = this;
    if (isXmlNode(held)) return childrenOf(held).map((child) => new Pointer(child, this));
    return (name ? [name.qualified] : propertyNames(held)).flatMap((key) => this.property(key).items());
  }

  /** For an object, the same as its children. */
  attributes(name?: Name): Pointer[] {
    const { held } = this;
    return isXmlNode(held) ? attributesOf(held).map((one) => new Pointer(one, this)) : this.children(name);
  }

  /** A whole property, which need not exist. */
  property(key: string): Pointer {
    return new Pointer(propertyOf(this.held, key), this, { key });
  }

  /** The items of a list; else this pointer, unless it points to nothing. */
  items(): Pointer[] {
    const { held, parent, slot } = this;
    const items = itemsOf(held);
    if (!items) return held === undefined || held === null ? [] : [this];
    return items.map((item, index) => (slot ? new Pointer(item, parent, { ...slot, index }) : Pointer.to(item)));
  }

  /** Replaces a property or an item, or the content of an editable XML node. */
  set(value: unknown): void {
    const { parent, slot } = this;
    if (!slot) return setContent(this.editable(), value);
    if (slot.index === undefined) setProperty(parent?.held, slot.key, value);
    else this.list()[slot.index] = value;
    this.held = value;
  }

  remove(): void {
    const { parent, slot } = this;
    if (!slot) this.editable().remove();
    else if (slot.index === undefined) removeProperty(parent?.held, slot.key);
    else {
      // An earlier removal may have moved the item.
      const list = this.list();
      const index = list[slot.index] === this.held ? slot.index : list.indexOf(this.held);
      if (index >= 0) list.splice(index, 1);
    }
  }

  /** Adds an empty element after the last of its name, an attribute or a text node; or an object to a list. */
  append(kind: Node['kind'], name: Name): Pointer {
    if (isXmlNode(this.held)) {
      const owner = this.editable();
      const last = owner.children.findLastIndex((child) => child.kind === kind && child.name.id === name.id);
      return new Pointer(
        owner.insert(new EditableNode(kind, name), last < 0 ? undefined : owner.children[last + 1]),
        this,
      );
    }
    const property = this.property(name.qualified);
    const list = Array.isArray(property.held) ? property.held : property.items().map(({ held }) => held);
    const index = list.push({}) - 1;
    if (list !== property.held) property.set(list);
    return new Pointer(list[index], this, { key: name.qualified, index });
  }

  private list(): unknown[] {
    const list = this.slot && propertyOf(this.parent?.held, this.slot.key);
    if (!Array.isArray(list)) throw new SiteError('only the items of an array can be changed');
    return list;
  }

  private editable(): EditableNode {
    if (this.held instanceof EditableNode) return this.held;
    throw new SiteError(isXmlNode(this.held) ? 'this document is read-only' : 'this value cannot be changed');
  }
}

/** As in JXPath, an element or document gives its children. */
function setContent(node: EditableNode, value: unknown): void {
  if (node.kind === 'attribute' && (value === undefined || value === null)) return node.remove();
  if (!isXmlNode(value) || node.kind !== 'element' || !childrenOf(value).length)
    return node.setText(textOfValue(value));
  const copies = childrenOf(value).map(editableCopy);
  for (const child of [...node.children]) child.remove();
  for (const copy of copies) node.insert(copy);
}
