import { neededAttribute } from '../components/formats/vocabulary.js';
import { attributeOf, childElements, type Element } from '../xml/tree.js';

/** An element with all that it extends, the most basic first. Their parts add up, and the last attribute wins. */
export class Layered {
  constructor(
    readonly element: Element,
    protected readonly layers: readonly Element[],
  ) {}

  attribute(name: string): string | undefined {
    return this.layers.map((layer) => attributeOf(layer, name)).findLast((value) => value !== undefined);
  }

  needed(name: string): string {
    return this.attribute(name) ?? neededAttribute(this.element, name);
  }

  parts(name?: string): Element[] {
    return this.layers.flatMap((layer) => childElements(layer, name));
  }

  part(name: string): Element | undefined {
    return this.parts(name).at(-1);
  }
}
