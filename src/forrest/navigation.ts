/** The tabs of `tabs.xml`, and the menus of `site.xml` and of each folder's `book.xml`. */
import { problemOf } from '../diagnostic/site-error.js';
import { defineAction, defineGenerator } from '../pipeline/component.js';
import type { Sources } from '../source/sources.js';
import { buildTree, type TreeBuilder } from '../xml/builder.js';
import { attributeOf, childElements, descendantElements, type Element } from '../xml/tree.js';
import { addressOf, fromTop, leavesSite, pageAt } from './addresses.js';
import { filesBelow } from './files.js';
import { isLabel, linkMapOf, type LinkMap } from './link-map.js';
import { placeOf } from './links.js';
import { pageParams } from './page-source.js';
import { projectOf } from './project.js';

interface Item {
  readonly label: string;
  readonly href?: string;
  readonly description?: string;
  readonly items: readonly Item[];
}

interface Tab {
  readonly id: string;
  /** What the entries of `site.xml` call it. */
  readonly name?: string;
  readonly label: string;
  readonly href: string;
  /** The folder whose pages belong to it. */
  readonly folder?: string;
  readonly tabs: readonly Tab[];
}

class Navigation {
  private readonly allTabs: readonly Tab[];

  constructor(
    readonly tabs: readonly Tab[],
    /** By `tab:NAME` or `book:FOLDER`. */
    readonly menus: ReadonlyMap<string, readonly Item[]>,
    /** The name of the tab of each page that `site.xml` lists. */
    private readonly tabNames: ReadonlyMap<string, string>,
  ) {
    this.allTabs = tabs.flatMap((tab) => [tab, ...tab.tabs]);
  }

  /** The ids of the menu and the tab that a page shows. */
  around(page: string): { menu: string; tab: string } {
    const name = this.tabNames.get(page);
    const holding = this.allTabs.filter(({ folder }) => folder !== undefined && addressOf(page).startsWith(folder));
    const [nearest] = holding.sort((a, b) => (b.folder?.length ?? 0) - (a.folder?.length ?? 0));
    const tab = (name === undefined ? undefined : this.allTabs.find((one) => one.name === name)) ?? nearest;
    const wanted = [`book:${addressOf(page).replace(/[^/]*$/, '')}`, `tab:${name ?? tab?.name}`];
    return { menu: wanted.find((id) => this.menus.has(id)) ?? 'tab:', tab: tab?.id ?? '' };
  }

  /** The tab that a menu belongs to. */
  tabOf(menu: string): string | undefined {
    return this.allTabs.find(({ name = '' }) => menu === `tab:${name}`)?.id;
  }
}

export const navigation = defineGenerator({
  async generate({ sources }) {
    const found = await navigationOf(sources);
    return buildTree(sources.base, (out) =>
      out.element('navigation', {}, () => {
        addTabs(out, found.tabs);
        for (const [id, items] of found.menus) {
          out.element('menu', { id, tab: found.tabOf(id) }, () => addItems(out, items));
        }
      }),
    );
  },
});

/** Sets `{menu}` and `{tab}` for a page. */
export const surroundings = defineAction({
  params: pageParams,
  act: async ({ sources, params }) => (await navigationOf(sources)).around(params.page),
});

function addTabs(out: TreeBuilder, all: readonly Tab[]): void {
  for (const { id, label, href, tabs } of all) out.element('tab', { id, label, href }, () => addTabs(out, tabs));
}

function addItems(out: TreeBuilder, all: readonly Item[]): void {
  for (const { items, ...attributes } of all) out.element('item', attributes, () => addItems(out, items));
}

function navigationOf(outer: Sources): Promise<Navigation> {
  return outer.derive('forrest navigation', async (sources) => {
    const map = await linkMapOf(sources);
    const xdocs = (await projectOf(sources)).folder('xdocs');
    const unknown: [link: string, file: string][] = [];
    const linksOf =
      (file: string, folder = ''): Resolve =>
      (link) => {
        const address = isLabel(link) ? map.resolve(link) : fromTop(link, folder);
        if (address === undefined) unknown.push([link, xdocs + file]);
        return address;
      };
    const [tabsRoot] = childElements(await sources.xml('cocoon://_forrest/tabs'));
    const tabs = tabsRoot ? tabsIn(tabsRoot, 'tab', linksOf('tabs.xml')) : [];
    const menus = siteMenus(map, tabs, linksOf('site.xml'));
    for (const path of await filesBelow(xdocs, sources)) {
      if (!/(^|\/)book\.xml$/.test(path)) continue;
      const file = addressOf(path);
      const folder = file.replace(/[^/]*$/, '');
      const items = bookItems(await bookMenus(xdocs + file, sources), linksOf(file, folder));
      if (items.length > 0) menus.set(`book:${folder}`, items);
    }
    for (const [link, uri] of unknown) sources.warn(map.unknown(link, (await placeOf(link, uri, sources)) ?? { uri }));
    return new Navigation(tabs, menus, tabNames(map));
  });
}

