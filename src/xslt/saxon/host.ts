import { located, problemOf, SiteError } from '../../diagnostic/site-error.js';
import { NotAtHand, type SyncSources } from '../../source/sources.js';
import { schemeOf } from '../../source/uri.js';
import { buildTree } from '../../xml/builder.js';
import { parseXml } from '../../xml/parse.js';
import { locationOf, rootElement, type Element } from '../../xml/tree.js';
import type { Run } from '../engine.js';
import type { DomNode } from './api.js';
import { collectionAt } from './collection.js';
import { Documents } from './documents.js';
import { View } from './dom.js';
import { KeyIndexes, type Texts } from './key-indexes.js';
import { baseOf } from './modules.js';
import type { Program } from './program.js';
import { elementsIn } from './result.js';
import { replaceInExpression } from './scan.js';
import { SiteFunctions, type Pairs } from './site-functions.js';

/** An empty sequence comes as `null`. */
type Maybe<T> = T | null | undefined;

/** What the functions of `library.ts` call during one run. `at` is the number of the calling element. */
export class Host {
  readonly documents: Documents;
  /** What a method threw last. saxon-js puts an error of its own in its place. */
  failure: unknown;
  /** The code that the specification gives that failure. */
  failureCode = 'FODC0002';
  private readonly sources: SyncSources;
  private readonly siteFunctions: SiteFunctions;
  private readonly indexes = new KeyIndexes((document) => this.documents.indexesOf(document));
  private readonly bases: string[] = [];
  private readonly missing = new Set<string>();
  private count = 0;

  constructor(
    private readonly program: Program,
    private readonly run: Run,
  ) {
    this.sources = run.sources;
    this.documents = new Documents(program, run.sources);
    this.siteFunctions = new SiteFunctions(this.documents, run.sources);
  }

  doc(at: number, reference: string): Maybe<DomNode> {
    return this.reading(at, () => this.documents.read(this.uriOf(at, reference)));
  }

  docAvailable(at: number, reference: string): boolean {
    return this.succeeds(at, () => this.documents.read(this.uriOf(at, reference)));
  }

  document(at: number, reference: string, holder: Maybe<DomNode>): Maybe<DomNode> {
    const [path = '', id] = reference.split('#');
    return this.reading(at, () => {
      const document = this.leniently(at, 'document() gives nothing', this.uriOf(at, path, holder));
      return document && id ? (this.documents.withIds([id], document)[0] ?? null) : document;
    });
  }

  collection(at: number, reference?: Maybe<string>): Maybe<DomNode[]> {
    if (typeof reference !== 'string')
      return this.fail(at, 'collection() needs the URI of a folder or a catalog', 'FODC0002');
    return this.reading(at, () => {
      const { uris, onError } = collectionAt(reference, this.baseUri(at), this.sources);
      const read = (uri: string): Maybe<DomNode> =>
        onError === 'fail'
          ? this.reading(at, () => this.documents.read(uri))
          : this.leniently(at, onError === 'ignore' ? undefined : 'collection() leaves out a file', uri);
      return uris.flatMap((uri) => read(uri) ?? []);
    });
  }

  uriCollection(at: number, reference: Maybe<string>): Maybe<readonly string[]> {
    return this.reading(at, () => collectionAt(reference ?? '', this.baseUri(at), this.sources).uris);
  }

  text(at: number, reference: string, encoding?: Maybe<string>): Maybe<string> {
    return this.reading(at, () => this.sources.text(this.uriOf(at, reference), encoding ?? undefined), 'FOUT1170');
  }

  lines(at: number, reference: string, encoding?: Maybe<string>): string[] {
    const lines = (this.text(at, reference, encoding) ?? '').split(/\r\n?|\n/);
    return lines.at(-1) ? lines : lines.slice(0, -1);
  }

  textAvailable(at: number, reference: string, encoding?: Maybe<string>): boolean {
    return this.succeeds(at, () => this.sources.text(this.uriOf(at, reference), encoding ?? undefined));
  }

  parse(at: number, text: string, fragment: boolean): Maybe<DomNode> {
    const options = { uri: '', limits: this.sources.limits };
    try {
      if (!fragment) return this.documents.viewOf(parseXml(text, options));
      const { children } = rootElement(parseXml(`<x>${text.replace(/^<\?xml\s.*?\?>/s, '')}</x>`, options))!;
      return this.documents.viewOf(buildTree('', (out) => children.forEach((child) => out.copy(child))));
    } catch (error) {
      return this.fail(at, `the text to parse is not XML: ${(error as Error).message}`, 'FODC0006');
    }
  }

  textNode(_: number, text: string): Maybe<DomNode> {
    return this.documents.viewOf(buildTree('', (out) => out.text(text))).firstChild;
  }

  id(_: number, ids: string, node: Maybe<DomNode>): DomNode[] {
    return node ? this.documents.withIds(ids.trim().split(/\s+/), node) : [];
  }

  descendants(_: number, node: DomNode, uri: string, local: string): DomNode[] {
    return elementsIn(node, uri || null, local, []);
  }

  indexState(_: number, key: number, document: DomNode): string {
    return this.indexes.state(key, document);
  }

  enterInIndex(_: number, key: number, node?: DomNode, values?: Texts): null {
    this.indexes.enter(key, node, values);
    return null;
  }

  closeIndex(_: number, key: number, document: DomNode): boolean {
    return this.indexes.close(key, document);
  }

