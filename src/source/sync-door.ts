import { problemOf, SiteError } from '../diagnostic/site-error.js';
import { decodeText, decodeXml } from '../xml/encoding.js';
import { parseXml, type Entities, type ParseOptions } from '../xml/parse.js';
import { serialize } from '../xml/serialize.js';
import type { Document } from '../xml/tree.js';
import { bodyBytes } from './body.js';
import type { Content, Want } from './content.js';
import { extractKind, extractOf } from './extract.js';
import { FileSource } from './file.js';
import { Reading } from './reading.js';
import { begin, recall, replay, type Outcome, type Session } from './session.js';
import { NotAtHand, type Entry, type Opened, type Stat, type SyncSources } from './sources.js';

/** A source that has to be waited for. */
export interface Errand {
  readonly uri: string;
  readonly want: Want;
  readonly values: Readonly<Record<string, string>>;
}

/** What one `sync` has at hand, and what its current run found lacking, both by key. */
export interface Hand {
  readonly held: Map<string, Outcome>;
  readonly lacking: Map<string, Errand>;
}

type Loaded = FileSource | Exclude<Content, { kind: 'alias' }>;

const NOT_AT_HAND = new NotAtHand('a source is not at hand yet');
const NO_VALUES = {};
const REMOTE = /^(https?|ftp):/i;

/** Reads every protocol without waiting: files directly, and other sources from the hand or the memory. */
export class SyncDoor extends Reading implements SyncSources {
  constructor(
    session: Session,
    private readonly hand: Hand,
  ) {
    super(session);
  }

  exists(reference: string): boolean {
    const source = this.find(this.resolve(reference), 'presence');
    return source instanceof FileSource ? source.exists() : source !== undefined;
  }

  open(reference: string, values?: Errand['values']): Opened {
    const uri = this.resolve(reference);
    const source = this.need(uri, 'bytes', values);
    return source instanceof FileSource ? { body: source.body() } : this.opened(source, uri);
  }

  bytes(reference: string): Uint8Array {
    const uri = this.resolve(reference);
    return this.bytesOf(this.need(uri, 'bytes'), uri);
  }

  text(reference: string, encoding?: string): string {
    return decodeText(this.bytes(reference), { uri: this.resolve(reference), encoding });
  }

  extract(reference: string, pattern: RegExp): string {
    const uri = this.resolve(reference);
    const source = this.need(uri, 'bytes');
    const kind = extractKind(pattern);
    return source instanceof FileSource ? source.extract(kind) : extractOf(this.bytesOf(source, uri), kind);
  }

  xml(reference: string, values: Errand['values'] = NO_VALUES): Document {
    const asked = this.resolve(reference);
    // References in a local copy resolve beside it, so a catalog need list only a stylesheet's first file.
    const uri = this.localCopy(asked) ?? asked;
    if (uri.startsWith('file:')) return this.remember(`xml ${uri}`, (door) => door.parse(door.need(uri, 'tree'), uri));
    const source = this.need(uri, 'tree', values);
    if (!(source instanceof FileSource) && source.kind === 'tree') return source.tree;
    return this.remember(`xml ${this.keyOf({ uri, want: 'tree', values })}`, (door) =>
      door.parse(door.need(uri, 'tree', values), uri),
    );
  }

  /** Whether a pipeline's tree has yet to be made. That is noted as `xml` would note it, but without a costly throw. */
  lacksTree(reference: string, values: Errand['values'] = NO_VALUES): boolean {
    return reference.startsWith('cocoon:') && !this.outcomeOf({ uri: reference, want: 'tree', values });
  }

