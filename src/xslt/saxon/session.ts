import { SiteError, type Location, type Problem } from '../../diagnostic/site-error.js';
import { NotAtHand, type SyncSources } from '../../source/sources.js';
import { resolveUri, schemeOf } from '../../source/uri.js';
import type { Document } from '../../xml/tree.js';
import type { ExtensionFunction, ExtraDocument } from '../engine.js';
import { present, XError } from './library.js';
import { DOCUMENT, loneNode, type SaxonNode, type Tree } from './node.js';
import type { Sef } from './types.js';

/** What a session needs to know of the stylesheet that it runs. */
export interface Host {
  /** Whether that stylesheet is saxon-js's own compiler. */
  readonly compiling: boolean;
  /** Converts a source. Unless `anew`, the tree may be one that earlier runs had. */
  convert(document: Document, anew: boolean): SaxonNode;
  /** Where the `line` of an expression points. */
  locate(line: string | null | undefined): Location;
}

let current: Session | undefined;
let sessions = 0;

/** The session under way. saxon-js calls back without saying for whom, but it runs one at a time. */
export function session(): Session {
  if (!current) throw new Error('saxon-js called back outside a transformation');
  return current;
}

// The compiler notes when it ran, which must not make a page depend on the clock.
present.time = () => (session().host.compiling ? 0 : session().sources.clock().getTime());

/** The state of one transformation, and its only way to sources. */
export class Session {
  readonly messages: Problem[] = [];
  readonly results: ExtraDocument[] = [];
  /** What an `xsl:result-document` with no `href` wrote. */
  principal: SaxonNode | undefined;
  /** The documents read so far, by URI. */
  readonly documents = new Map<string, SaxonNode>();
  hasRead = false;
  private pending: NotAtHand | undefined;
  private ranks = 0;
  private readonly id = ++sessions;

  constructor(
    readonly sources: SyncSources,
    readonly functions: readonly ExtensionFunction[],
    readonly host: Host,
  ) {}

  /** Runs `work` as the session under way. If a source was not at hand, what came of it counts for nothing. */
  run<T>(work: () => T): T {
    const outer = current;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
    try {
      const result = work();
      if (!this.pending) return result;
    } catch (error) {
      if (!this.pending) throw error;
    } finally {
      current = outer;
    }
    throw this.pending;
  }

  /** Trees rank in the order that this session meets them, so order and IDs never depend on what ran before. */
  rankOf(tree: Tree): number {
    if (tree.rankedBy !== this.id) {
      tree.rankedBy = this.id;
      tree.rank = ++this.ranks;
    }
    return tree.rank;
  }

  /** Resolves as `resolve-uri()` does, keeping any query and fragment. */
  resolve(reference: string, base: string | null): string {
    const against = base ?? this.sources.base;
    if (schemeOf(reference) !== undefined) return reference;
    if (against.startsWith('file:') && URL.canParse(reference, against)) return new URL(reference, against).href;
    return resolveUri(reference, against, this.sources.context);
  }

  /** Calls `read`. Where its source is not at hand, `standIn` lets the run go on and find more such sources. */
  read<T>(read: (sources: SyncSources) => T, standIn: () => T, code: string, at?: Sef): T {
    this.hasRead = true;
    try {
      return read(this.sources);
    } catch (error) {
      // As an XError it can be caught by xsl:try.
      if (error instanceof SiteError) throw Object.assign(new XError(error.message, code, at), { cause: error });
      if (!(error instanceof NotAtHand)) throw error;
      this.pending = error;
      return standIn();
    }
  }

  /** The document at a URI, which is the same node however often it is asked for. */
  document(uri: string, at?: Sef): SaxonNode {
    const known = this.documents.get(uri);
    if (known) return known;
    const read = (sources: SyncSources): SaxonNode => this.convert(sources.xml(uri));
    return this.admit(
      uri,
      this.read(read, () => loneNode(DOCUMENT), 'FODC0002', at),
    );
  }

  /** Two URIs give two trees, even where the resolver happens to have one document for both. */
  convert(document: Document): SaxonNode {
    const shared = this.host.convert(document, false);
    return shared.tree.rankedBy === this.id ? this.host.convert(document, true) : shared;
  }

  admit(uri: string, document: SaxonNode): SaxonNode {
    this.rankOf(document.tree);
    this.documents.set(uri, document);
    return document;
  }

  locate(expression: Sef): Location {
    let placed: Sef | undefined = expression;
    while (placed && placed.line === undefined) placed = placed.parentNode;
    return this.host.locate(placed?.line);
  }
}
