import { decodeLoosely } from '../../../source/uri.js';
import { attributeOf, type Element } from '../../../xml/tree.js';
import type { Run } from './definition.js';

/**
 * The places in a PDF that links and bookmarks lead to. They are numbered: a line can have only one name, and PDFKit
 * sorts names by the machine's locale.
 */
export class Destinations {
  private readonly names = new Map<string, string>();
  private readonly links: [Run, string][] = [];
  private readonly openHeadings: { level: number; name: string }[] = [];
  private count = 0;
  private isWanted = false;

  /** @param base The address that relative links start from, if the document gives one. */
  constructor(private readonly base: string | undefined) {}

  /** Makes the next line the destination of an element's id. */
  note(element: Element): void {
    const name = element.name.local === 'a' ? attributeOf(element, 'name') : undefined;
    for (const id of [attributeOf(element, 'id'), name]) {
      if (id === undefined || this.names.has(id)) continue;
      this.names.set(id, this.next());
      this.isWanted = true;
    }
  }

  /** The name for the line being set, if anything leads to it. */
  take(): string | undefined {
    if (!this.isWanted) return undefined;
    const name = this.next();
    this.isWanted = false;
    this.count++;
    return name;
  }

  /** Makes the next line a heading, and gives the name of the heading that it falls under. */
  heading(level: number): string | undefined {
    while ((this.openHeadings.at(-1)?.level ?? 0) >= level) this.openHeadings.pop();
    const parent = this.openHeadings.at(-1)?.name;
    this.openHeadings.push({ level, name: this.next() });
    this.isWanted = true;
    return parent;
  }

  link(from: Run, href: string): void {
    this.links.push([from, href.trim()]);
  }

  /** Points the links at their targets, once all of these are known. */
  connect(): void {
    for (const [from, href] of this.links) {
      if (href.startsWith('#')) {
        const name = this.names.get(href.slice(1)) ?? this.names.get(decodeLoosely(href.slice(1)));
        if (name !== this.next()) from.linkToDestination = name;
      } else if (!/^javascript:/i.test(href)) {
        from.link = URL.canParse(href, this.base) ? new URL(href, this.base).href : href;
      }
    }
  }

  private next(): string {
    return String(this.count).padStart(6, '0');
  }
}
