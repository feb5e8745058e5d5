import { XHTML_NAMESPACE, XLINK_NAMESPACE, XSLT_NAMESPACE } from '../xml/name.js';
import { refreshLink, wholeLink } from './attribute-values.js';
import { cssLinks } from './css.js';
import type { PageText } from './page-text.js';
import { expandReference, valueOf, type Expand } from './references.js';
import { trimmed } from './span.js';
import { tokenize, type Attribute, type Tokens } from './tokenizer.js';
import { html, vocabularies, type Finder } from './vocabulary.js';

/** A range of a page that may hold links. */
export interface Region {
  start: number;
  end: number;
  find: Finder;
  /** Undefined where references mean nothing. */
  expand: Expand | undefined;
  /** The range is an attribute's value without quotes. */
  bare: boolean;
}

/** What a page's markup says about links. The regions are in the page's order. */
export interface Outline {
  regions: Region[];
  anchors: string[];
  base?: string;
}

/** Longer values are no part of a link, and could make a small file expand to a huge one. */
const entityDeclaration = /^<!ENTITY\s+([\w-]+)\s+(["'])([^<]{0,500}?)\2/;

/** Finds the regions, anchors and base of an HTML or XML page. */
export function outlineMarkup(page: PageText, xml: boolean): Outline {
  const reader = new OutlineReader(page, xml);
  tokenize(page.units, xml, reader);
  return reader.outline;
}

class OutlineReader implements Tokens {
  readonly outline: Outline = { regions: [], anchors: [], base: undefined };
  readonly #page: PageText;
  readonly #xml: boolean;
  readonly #entities = new Map<string, string>();
  readonly #expand: Expand = (reference) => this.#entities.get(reference) ?? expandReference(reference);
  readonly #prefixes = new Map<string, string>();
  /** For each open XML element, what the prefixes that it declares meant outside it. */
  readonly #shadowed: [prefix: string, namespace: string][][] = [];
  #namespace = XHTML_NAMESPACE;
  #inXslt = false;

  constructor(page: PageText, xml: boolean) {
    this.#page = page;
    this.#xml = xml;
  }

  startTag(tag: string, attributes: readonly Attribute[]): void {
    const element = this.#xml ? this.#enter(tag, attributes) : tag;
    const vocabulary = this.#xml ? vocabularies.get(this.#namespace) : html;
    const isHtml = this.#namespace === XHTML_NAMESPACE || this.#namespace === '';
    for (const attribute of attributes) {
      const { name } = attribute;
      const isAnchor = name === 'id' || (name === 'name' && element === 'a');
      const find =
        name === 'content' && element === 'meta' && this.#refreshes(attributes)
          ? refreshLink
          : (vocabulary?.get(name) ?? (this.#isXlink(name) ? wholeLink : undefined));
      // Of two attributes with one name, the first counts.
      if (!(find || isAnchor) || named(attributes, name) !== attribute) continue;
      if (!find) this.outline.anchors.push(this.#value(attribute));
      else if (isHtml && element === 'base' && name === 'href') this.outline.base ??= this.#trimmed(attribute);
      else if (!this.#inXslt || !this.#value(attribute).includes('{')) this.#add(attribute, find);
    }
  }

  endTag(): void {
    for (const [prefix, namespace] of this.#shadowed.pop() ?? []) this.#prefixes.set(prefix, namespace);
  }

  style(start: number, end: number, literal: boolean): void {
    if (!vocabularies.get(this.#namespace)?.has('style')) return;
    this.outline.regions.push({ start, end, find: cssLinks, expand: literal ? undefined : this.#expand, bare: false });
  }

  stylesheet(attributes: readonly Attribute[]): void {
    const href = named(attributes, 'href');
    if (href) this.#add(href, wholeLink);
  }

  declaration(start: number, end: number): void {
    const [, name, , value] = entityDeclaration.exec(this.#page.decode(start, end)) ?? [];
    if (value !== undefined && !this.#entities.has(`&${name};`)) this.#entities.set(`&${name};`, value);
  }

  /** Opens an XML element's scope and gives its local name. */
  #enter(tag: string, attributes: readonly Attribute[]): string {
    const declared = attributes
      .filter(({ name }) => name === 'xmlns' || name.startsWith('xmlns:'))
      .map((attribute) => [attribute.name.slice('xmlns:'.length), this.#value(attribute)] as const);
    this.#shadowed.push(declared.map(([prefix]) => [prefix, this.#namespaceOf(prefix)]));
    for (const [prefix, namespace] of declared) this.#prefixes.set(prefix, namespace);
    const colon = tag.indexOf(':');
    this.#namespace = this.#namespaceOf(tag.slice(0, Math.max(colon, 0)));
    // In a stylesheet, `href="{@url}"` is a template for links and not one itself.
    this.#inXslt ||= this.#namespace === XSLT_NAMESPACE;
    return tag.slice(colon + 1);
  }

  #namespaceOf(prefix: string): string {
    return this.#prefixes.get(prefix) ?? '';
  }

  #isXlink(name: string): boolean {
    if (!this.#xml || !name.endsWith(':href')) return false;
    return name === 'xlink:href' || this.#namespaceOf(name.slice(0, -':href'.length)) === XLINK_NAMESPACE;
  }

  #refreshes(attributes: readonly Attribute[]): boolean {
    const header = named(attributes, 'http-equiv');
    return header !== undefined && this.#trimmed(header).toLowerCase() === 'refresh';
  }

  #add({ start, end, quoted }: Attribute, find: Finder): void {
    this.outline.regions.push({ start, end, find, expand: this.#expand, bare: !quoted });
  }

  #value({ start, end }: Attribute): string {
    return valueOf(this.#page, start, end, this.#expand);
  }

  #trimmed(attribute: Attribute): string {
    return trimmed(this.#value(attribute));
  }
}

function named(attributes: readonly Attribute[], name: string): Attribute | undefined {
  return attributes.find((attribute) => attribute.name === name);
}
