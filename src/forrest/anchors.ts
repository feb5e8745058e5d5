/** Forrest's anchors. Where titles repeat they hold Xalan's `generate-id()`, which counts the nodes that come before. */
import { defineTransformer } from '../pipeline/component.js';
import { addCopy, builderFor, startCopy } from '../xml/copying.js';
import { nameOf } from '../xml/name.js';
import { attributeOf, childElements, derivedFrom, descendantElements } from '../xml/tree.js';
import type { Document, Element } from '../xml/tree.js';

const ID = nameOf('id');
const FORMER_ID = nameOf('former-id');
/** Xalan's numbers start here, with the document. */
const FIRST_NODE = 0x10000;

/** Gives each `section` with no `id` one made from its title. */
export const sectionIds = defineTransformer({
  transform(input) {
    const ids = newIds(input);
    if (ids.size === 0) return input;
    const out = builderFor(input);
    const replace = (element: Element): boolean => {
      const { id, former } = ids.get(element) ?? {};
      if (id === undefined) return false;
      startCopy(out, element);
      out.attribute(ID, id);
      if (former !== undefined) out.attribute(FORMER_ID, former);
      for (const child of element.children) addCopy(out, child, { replace });
      out.endElement();
      return true;
    };
    addCopy(out, input, { replace });
    return out.finish();
  },
});

interface Ids {
  readonly id: string;
  /** The id up to Forrest 0.8, whose DTD did not yet add the node that declares XInclude. */
  readonly former?: string;
}

function newIds(document: Document): Map<Element, Ids> {
  const elements = [...descendantElements(document)];
  const taken = new Set(elements.map((element) => attributeOf(element, 'id')));
  const ids = new Map<Element, Ids>();
  const declaresXInclude = elements[0]?.namespaces.has('xi');
  for (const section of elements) {
    if (section.name.local !== 'section' || attributeOf(section, 'id') !== undefined) continue;
    const text = childElements(section, 'title')[0]?.children.find((child) => child.kind === 'text');
    // Java trims control characters and the space, but not the no-break space.
    const plain = formEncoded(text?.value.replace(/^[\0- ]+|[\0- ]+$/g, '') ?? '');
    // Each id that has been added is one more node.
    const numbered = (shift: number): string => `${plain}-${xalanId(section, ids.size + shift)}`;
    if (!taken.has(plain)) ids.set(section, { id: plain });
    else ids.set(section, { id: numbered(0), former: declaresXInclude ? numbered(-1) : undefined });
    taken.add(plain);
  }
  return ids;
}

/** As `java.net.URLEncoder` writes it. */
function formEncoded(text: string): string {
  return new URLSearchParams([['', text]]).toString().slice(1);
}

/** What Xalan's `generate-id()` gives for an element, were there `added` more nodes before it. */
export function xalanId(element: Element, added = 0): string {
  const number = (derivedFrom(element.root, xalanNumbers).get(element) ?? 0) + added;
  return `N${number.toString(16).toUpperCase()}`;
}

/** Xalan also counts each namespace declaration, and the one that `xml` implies on the root element. */
function xalanNumbers(document: Document): Map<Element, number> {
  const numbers = new Map<Element, number>();
  let declarations = 0;
  for (const element of descendantElements(document)) {
    numbers.set(element, FIRST_NODE + element.order + declarations);
    const { parent, namespaces } = element;
    if (parent.kind === 'document') declarations += 1 + namespaces.size;
    else if (namespaces !== parent.namespaces) {
      declarations += [...namespaces].filter(([prefix, uri]) => parent.namespaces.get(prefix) !== uri).length;
    }
  }
  return numbers;
}
