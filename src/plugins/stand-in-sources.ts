import { defaultLimits } from '../diagnostic/limits.js';
import { Stopwatch } from '../diagnostic/stopwatch.js';
import type { Content } from '../source/content.js';
import { Disk } from '../source/disk.js';
import { Door } from '../source/door.js';
import { Memory } from '../source/memory.js';
import type { Recorder } from '../source/recorder.js';
import type { Ask, Scope } from '../source/session.js';
import { Snapshot, thisMoment } from '../source/snapshot.js';
import type { Sources } from '../source/sources.js';
import { decodeLoosely, schemeOf, splitPath } from '../source/uri.js';

export type Files = Readonly<Record<string, string | Uint8Array>>;

const SITE = 'site:/';
const WAITING = new Set(['exists', 'bytes', 'text', 'xml', 'open', 'list', 'stat', 'derive', 'sync']);

/** The real resolver over sources in memory, which also keeps track of the reads under way. */
export class StandInSources {
  readonly sources: Sources;
  /** What was asked for, named as in `files`. */
  readonly reads = new Set<string>();
  private readonly underWay = new Set<{ readonly name: string }>();
  private readonly late: string[] = [];
  private isClosed = false;

  constructor(
    private readonly files: Files,
    recorder: Recorder,
    ask: Ask,
  ) {
    const scope: Scope = { id: '', owns: () => false, load: async (uri) => this.contentAt(uri) };
    const world = { context: SITE, limits: defaultLimits, memory: new Memory<never>(), catalog: () => undefined };
    const snapshot = new Snapshot(new Disk([], []), new Map(), thisMoment());
    const [stopwatch, base] = [new Stopwatch(), `${SITE}sitemap.xmap`];
    this.sources = this.watched(new Door({ world, snapshot, recorder, stopwatch, ask, base, scope, owner: undefined }));
  }

  /** Marks the end of the component's turn, and gives the sources that it left open. */
  async close(): Promise<string[]> {
    this.isClosed = true;
    const open = [...this.underWay].map(({ name }) => name);
    // Lets a timer with no delay show itself.
    await new Promise((resolve) => setTimeout(resolve));
    return [...new Set([...open, ...this.late])];
  }

  private contentAt(uri: string): Content | undefined {
    const { files } = this;
    const name = nameOf(uri);
    this.reads.add(name);
    const body = Object.hasOwn(files, name) ? files[name] : undefined;
    if (body !== undefined) return { kind: 'bytes', body: Buffer.from(body) };
    const folder = name === '.' ? '' : `${name}/`;
    const inside = Object.keys(files).filter((path) => path.startsWith(folder) && schemeOf(path) === schemeOf(folder));
    const names = new Set(inside.map((path) => path.slice(folder.length).replace(/\/.*/, '/')));
    const entries = [...names].map(
      (one) => ({ name: one.replace('/', ''), kind: one.endsWith('/') ? 'folder' : 'file' }) as const,
    );
    return entries.length > 0 || name === '.' ? { kind: 'folder', entries } : undefined;
  }

  private watched(door: Sources): Sources {
    const get = (_: Sources, method: string): unknown => {
      if (method === 'at') return (base: string) => this.watched(door.at(base));
      const member: unknown = Reflect.get(door, method);
      if (typeof member !== 'function') return member;
      if (!WAITING.has(method)) return member.bind(door);
      return (first: unknown, second?: unknown) => {
        const name = method === 'derive' || method === 'sync' ? `${method}()` : nameOf(door.resolve(String(first)));
        const make = (inner: Sources): unknown => (second as (sources: Sources) => unknown)(this.watched(inner));
        return this.track(name, member.call(door, first, method === 'derive' ? make : second) as Promise<unknown>);
      };
    };
    return new Proxy(door, { get });
  }

  /** Reads from memory would end too soon to be caught open, so each takes a turn of the event loop. */
  private track(name: string, reading: Promise<unknown>): Promise<unknown> {
    const read = { name };
    if (this.isClosed) this.late.push(name);
    this.underWay.add(read);
    const ended = reading.finally(() => new Promise(setImmediate)).finally(() => this.underWay.delete(read));
    // A forgotten read that fails is reported as left open.
    ended.catch(() => {});
    return ended;
  }
}

function nameOf(uri: string): string {
  if (!uri.startsWith(SITE)) return uri.replace(/(?<=[^:/])\/$/, '');
  return decodeLoosely(splitPath(uri.slice(SITE.length))[0]).replace(/\/$/, '') || '.';
}
