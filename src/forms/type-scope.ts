import { neededAttribute } from '../components/formats/vocabulary.js';
import { didYouMean } from '../diagnostic/suggest.js';
import type { ScriptHost } from '../flow/library.js';
import { attributeOf, childElements, descendantElements, originOf, type Document, type Element } from '../xml/tree.js';
import { fault, importedRoot } from './environment.js';

/** The reusable types of definition and binding files. Each file has one flat set of names, and its own imports. */
export class TypeScope {
  private readonly files = new Map<Document, { types: Map<string, Element>; imports: Map<string, Element> }>();

  constructor(root: Element, host: ScriptHost) {
    const roots = new Map([[originOf(root), root]]);
    for (const file of roots.values()) {
      const [types, imports] = [new Map<string, Element>(), new Map<string, Element>()];
      this.files.set(file.root, { types, imports });
      const listed = [file, ...childElements(file, 'widgets')].flatMap((holder) => childElements(holder));
      for (const element of descendantElements(file)) {
        if (element.name.uri !== file.name.uri) continue;
        const isType = element.name.local === 'class' || (file.name.local === 'library' && listed.includes(element));
        if (element.name.local === 'expand' || element.name.local === 'new') continue;
        const name = attributeOf(element, 'defines') ?? (isType ? attributeOf(element, 'id') : undefined);
        if (name !== undefined && types.has(name)) throw fault(`the type "${name}" is defined twice`, element);
        if (name !== undefined) types.set(name, element);
        if (element.name.local !== 'import') continue;
        const library = importedRoot(element, host);
        if (!roots.has(originOf(library))) roots.set(originOf(library), library);
        imports.set(neededAttribute(element, 'prefix'), roots.get(originOf(library)) ?? library);
      }
    }
  }

  /** The element that defines a type, by a name such as `address` or `lib:address`. */
  find(name: string, at: Element): Element {
    let file = this.files.get(at.root);
    let rest = name;
    while (file && !file.types.has(rest)) {
      const [, prefix = '', local = ''] = /^([^:.]+)[:.](.+)$/.exec(rest) ?? [];
      const library = file.imports.get(prefix);
      if (!library) break;
      [file, rest] = [this.files.get(library.root), local];
    }
    const found = file?.types.get(rest);
    if (!found) throw fault(`no type is named "${name}"${didYouMean(rest, file?.types.keys() ?? [])}`, at);
    return found;
  }

  /** An element after all the types that it extends, the most basic first. */
  layers(element: Element): Element[] {
    const layers = [element];
    for (let at = element, name; (name = attributeOf(at, 'extends')) !== undefined;) {
      at = this.find(name, at);
      if (layers.includes(at)) throw fault(`the type "${name}" extends itself`, element);
      layers.unshift(at);
    }
    return layers;
  }

  /** The elements with each `new` and `expand` replaced by what it names, and without what only declares. */
  members(elements: readonly Element[], within: readonly Element[] = []): Element[] {
    return elements.flatMap((element) => {
      const { local } = element.name;
      const onlyDefines = attributeOf(element, 'defines') !== undefined && attributeOf(element, 'id') === undefined;
      if (onlyDefines || local === 'class' || local === 'import') return [];
      if (local !== 'new' && local !== 'expand') return [element];
      const type = this.find(neededAttribute(element, 'id'), element);
      if (type.name.local !== 'class') return [type];
      if (within.includes(type)) throw fault('a class can hold itself only inside a union or a repeater', element);
      const content = this.layers(type).flatMap((layer) => childElements(childElements(layer, 'widgets')[0] ?? layer));
      return this.members(content, [...within, type]);
    });
  }
}
