import type { XmlHandler } from '../events.js';
import { nameOf, XML_NAMESPACE, type Name } from '../name.js';
import { NO_NAMESPACES, RAW_END, RAW_START, type Doctype, type Namespaces } from '../tree.js';
import { ByteSink } from './byte-sink.js';
import { escapesFor, type Escapes } from './escapes.js';
import { htmlTag } from './html-vocabulary.js';
import { commentMarkup, doctypeMarkup, doctypeOf } from './markup.js';
import type { Settings } from './settings.js';

interface Open {
  readonly name: Name;
  /** The bindings that came with the element; its children mostly bring the same object. */
  readonly given: Namespaces;
  /** The bindings that have been written for it and its ancestors. */
  scope: Namespaces;
  readonly cdata: boolean;
  readonly parent: Open | undefined;
}

/** Writes events as XML, in constant memory. It declares the namespaces that names need, and does not indent. */
export class XmlWriter implements XmlHandler {
  private readonly sink: ByteSink;
  private readonly escapes: Escapes;
  private open: Open | undefined;
  private inStartTag = false;
  private raw = false;
  private sawRoot = false;
  private sourceDoctype: Doctype | undefined;
  /** Whether it is XHTML, which a browser may read as HTML. */
  private isPage: boolean;

  constructor(
    private readonly settings: Settings,
    receive: (chunk: Uint8Array) => void,
  ) {
    const { charset, declaration, version, standalone, indent } = settings;
    this.sink = new ByteSink(charset, receive);
    this.escapes = escapesFor(settings);
    this.isPage = settings.method === 'xhtml';
    if (!declaration) return;
    const rest = standalone ? ` standalone="${standalone}"` : '';
    this.sink.literal(`<?xml version="${version}" encoding="${charset.name}"${rest}?>${indent ? '\n' : ''}`);
  }

  /** Gives the source's doctype, to be written before the root element. */
  doctype(doctype: Doctype | undefined): void {
    this.sourceDoctype = doctype;
  }

  startElement(name: Name, namespaces: Namespaces = NO_NAMESPACES): void {
    this.closeStartTag();
    if (!this.sawRoot) this.writeDoctype(name);
    const parent = this.open;
    const { cdataElements } = this.settings;
    const cdata =
      cdataElements.size > 0 && (cdataElements.has(name.qualified) || cdataElements.has(`{${name.uri}}${name.local}`));
    const open = { name, given: namespaces, scope: parent?.scope ?? NO_NAMESPACES, cdata, parent };
    this.open = open;
    this.inStartTag = true;
    this.sink.byte(0x3c);
    this.sink.write(name.qualified, this.escapes.markup);
    if (namespaces !== parent?.given) {
      for (const [prefix, uri] of namespaces) this.declare(open, prefix, prefix === name.prefix ? name.uri : uri);
    } else if (name.uri === parent.name.uri && name.prefix === parent.name.prefix) {
      return;
    }
    this.declare(open, name.prefix, name.uri);
  }

  attribute(name: Name, value: string): void {
    if (!this.open || !this.inStartTag) return;
    this.writeAttribute(name.uri === '' ? name.qualified : this.declared(this.open, name).qualified, value);
  }

  endElement(): void {
    const { open, sink } = this;
    if (!open) throw new Error('an element was ended that was never started');
    this.open = open.parent;
    if (this.inStartTag && this.closesItself(open.name)) {
      this.inStartTag = false;
      return sink.literal(this.isPage ? ' />' : '/>');
    }
    this.closeStartTag();
    sink.byte(0x3c);
    sink.byte(0x2f);
    sink.write(open.name.qualified, this.escapes.markup);
    sink.byte(0x3e);
  }

  text(value: string): void {
    if (value === '') return;
    this.closeStartTag();
    if (this.raw) return this.sink.write(value, this.escapes.raw);
    if (!this.open?.cdata) return this.sink.write(value, this.escapes.text);
    this.sink.write(`<![CDATA[${value.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`, this.escapes.cdata);
  }

  comment(value: string): void {
    this.closeStartTag();
    this.sink.write(commentMarkup(value, this.isPage), this.escapes.raw);
  }

  instruction(target: string, value: string): void {
    if (target === RAW_START || target === RAW_END) {
      this.raw = target === RAW_START;
      return;
    }
    this.closeStartTag();
    this.sink.write(`<?${target}`, this.escapes.markup);
    this.sink.write(`${value && ' '}${value.replaceAll('?>', '? >')}?>`, this.escapes.raw);
  }

  /** Hands on the last chunk. */
  end(): void {
    if (this.open) throw new Error(`<${this.open.name.qualified}> was never ended`);
    this.sink.end();
  }

  private writeDoctype(root: Name): void {
    this.sawRoot = true;
    const { settings, sourceDoctype } = this;
    const html5 = settings.method === 'xhtml' && settings.html5;
    const doctype = html5 ? { name: root.qualified } : doctypeOf(root.qualified, sourceDoctype, settings);
    if (doctype.publicId?.startsWith('-//W3C//DTD XHTML')) this.isPage = true;
    // XML has no doctype with only a public identifier.
    if (doctype.systemId !== undefined) this.sink.write(doctypeMarkup(doctype), this.escapes.raw);
    else if (html5 || sourceDoctype) this.sink.write(doctypeMarkup({ name: doctype.name }), this.escapes.markup);
  }

  /** A browser that reads XHTML as HTML takes `<script/>` for a start tag. */
  private closesItself(name: Name): boolean {
    if (this.settings.method !== 'xhtml') return true;
    const tag = htmlTag(name);
    return tag.name === '' || tag.void4 || tag.void5;
  }

  private closeStartTag(): void {
    if (this.inStartTag) this.sink.byte(0x3e);
    this.inStartTag = false;
  }

  private writeAttribute(name: string, value: string): void {
    const { sink, escapes } = this;
    sink.byte(0x20);
    sink.write(name, escapes.markup);
    sink.byte(0x3d);
    sink.byte(0x22);
    sink.write(value, escapes.attribute);
    sink.byte(0x22);
  }

  private declare(open: Open, prefix: string, uri: string): void {
    if ((open.scope.get(prefix) ?? '') === uri || prefix === 'xml') return;
    open.scope = new Map(open.scope).set(prefix, uri);
    this.writeAttribute(prefix === '' ? 'xmlns' : `xmlns:${prefix}`, uri);
  }

  /** An attribute's name, under another prefix where its own is taken. */
  private declared(open: Open, name: Name): Name {
    if (name.uri === XML_NAMESPACE) return name.prefix === 'xml' ? name : nameOf(`xml:${name.local}`, name.uri);
    let { prefix } = name;
    for (let n = 0; prefix === '' || (open.scope.get(prefix) ?? name.uri) !== name.uri; n++) prefix = `ns${n}`;
    this.declare(open, prefix, name.uri);
    return prefix === name.prefix ? name : nameOf(`${prefix}:${name.local}`, name.uri);
  }
}