  findInIndex(_: number, key: number, document: DomNode, values: Texts): DomNode[] {
    return this.indexes.find(key, document, values);
  }

  generateId(_: number, node: DomNode): string {
    return this.documents.idOf(node);
  }

  /** The ID of an attribute or a namespace node. */
  ownedId(_: number, element: Maybe<DomNode>, name: string, attribute: boolean): string {
    const owner = element ? this.documents.idOf(element) : 'd0';
    const index = attribute ? Array.from(element?.attributes ?? []).findIndex((one) => one.name === name) : -1;
    return index < 0 ? `${owner}n${Buffer.from(name).toString('hex')}` : `${owner}a${index + 1}`;
  }

  /** The base of a node, or else of the calling element. */
  baseUri(at: number, node?: Maybe<DomNode>): string {
    const base = (this.bases[at] ??= baseOf(this.place(at), this.sources));
    return node ? this.documents.baseOf(node, base) : base;
  }

  documentUri(_: number, document: DomNode): Maybe<string> {
    return this.documents.uriOf(document) ?? null;
  }

  resolve(at: number, reference: string, given?: Maybe<string>): string {
    const base = given ?? this.baseUri(at);
    if (schemeOf(reference) !== undefined) return reference;
    if (/^(file|https?):/.test(base) && URL.canParse(reference, base)) return new URL(reference, base).href;
    if (schemeOf(base) !== undefined) return this.sources.resolve(reference, base);
    return reference.startsWith('/') ? reference : base.replace(/[^/]*$/, '') + reference;
  }

  entity(_: number, name: Maybe<string>, node: Maybe<DomNode>): string {
    return (node instanceof View ? node.node.root.info.unparsedEntities.get(name ?? '') : undefined) ?? '';
  }

  line(_: number, node: Maybe<DomNode>): number {
    return (node instanceof View ? locationOf(node.node).line : undefined) ?? -1;
  }

  now(): string {
    return this.sources.clock().toISOString();
  }

  /** Java Saxon writes `p.m.` where saxon-js writes `pm`, unless the picture limits the width. */
  picture(_: number, picture: string, hours: number): string {
    const half = hours < 12 ? 'a.m.' : 'p.m.';
    return picture.replace(/\[\[|\[P(Nn?|n)?\]/g, (marker) =>
      marker === '[[' ? marker : marker.includes('N') ? half.toUpperCase() : half,
    );
  }

  property(_: number, name: string): string {
    return this.sources.defined(name) ?? '';
  }

  nextDocument(): string {
    return `result${++this.count}`;
  }

  mayLookUp(_: number, uri: string, local: string): boolean {
    return this.program.calls.isNative(uri, local);
  }

  /** An expression that was made at run time, rewritten as those of the stylesheet were. */
  rewrite(at: number, xpath: string): Maybe<string> {
    const { calls } = this.program;
    return this.reading(
      at,
      () => replaceInExpression(xpath, { call: (call) => calls.replace(call, this.place(at), 'dynamic') }),
      'XTDE3160',
    );
  }

  callSite(at: number, uri: string, local: string, ...args: Pairs[]): unknown {
    const called = this.run.functions.find(({ namespace, name }) => namespace === uri && name === local);
    if (!called) return this.fail(at, `the function ${local}() (${uri}) is not available`);
    return this.reading(at, () => this.siteFunctions.call(called, args), 'XTDE1420');
  }

  fail(at: number, message: string, code = 'XTDE1425'): never {
    this.failureCode = code;
    throw (this.failure = new SiteError(message, { location: locationOf(this.place(at)) }));
  }

  lastCode(): string {
    return this.failureCode;
  }

  lastMessage(): string {
    return problemOf(this.failure).message;
  }

  private place(at: number): Element {
    return this.program.calls.places[at]!;
  }

  private uriOf(at: number, reference: string, holder?: Maybe<DomNode>): string {
    const base = this.baseUri(at, holder);
    return reference.trim() === '' ? base : this.sources.resolve(reference.trim(), base);
  }

  /** A source that is not at hand gives nothing, so that one run finds all that the next one needs. */
  private reading<T>(at: number, read: () => T, code = 'FODC0002'): T | null {
    try {
      return read();
    } catch (error) {
      if (error instanceof NotAtHand) return null;
      this.failureCode = code;
      throw (this.failure = error instanceof SiteError ? located(error, locationOf(this.place(at))) : error);
    }
  }

  private succeeds(at: number, read: () => unknown): boolean {
    try {
      return this.reading(at, read) !== null;
    } catch (error) {
      if (error instanceof SiteError) return false;
      throw error;
    }
  }

  /** Reads a document that may be missing. One that is refused still fails. */
  private leniently(at: number, warning: string | undefined, uri: string): Maybe<DomNode> {
    if (this.missing.has(uri)) return null;
    try {
      return this.documents.read(uri);
    } catch (error) {
      if (error instanceof NotAtHand) return null;
      if (!(error instanceof SiteError) || error.problem.status === 403 || error.problem.limit) throw error;
      if (warning?.startsWith('document') && error.problem.status !== 404) throw error;
      const { message, hint, location = locationOf(this.place(at)) } = error.problem;
      if (warning) this.sources.warn({ message: `${warning}: ${message}`, location, hint });
      this.missing.add(uri);
      return null;
    }
  }
}
