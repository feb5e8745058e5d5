import { compileJXPath, type JXPath, type Pointer } from '../../jxpath/index.js';
import { attributeOf, locationOf } from '../../xml/tree.js';
import { Layered } from '../layered.js';
import type { Widget } from '../widgets/widget.js';

/** A point in the data, which is made only when there is something to save there. */
export interface Place {
  find(): Pointer | undefined;
  make(): Pointer;
}

export interface Binding {
  load(widget: Widget, place: Place): void;
  save(widget: Widget, place: Place): void;
}

export function placeOf(pointer: Pointer): Place {
  return { find: () => pointer, make: () => pointer };
}

export function allAt(place: Place, path: JXPath): readonly Pointer[] {
  const from = place.find();
  return from ? path.iterate(from) : [];
}

export function placeAt(place: Place, path: JXPath): Place {
  return { find: () => allAt(place, path)[0], make: () => path.create(place.make()) };
}

/** A binding's element with all that it extends. */
export class Spec extends Layered {
  /** The path in an attribute, with the prefixes of the element that it is written on. */
  path(name: string, fallback?: string, suffix = ''): JXPath {
    const at = this.layers.findLast((layer) => attributeOf(layer, name) !== undefined) ?? this.element;
    const source = this.attribute(name) ?? fallback ?? this.needed(name);
    return compileJXPath(source + suffix, { namespaces: at.namespaces, location: locationOf(at) });
  }

  /** The widget that its `id` names. */
  widgetIn(parent: Widget): Widget {
    return parent.find(this.needed('id'), this.element);
  }
}