/** Gives a link's address from the top of the site. */
type Resolve = (link: string) => string | undefined;

function isShown(entry: Element): boolean {
  const type = attributeOf(entry, 'type');
  return attributeOf(entry, 'label') !== undefined && type !== 'hidden' && type !== 'showWhenSelected';
}

function tabsIn(parent: Element, prefix: string, resolve: Resolve): Tab[] {
  return childElements(parent, 'tab').flatMap((tab, index) => {
    const id = `${prefix}-${index + 1}`;
    const dir = attributeOf(tab, 'dir')?.replace(/^\/+|\/+$/g, '');
    const target = resolve(dir === undefined ? (attributeOf(tab, 'href') ?? '') : dir && `${dir}/`);
    if (target === undefined) return [];
    const folder = !leavesSite(target) && /(^|\/)$/.test(target) ? target : undefined;
    const href = folder === undefined ? target : folder + (attributeOf(tab, 'indexfile') ?? 'index.html');
    const [name, label = ''] = [attributeOf(tab, 'id'), attributeOf(tab, 'label')];
    return { id, name, label, href, folder, tabs: tabsIn(tab, id, resolve) };
  });
}

function tabNameOf(entry: Element): string {
  return attributeOf(entry, 'tab') ?? (entry.parent.kind === 'element' ? tabNameOf(entry.parent) : '');
}

function tabNames(map: LinkMap): Map<string, string> {
  const entries = map.root ? [...descendantElements(map.root)] : [];
  // The first entry for a page decides.
  return new Map(entries.reverse().map((entry) => [pageAt(map.hrefOf(entry) ?? '') ?? '', tabNameOf(entry)]));
}

/** A menu for each tab. The one for no tab has all that no tab leads to. */
function siteMenus(map: LinkMap, tabs: readonly Tab[], resolve: Resolve): Map<string, Item[]> {
  const { root } = map;
  const itemsIn = (parent: Element, belongs: (tab: string) => boolean): Item[] =>
    childElements(parent).flatMap((entry) => {
      if (entry.name.local === 'external-refs') return [];
      if (!belongs(tabNameOf(entry))) return itemsIn(entry, belongs);
      if (!isShown(entry)) return [];
      const [items, link] = [itemsIn(entry, belongs), map.hrefOf(entry)];
      const isGroup = childElements(entry).some((child) => attributeOf(child, 'label') !== undefined);
      const href = link === undefined || (isGroup && pageAt(link) === undefined) ? undefined : resolve(link);
      return itemFor(entry, href, items);
    });
  if (!root) return new Map();
  const reached = new Set(tabs.flatMap((tab) => [tab, ...tab.tabs]).map(({ name }) => name || undefined));
  const names = new Set([...descendantElements(root)].map(tabNameOf).filter((name) => name !== ''));
  const menus = [...names].map((name): [string, Item[]] => [`tab:${name}`, itemsIn(root, (tab) => tab === name)]);
  const rest = itemsIn(root, (tab) => !reached.has(tab));
  const filled = menus.filter(([, items]) => items.length > 0);
  return new Map([['tab:', rest.length > 0 ? rest : (filled[0]?.[1] ?? [])] as const, ...filled]);
}

function itemFor(element: Element, href: string | undefined, items: readonly Item[]): Item[] {
  const [label = '', description] = [attributeOf(element, 'label'), attributeOf(element, 'description')];
  return href === undefined && items.length === 0 ? [] : [{ label, href, description, items }];
}

/** A `book.xml` that cannot be read costs its folder the menu, but not the site its pages. */
async function bookMenus(uri: string, sources: Sources): Promise<Element[]> {
  try {
    return childElements(await sources.xml(uri), 'book').flatMap((book) => childElements(book, 'menu'));
  } catch (error) {
    sources.warn({ ...problemOf(error), fails: true });
    return [];
  }
}

function bookItems(elements: readonly Element[], resolve: Resolve): Item[] {
  return elements.filter(isShown).flatMap((element) => {
    const link = element.name.local === 'menu' ? undefined : attributeOf(element, 'href');
    return itemFor(element, link && resolve(link), bookItems(childElements(element), resolve));
  });
}
