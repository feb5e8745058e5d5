import type { Problem } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { defineGenerator } from '../pipeline/component.js';
import type { Sources } from '../source/sources.js';
import { addCopy, builderFor } from '../xml/copying.js';
import { attributeOf, childElements, derivedFrom, descendantElements } from '../xml/tree.js';
import type { Document, Element } from '../xml/tree.js';
import { leavesSite } from './addresses.js';

const SITE = 'cocoon://site.navigation.links.xml';
const LABELLED = /^(site|ext):\/*([^#]*)(.*)$/s;
/** A step of a label's path, after the slashes before it, with the one kind of predicate that projects use. */
const STEP = /(\/*)([^/[]+)(?:\[@([\w-]+)\s*=\s*["']([^"']*)["']\])?/g;

/** The project's `site.xml`: its entries' whole addresses, and the entries that `site:` and `ext:` links name. */
export class LinkMap {
  readonly root: Element | undefined;
  private readonly hrefs = new Map<Element, string>();
  /** By name, in the order in which Forrest tries them: that of their parents. */
  private readonly named = new Map<string, Element[]>();
  /** Many pages share a link, and a path of several steps takes a search. */
  private readonly found = new Map<string, Element | undefined>();

  constructor(document: Document) {
    [this.root] = childElements(document);
    for (const parent of [document, ...descendantElements(document)]) {
      const base = parent.kind === 'element' ? (this.hrefs.get(parent) ?? '') : '';
      for (const entry of childElements(parent)) {
        const href = attributeOf(entry, 'href') ?? '';
        this.hrefs.set(entry, leavesSite(href) ? href : href.startsWith('/') ? href.slice(1) : base + href);
        if (!this.named.has(entry.name.local)) this.named.set(entry.name.local, []);
        this.named.get(entry.name.local)?.push(entry);
      }
    }
  }

  /** An entry's `href` after those of the entries around it. It may be a label itself. */
  hrefOf(entry: Element): string | undefined {
    return attributeOf(entry, 'href') === undefined ? undefined : this.hrefs.get(entry);
  }

  /** The address from the top of the site that a label stands for, if it is known. Any other link is its own. */
  resolve(link: string, within: readonly string[] = []): string | undefined {
    const [, scheme, path = '', fragment] = LABELLED.exec(link) ?? [];
    if (!scheme) return link;
    if (!this.found.has(link)) this.found.set(link, this.find(path, scheme === 'ext'));
    const entry = within.includes(link) ? undefined : this.found.get(link);
    const href = entry && this.resolve(this.hrefOf(entry) ?? '', [...within, link]);
    return href === undefined ? undefined : href + fragment;
  }

  /** What to report of a label that `resolve` does not know. */
  unknown(link: string, location: Problem['location']): Problem {
    const [, scheme, path = ''] = LABELLED.exec(link) ?? [];
    const last = path.split('/').at(-1) ?? '';
    const suggestion = this.named.has(last) ? '' : didYouMean(last, this.named.keys());
    const where = scheme === 'ext' ? 'the external-refs of site.xml have' : 'site.xml has';
    return { message: `the link "${link}" leads nowhere: ${where} no such entry${suggestion}`, location, fails: true };
  }

  private find(path: string, isExternal: boolean): Element | undefined {
    let found: readonly Element[] | undefined;
    for (const [, slashes, name = '', attribute, value] of path.trim().matchAll(STEP)) {
      const isNamed = (entry: Element): boolean => name === '*' || entry.name.local === name;
      const below = (entry: Element): Element[] => [...(slashes === '/' ? childElements : descendantElements)(entry)];
      const reached = found?.flatMap(below).filter(isNamed) ?? this.named.get(name) ?? [];
      found = attribute ? reached.filter((entry) => attributeOf(entry, attribute) === value) : reached;
    }
    return found?.find((entry) => this.hrefOf(entry) !== undefined && (!isExternal || isExternalRef(entry)));
  }
}

function isExternalRef({ parent }: Element): boolean {
  return parent.kind === 'element' && (parent.name.local === 'external-refs' || isExternalRef(parent));
}

export function isLabel(link: string): boolean {
  return LABELLED.test(link);
}

const linkMapFor = (document: Document): LinkMap => new LinkMap(document);

export async function linkMapOf(sources: Sources): Promise<LinkMap> {
  return derivedFrom(await sources.xml(SITE), linkMapFor);
}

/** `site.xml` with every `href` whole. */
export const absoluteLinkMap = defineGenerator({
  async generate({ sources }) {
    const document = await sources.xml(SITE);
    const map = derivedFrom(document, linkMapFor);
    const out = builderFor(document);
    addCopy(out, document, {
      value: ({ name, value, parent }) => (name.local === 'href' ? map.hrefOf(parent) : value),
    });
    return out.finish();
  },
});
