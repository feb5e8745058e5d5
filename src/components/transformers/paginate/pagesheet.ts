import { SiteError } from '../../../diagnostic/site-error.js';
import { attributeOf, childElements, rootElement, type Document, type Element } from '../../../xml/tree.js';
import { faultAt, neededAttribute } from '../../formats/vocabulary.js';

/** Elements of a local name, in one namespace or in any. */
export interface Selection {
  readonly local: string;
  readonly uri: string | undefined;
}

export interface Rules {
  readonly counted: Selection | undefined;
  /** A page is full with this many counted elements, or with more than this many characters in them. */
  readonly elements: number;
  readonly characters: number;
  /** How many neighbours on each side get a link. */
  readonly units: number;
  /** The distances of the range links. */
  readonly ranges: readonly number[];
}

export interface Pagesheet {
  rulesFor(page: number): Rules;
  readonly groups: readonly (Selection & { readonly name: string })[];
}

export function selects(selection: Selection | undefined, { name }: Element): boolean {
  return selection?.local === name.local && (selection.uri ?? name.uri) === name.uri;
}

export function readPagesheet(document: Document): Pagesheet {
  const root = rootElement(document) ?? document;
  const rules = new Map(
    childElements(root, 'rules').map((element) => [
      attributeOf(element, 'page') === undefined ? 0 : numberOf(element, 'page'),
      readRules(element),
    ]),
  );
  const general = rules.get(0);
  if (!general) {
    throw new SiteError('a pagesheet needs a <rules> element without a page attribute', {
      location: { uri: document.info.uri },
    });
  }
  const groups = childElements(root, 'items')
    .flatMap((items) => childElements(items, 'group'))
    .map((group) => ({ name: neededAttribute(group, 'name'), ...selectionOf(group, 'element') }));
  return { rulesFor: (page) => rules.get(page) ?? general, groups };
}

function readRules(rules: Element): Rules {
  const typed = (name: string, types: readonly string[]): Element[][] => {
    const elements = childElements(rules, name);
    const other = elements.find((element) => !types.includes(attributeOf(element, 'type') ?? ''));
    if (other) throw faultAt(other, `needs a type of ${types.join(' or ')}`);
    return types.map((type) => elements.filter((element) => attributeOf(element, 'type') === type));
  };
  const [byElements = [], byCharacters = []] = typed('count', ['element', 'chars']);
  const [units = [], ranges = []] = typed('link', ['unit', 'range']);
  const last = (elements: Element[]): number => elements.map((element) => numberOf(element, 'num')).at(-1) ?? 0;
  return {
    counted: childElements(rules, 'count')
      .map((count) => selectionOf(count, 'name'))
      .at(-1),
    elements: last(byElements) || Infinity,
    characters: last(byCharacters) || Infinity,
    units: last(units),
    ranges: ranges.map((link) => numberOf(link, 'value')).filter((range) => range > 0),
  };
}

function selectionOf(element: Element, attribute: string): Selection {
  return { local: neededAttribute(element, attribute), uri: attributeOf(element, 'namespace') };
}

function numberOf(element: Element, name: string): number {
  const value = neededAttribute(element, name);
  if (!/^\s*\d+\s*$/.test(value)) throw faultAt(element, `has ${name}="${value}", which must be a whole number`);
  return Number(value);
}
