import { XHTML_NAMESPACE } from '../name.js';
import { attributeOf, NO_NAMESPACES, RAW_END, RAW_START, rootElement } from '../tree.js';
import type { Attribute, Child, Document, Element } from '../tree.js';
import { ByteSink } from './byte-sink.js';
import { escapesFor, type Escapes } from './escapes.js';
import { htmlAttribute, htmlTag, UNSAFE_IN_URI, type HtmlTag } from './html-vocabulary.js';
import { hidesBreak } from './indent.js';
import { commentMarkup, doctypeMarkup, doctypeOf } from './markup.js';
import type { Settings } from './settings.js';

const UNSAFE_RUNS = new RegExp(`${UNSAFE_IN_URI.source}+`, 'g');

/** Writes a tree as HTML. Elements of other vocabularies, such as SVG, keep XML's syntax. */
export class HtmlWriter {
  private readonly sink: ByteSink;
  private readonly escapes: Escapes;
  private raw = false;

  constructor(
    private readonly settings: Settings,
    receive: (chunk: Uint8Array) => void,
  ) {
    this.sink = new ByteSink(settings.charset, receive);
    this.escapes = escapesFor(settings);
  }

  write(document: Document): void {
    const root = rootElement(document);
    if (root) this.sink.write(this.doctype(root), this.escapes.raw);
    for (const child of document.children) this.child(child, this.settings.indent);
    if (this.settings.indent && root && root === document.children.at(-1)) this.sink.byte(0x0a);
    this.sink.end();
  }

  private doctype(root: Element): string {
    if (this.settings.html5) return doctypeMarkup({ name: 'html' });
    const doctype = doctypeOf(tagName(root), root.root.info.doctype, this.settings);
    return (doctype.publicId ?? doctype.systemId) === undefined ? '' : doctypeMarkup(doctype);
  }

  private child(node: Child, indent: boolean): void {
    const { sink, escapes } = this;
    if (node.kind === 'text') sink.write(node.value, this.raw ? escapes.raw : escapes.text);
    else if (node.kind === 'element') this.element(node, indent);
    else if (node.kind === 'comment') sink.write(commentMarkup(node.value, true), escapes.raw);
    else if (node.name.local === RAW_START || node.name.local === RAW_END) this.raw = node.name.local === RAW_START;
    else sink.write(`<?${node.name.local}${node.value && ' '}${node.value.replaceAll('>', '&gt;')}>`, escapes.raw);
  }

  private element(element: Element, indent: boolean): void {
    const { sink, escapes } = this;
    const tag = htmlTag(element.name);
    if (tag.start) sink.bytes(tag.start);
    else sink.write(`<${tagName(element)}`, escapes.markup);
    if (element.namespaces.size > 0) this.namespaces(element);
    for (let i = 0; i < element.attributes.length; i++) this.attribute(element.attributes[i]!, tag);
    if (tag.name === '' && element.children.length === 0) return sink.literal('/>');
    sink.byte(0x3e);
    if (tag.name === 'script') this.script(element, tag);
    else if (tag.name === 'style') sink.write(rawText(element).replace(/<(?=\/style)/gi, '<\\'), escapes.style);
    else if (tag.name === 'head' && this.settings.contentTypeMeta) this.head(element, tag, indent);
    else this.content(element.children, tag, indent && !tag.preformatted);
    if (this.settings.html5 ? tag.void5 : tag.void4) return;
    if (tag.end) sink.bytes(tag.end);
    else sink.write(`</${tagName(element)}>`, escapes.markup);
  }

  private content(children: readonly Child[], tag: HtmlTag, indent: boolean): void {
    let before: Child | undefined;
    for (let i = 0; i < children.length; i++) {
      const child = children[i]!;
      if (indent && hidesBreak(tag, before, child)) this.sink.byte(0x0a);
      this.child(child, indent);
      before = child;
    }
    if (indent && hidesBreak(tag, before, undefined)) this.sink.byte(0x0a);
  }

