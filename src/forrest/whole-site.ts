import { defineGenerator } from '../pipeline/component.js';
import { TreeBuilder } from '../xml/builder.js';
import { addCopy } from '../xml/copying.js';
import { attributeOf, childElements, textOf, type Child, type Element } from '../xml/tree.js';
import { addressOf, fromTop, leavesSite, pageAt } from './addresses.js';
import { linkMapOf, type LinkMap } from './link-map.js';
import { otherPage } from './other-page.js';

/** One document that holds every page of `site.xml`. As in Forrest, its anchors are `page.html` and `page.html#id`. */
export const wholeSite = defineGenerator({
  async generate(context) {
    const map = await linkMapOf(context.sources);
    const entries = map.root ? chosen(map.root, map) : [];
    const documents = new Map<string, Element>();
    for (const page of new Set(entries.flatMap(pagesOf))) {
      const linked = await otherPage(`cocoon://_forrest/linked/${addressOf(page)}`, context.sources);
      const [document] = linked ? childElements(linked, 'document') : [];
      if (document) documents.set(`${addressOf(page)}.html`, document);
    }
    const out = new TreeBuilder(context.sources.base);
    const pending = new Map(documents);
    const add = ({ label, page, inside }: Entry): void => {
      const href = `${addressOf(page ?? '')}.html`;
      const document = pending.get(href);
      pending.delete(href);
      if (!document && inside.flatMap(pagesOf).length === 0) return;
      const parts = (name: string): Element[] => (document ? childElements(document, name) : []);
      const [title] = parts('header').flatMap((header) => childElements(header, 'title'));
      out.element('section', { id: document && href }, () => {
        out.element('title', {}, title ? textOf(title) : label);
        for (const node of parts('body').flatMap(({ children }) => children)) addMoved(out, node, href, documents);
        inside.forEach(add);
      });
    };
    const name = (await context.module('conf', 'project-name')) ?? '';
    out.element('document', {}, () => {
      out.element('header', {}, () => out.element('title', {}, name));
      out.element('body', {}, () => entries.forEach(add));
    });
    return out.finish();
  },
});

interface Entry {
  readonly label: string;
  readonly page?: string;
  readonly inside: readonly Entry[];
}

function chosen(parent: Element, map: LinkMap): Entry[] {
  return childElements(parent).flatMap((entry) => {
    const [label, href = ''] = [attributeOf(entry, 'label'), map.hrefOf(entry)];
    const isLeftOut = attributeOf(entry, 'type') === 'hidden' || attributeOf(entry, 'wholesite') === 'false';
    if (label === undefined || isLeftOut || /#|^(whole)?site\./.test(href)) return [];
    return { label, page: pageAt(href), inside: chosen(entry, map) };
  });
}

function pagesOf({ page, inside }: Entry): string[] {
  return [...(page === undefined ? [] : [page]), ...inside.flatMap(pagesOf)];
}

/** Copies a part of the page at `from`, with its anchors and links fitted to the whole. */
function addMoved(out: TreeBuilder, node: Child, from: string, held: ReadonlyMap<string, unknown>): void {
  addCopy(out, node, {
    value({ name, value }) {
      if (name.qualified === 'id') return `${from}#${value}`;
      if (name.local !== 'href' && name.local !== 'src') return value;
      const address = fromTop(value.trim(), from);
      return !leavesSite(address) && held.has(address.replace(/#.*/s, '')) ? `#${address}` : address;
    },
  });
}
