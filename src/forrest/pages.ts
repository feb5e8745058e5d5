import { defineGenerator } from '../pipeline/component.js';
import { isSelected } from '../pipeline/wildcard.js';
import { buildTree } from '../xml/builder.js';
import { attributeOf, descendantElements, textOf, type Document } from '../xml/tree.js';
import { addressOf, fromTop, pageAt } from './addresses.js';
import { crawlRules } from './crawl-rules.js';
import { otherPage } from './other-page.js';
import { projectOf } from './project.js';

/** Pages that repeat the others, and would come first in every search. */
const DIGESTS = ['linkmap', 'wholesite', 'site'];

/** Lists the pages that links lead to. Forrest publishes no other, so a draft or an included part stays unlisted. */
export const pages = defineGenerator({
  async generate({ sources }) {
    const project = await projectOf(sources);
    const rules = await sources.sync((files) => crawlRules(project, files));
    const reached = new Set(['index', 'linkmap']);
    const follow = (document: Document, from: string): void => {
      for (const element of descendantElements(document)) {
        const href = element.name.local === 'link' ? undefined : attributeOf(element, 'href');
        const page = href === undefined ? undefined : pageAt(fromTop(href.trim(), from));
        if (page !== undefined && isSelected(rules, `${page}.html`)) reached.add(page);
      }
    };
    follow(await sources.xml('cocoon:/_source/navigation'), '');
    const listed: Record<string, string | undefined>[] = [];
    for (const page of reached) {
      const document = await otherPage(`cocoon:/_source/page/${addressOf(page)}`, sources);
      if (!document) continue;
      const href = `${addressOf(page)}.html`;
      listed.push({ href, title: titleOf(document), hidden: DIGESTS.includes(page) ? 'true' : undefined });
      follow(document, href);
    }
    return buildTree(sources.base, (out) =>
      out.element('pages', {}, () => listed.forEach((page) => out.element('page', page))),
    );
  },
});

function titleOf(page: Document): string | undefined {
  for (const element of descendantElements(page)) if (element.name.local === 'title') return textOf(element);
  return undefined;
}