  /** Beside a `src` the content is never run. Old sites pad it with a no-break space, written here as Cocoon does. */
  private script(element: Element, tag: HtmlTag): void {
    const isPadding = !this.settings.html5 && attributeOf(element, 'src') !== undefined;
    if (isPadding && element.name.uri === XHTML_NAMESPACE) this.content(element.children, tag, false);
    else this.sink.write(guardScript(rawText(element)), isPadding ? this.escapes.raw : this.escapes.script);
  }

  /** Declares the encoding that is really used, in place of any that the page claims. */
  private head({ children }: Element, tag: HtmlTag, indent: boolean): void {
    const { html5, charset, mediaType } = this.settings;
    this.sink.literal(indent ? '\n<meta' : '<meta');
    if (html5) {
      this.pair('charset', charset.name);
    } else {
      this.pair('http-equiv', 'Content-Type');
      this.pair('content', `${mediaType}; charset=${charset.name}`);
    }
    this.sink.byte(0x3e);
    const others = children.filter((child) => !declaresEncoding(child));
    this.content(others, tag, indent);
  }

  private namespaces({ namespaces, parent }: Element): void {
    const outer = parent.kind === 'element' ? parent.namespaces : NO_NAMESPACES;
    if (namespaces === outer) return;
    for (const [prefix, uri] of namespaces) {
      if (outer.get(prefix) === uri || (this.settings.html5 && uri === XHTML_NAMESPACE)) continue;
      this.pair(prefix === '' ? 'xmlns' : `xmlns:${prefix}`, uri);
    }
  }

  private attribute({ name, value }: Attribute, tag: HtmlTag): void {
    const known = htmlAttribute(name);
    if (known.boolean && tag.name !== '' && value.toLowerCase() === known.name)
      return this.sink.literal(` ${name.local}`);
    const escape = this.settings.escapeUris && tag.uriAttributes?.has(known.name) && UNSAFE_IN_URI.test(value);
    this.pair(name.qualified, escape ? value.replace(UNSAFE_RUNS, percentEscape) : value, known.start);
  }

  private pair(name: string, value: string, start?: Uint8Array): void {
    const { sink, escapes } = this;
    if (start) sink.bytes(start);
    else sink.write(` ${name}="`, escapes.markup);
    sink.write(value, escapes.attribute);
    sink.byte(0x22);
  }
}

function tagName({ name }: Element): string {
  return name.prefix === '' || name.uri === XHTML_NAMESPACE ? name.local : name.qualified;
}

/** Going through bytes replaces half a surrogate pair, which `encodeURIComponent` refuses. */
function percentEscape(text: string): string {
  return encodeURIComponent(Buffer.from(text).toString());
}

function declaresEncoding(node: Child): boolean {
  if (node.kind !== 'element' || htmlTag(node.name).name !== 'meta') return false;
  return (
    attributeOf(node, 'charset') !== undefined || attributeOf(node, 'http-equiv')?.toLowerCase() === 'content-type'
  );
}

/** The content of a script or style. Old pages put it in a comment, and templates put elements there. */
function rawText({ children }: Element): string {
  return children.map(rawMarkup).join('');
}

function rawMarkup(node: Child): string {
  if (node.kind === 'comment') return commentMarkup(node.value, true);
  if (node.kind !== 'element') return node.kind === 'text' ? node.value : '';
  const attributes = node.attributes.map(
    ({ name, value }) => ` ${name.qualified}="${value.replaceAll('"', '&quot;')}"`,
  );
  const end = htmlTag(node.name).void4 ? '' : `</${tagName(node)}>`;
  return `<${tagName(node)}${attributes.join('')}>${rawText(node)}${end}`;
}

/** Keeps a script from ending early, and from never ending, as it would after `<!--` and `<script` with no `-->`. */
function guardScript(script: string): string {
  const guarded = script.replace(/<(?=\/script)/gi, '<\\');
  const comment = guarded.indexOf('<!--', guarded.lastIndexOf('-->') + 1);
  if (comment < 0) return guarded;
  return guarded.slice(0, comment) + guarded.slice(comment).replace(/<(?=script[\s/>])/gi, '\\u003c');
}
