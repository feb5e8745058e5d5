import { TreeBuilder } from './builder.js';
import { idOf, type Attribute, type Document, type Element, type Namespaces, type Node } from './tree.js';

/** A builder for a changed copy of a document, which keeps its base, doctype and unparsed entities. */
export function builderFor(input: Document): TreeBuilder {
  const out = new TreeBuilder(input.info.uri);
  out.doctype(input.info.doctype, input.info.unparsedEntities);
  return out;
}

export interface CopyOptions {
  /** Returns true once it has added something else in an element's place. */
  replace?(element: Element): boolean;
  /** An attribute's new value, or `undefined` to drop it. */
  value?(attribute: Attribute): string | undefined;
  /** A namespace whose declarations are dropped unless a name needs them, or `*` for all. */
  readonly without?: string;
  /** The element comes from another document, so its line would mislead. */
  readonly foreign?: boolean;
}

/** Adds a copy of a node; of a document, its children; of an attribute, its value. */
export function addCopy(out: TreeBuilder, node: Node, options: CopyOptions = {}): void {
  if (node.kind === 'attribute') return out.text(node.value);
  if (node.kind !== 'element' && node.kind !== 'document') return out.copy(node);
  if (node.kind === 'element' && options.replace?.(node)) return;
  if (node.kind === 'element') startCopy(out, node, options);
  for (const child of node.children) addCopy(out, child, options);
  if (node.kind === 'element') out.endElement();
}

/** Starts a copy of an element with its attributes. It stays the target of `id()`. */
export function startCopy(out: TreeBuilder, element: Element, options: CopyOptions = {}): void {
  const { info } = element.root;
  const namespaces = options.without ? namespacesWithout(element.namespaces, options.without) : element.namespaces;
  if (options.foreign) out.startElement(element.name, namespaces);
  else out.startElement(element.name, namespaces, element.line, element.column);
  for (const attribute of element.attributes) {
    const value = options.value ? options.value(attribute) : attribute.value;
    if (value !== undefined) out.attribute(attribute.name, value);
  }
  const id = idOf(element);
  if (id !== undefined) out.identify(id);
  const origin = options.foreign ? undefined : info.origins.get(element);
  if (origin !== undefined) out.origin(origin);
}

/** The bindings that are not to `uri`. */
export function namespacesWithout(namespaces: Namespaces, uri: string): Namespaces {
  if (uri === '*') return new Map();
  for (const bound of namespaces.values()) {
    if (bound === uri) return new Map([...namespaces].filter(([, other]) => other !== uri));
  }
  return namespaces;
}