  list(reference: string): readonly Entry[] {
    const uri = this.resolve(reference);
    const source = this.need(uri, 'bytes');
    const folder = uri.replace(/\/?$/, '/');
    const entry = (name: string, kind: Entry['kind']): Entry => {
      const link = `./${name.replace(/[%#?\\\s]/g, encodeURIComponent)}`;
      return { name, kind, uri: this.resolve(link, folder) + (kind === 'folder' ? '/' : '') };
    };
    if (source instanceof FileSource) {
      return source
        .names()
        .map((name) => (name.endsWith('/') ? entry(name.slice(0, -1), 'folder') : entry(name, 'file')));
    }
    if (source.kind !== 'folder') throw new SiteError(`"${this.display(uri)}" is not a folder`, { status: 404 });
    return source.entries.map(({ name, kind }) => entry(name, kind)).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  stat(reference: string): Stat {
    const uri = this.resolve(reference);
    const source = this.need(uri, 'bytes');
    if (source instanceof FileSource) return source.stat();
    const size = source.kind === 'folder' ? 0 : this.bytesOf(source, uri).length;
    return { size, modified: (source.kind === 'tree' ? undefined : source.modified) ?? 0 };
  }

  /** What `make` gives, kept under `key` while all that it read is unchanged. */
  remember<T>(key: string, make: (door: SyncDoor) => T): T {
    const { session, hand } = this;
    let outcome = hand.held.get(key) ?? recall(session, key);
    if (!outcome) {
      const work = begin(session);
      const lacked = hand.lacking.size;
      try {
        outcome = work.end({ value: make(new SyncDoor(work.session, hand)) });
      } catch (error) {
        if (error instanceof NotAtHand) throw error;
        outcome = work.end({ problem: problemOf(error) });
      }
      if (hand.lacking.size > lacked) throw NOT_AT_HAND;
      const isTree = key.startsWith('xml ');
      const size = isTree && 'value' in outcome.result ? (outcome.result.value as Document).info.size : undefined;
      // A failure that has no place of its own, such as a missing file, is quicker to repeat than to keep.
      if ('value' in outcome.result || outcome.result.problem.location) {
        session.world.memory.set(key, outcome, size ?? 1000, isTree);
      }
    }
    hand.held.set(key, outcome);
    return replay(session, outcome);
  }

  private parse(source: Loaded, uri: string): Document {
    const bytes = source instanceof FileSource ? source.passingBytes() : this.bytesOf(source, uri);
    return parseXml(decodeXml(bytes, uri), this.parseOptions(uri));
  }

  /** What a parser of the document at `uri` needs to read its DTD and entities through this door. */
  parseOptions(uri: string): ParseOptions {
    const warn = this.warn.bind(this);
    // A DTD is read inside `remember`, and what it reads must be noted there.
    const doors: SyncDoor[] = [this];
    const door = (): SyncDoor => doors.at(-1) ?? this;
    const entities: Entities = {
      locate: (id) => this.session.world.catalog(id, door()) ?? this.resolve(id.systemId, id.base),
      read: (at) => (REMOTE.test(at) ? 'remote' : door().exists(at) ? door().bytes(at) : 'missing'),
      remember: (key, make) =>
        door().remember(`dtd ${key}`, (inner) => {
          doors.push(inner);
          try {
            return make();
          } finally {
            doors.pop();
          }
        }),
    };
    return { uri, entities, limits: this.limits, warn };
  }

  private opened(source: Exclude<Loaded, FileSource>, uri: string): Opened {
    if (source.kind === 'folder')
      throw new SiteError(`"${this.display(uri)}" is a folder, not a file`, { status: 404 });
    return source.kind === 'tree' ? { body: serialize(source.tree, { method: 'xml' }), type: 'text/xml' } : source;
  }

  private bytesOf(source: Loaded, uri: string): Uint8Array {
    if (source instanceof FileSource) return source.bytes();
    return bodyBytes(this.opened(source, uri).body);
  }

  private need(uri: string, want: Want, values?: Errand['values']): Loaded {
    const source = this.find(uri, want, values);
    if (!source) throw new SiteError(`nothing is at "${this.display(uri)}"`, { status: 404 });
    return source;
  }

  private find(uri: string, want: Want, values: Errand['values'] = NO_VALUES, aliases = 0): Loaded | undefined {
    if (uri.startsWith('file:')) return new FileSource(uri, this);
    const local = this.localCopy(uri);
    const content = local === undefined ? this.atHand({ uri, want, values }) : ({ kind: 'alias', uri: local } as const);
    if (content?.kind !== 'alias') return content;
    if (aliases > this.limits['include-depth']) throw new SiteError(`"${uri}" leads back to itself`);
    return this.find(this.resolve(content.uri), want, values, aliases + 1);
  }

  /** What the site's catalogs put in place of a remote URI or a URN. */
  private localCopy(uri: string): string | undefined {
    if (!REMOTE.test(uri) && !uri.startsWith('urn:')) return undefined;
    return this.session.world.catalog({ systemId: uri, base: uri }, this);
  }

  private atHand(errand: Errand): Content | undefined {
    const outcome = this.outcomeOf(errand);
    if (!outcome) throw NOT_AT_HAND;
    return replay(this.session, outcome);
  }

  private outcomeOf(errand: Errand): Outcome | undefined {
    const key = this.keyOf(errand);
    const outcome = this.hand.held.get(key) ?? recall(this.session, key);
    if (outcome) this.hand.held.set(key, outcome);
    else this.hand.lacking.set(key, errand);
    return outcome;
  }

  private keyOf({ uri, want, values }: Errand): string {
    if (!this.session.scope.owns(uri)) return `load ${uri}`;
    return `${want} ${this.session.ask('scope')} ${uri} ${values === NO_VALUES ? '' : JSON.stringify(values)}`;
  }
}
