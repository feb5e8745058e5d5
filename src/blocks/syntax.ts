import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { misplaced, required } from '../sitemap/syntax.js';
import { childElements, locationOf, rootElement, type Document, type Element } from '../xml/tree.js';

const NAMESPACE = 'urn:cocoon:block';

/** Elements by name, with the attributes that each may have. */
export type Vocabulary = Readonly<Record<string, readonly string[]>>;

/** The root of a descriptor or a role and its children, checked. Elements of other namespaces are notes. */
export function readVocabulary(document: Document, name: string, vocabulary: Vocabulary): [Element, Element[]] {
  const root = rootElement(document);
  if (root?.name.local !== name || root.name.uri !== NAMESPACE) {
    throw new SiteError(`this is not a ${name}`, {
      location: locationOf(root ?? document),
      hint: `its root element must be <${name} xmlns="${NAMESPACE}">`,
    });
  }
  const parts = childElements(root, undefined, NAMESPACE);
  const known = Object.keys(vocabulary).filter((one) => one !== name);
  for (const element of [root, ...parts]) {
    if (element !== root && !known.includes(element.name.local)) throw misplaced(element, known);
    allowAttributes(element, vocabulary[element.name.local] ?? []);
  }
  return [root, parts];
}

export function allowAttributes(element: Element, names: readonly string[]): void {
  const stranger = element.attributes.find(({ name }) => name.uri === '' && !names.includes(name.local))?.name.local;
  if (stranger === undefined) return;
  throw new SiteError(`<${element.name.qualified}> has no attribute "${stranger}"${didYouMean(stranger, names)}`, {
    location: locationOf(element),
  });
}

/** The `name` that an element gives to a block, which must fit in a URI. */
export function blockNameOf(element: Element): string {
  const name = required(element, 'name');
  if (/^[a-z][\w.-]*$/i.test(name) && name !== 'super' && name !== 'settings') return name;
  throw new SiteError(`a block cannot be named "${name}"`, {
    location: locationOf(element),
    hint: 'use letters, digits, "-", "_" and ".", starting with a letter; "super" and "settings" are taken',
  });
}
