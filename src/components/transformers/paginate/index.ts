import { defineTransformer, srcOf } from '../../../pipeline/component.js';
import { integer, text } from '../../../pipeline/params.js';
import { builderFor, startCopy } from '../../../xml/copying.js';
import { derivedFrom, descendantElements, rootElement, textOf } from '../../../xml/tree.js';
import type { Document, Element, Parent } from '../../../xml/tree.js';
import { requestUri } from '../../request/state.js';
import { addItemLinks, addPageLinks, pageName, PAGINATE_NAMESPACE } from './navigation.js';
import { readPagesheet, selects, type Pagesheet } from './pagesheet.js';

interface Item {
  readonly group: string;
  readonly number: number;
  readonly page: number;
}

/** Where the elements of a document fall. */
interface Layout {
  /** The page of each counted element. One inside another goes with the outer one. */
  readonly pages: ReadonlyMap<Element, number>;
  readonly items: ReadonlyMap<Element, Item>;
  readonly total: number;
}

export default defineTransformer({
  summary:
    'Keeps one page of the elements that the pagesheet at `src` counts, and adds a `page:page` element with links to the other pages.',
  params: {
    page: integer('The page to keep, from 1.', 1),
    item: integer('Keeps this one item of `item-group` in place of a page, from 1.', 0),
    'item-group': text('The name of a group in the pagesheet.', ''),
  },
  async transform(input, context) {
    const { page, item, 'item-group': group } = context.params;
    const sheet = derivedFrom(await context.sources.xml(srcOf(context)), readPagesheet);
    const { pages, items, total } = layOut(input, sheet);
    const members = [...items].filter(([, one]) => one.group === group);
    const [wanted, place] = members[item - 1] ?? [];
    const isKept = (element: Element): boolean => {
      if (item === 0) return (pages.get(element) ?? page) === page;
      if (items.get(element)?.group === group) return element === wanted;
      return !pages.has(element) || isAround(element, wanted) || isAround(wanted, element);
    };
    const uri = requestUri(context.request);
    const root = rootElement(input);
    const out = builderFor(input);
    const addChildren = (parent: Parent): void => {
      for (const child of parent.children) {
        if (child.kind !== 'element') out.copy(child);
        else if (isKept(child)) addElement(child);
      }
    };
    const addElement = (element: Element): void => {
      startCopy(out, element);
      if (element === root) out.namespace('page', PAGINATE_NAMESPACE);
      const member = items.get(element);
      if (member) out.attribute(pageName('item'), String(member.number));
      if (member) out.attribute(pageName('item-group'), member.group);
      addChildren(element);
      if (element === root && item === 0) addPageLinks(out, { uri, current: page, total }, sheet.rulesFor(page));
      else if (element === root) addItemLinks(out, { uri, current: item, total: members.length }, place?.page ?? 0);
      out.endElement();
    };
    addChildren(input);
    return out.finish();
  },
});

function layOut(document: Document, sheet: Pagesheet): Layout {
  const pages = new Map<Element, number>();
  const items = new Map<Element, Item>();
  const sizes = new Map<string, number>();
  let [page, elements, characters] = [1, 0, 0];
  let open: Element | undefined;
  for (const element of descendantElements(document)) {
    const rules = sheet.rulesFor(page);
    if (selects(rules.counted, element) && !isAround(open, element)) {
      if (elements >= rules.elements || characters > rules.characters) [page, elements, characters] = [page + 1, 0, 0];
      pages.set((open = element), page);
      elements++;
      if (sheet.rulesFor(page).characters < Infinity) characters += textOf(element).length;
    }
    const group = sheet.groups.find((one) => selects(one, element))?.name;
    if (group === undefined) continue;
    const number = (sizes.get(group) ?? 0) + 1;
    sizes.set(group, number);
    items.set(element, { group, number, page });
  }
  return { pages, items, total: page };
}

function isAround(outer: Element | undefined, inner: Element | undefined): boolean {
  for (let at = inner?.parent; at; at = at.parent) if (at === outer) return true;
  return false;
}
