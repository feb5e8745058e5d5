import { join } from 'node:path';
import { applyLimits, asRefusal, collectGarbage } from '../diagnostic/runaway.js';
import { problemOf, SiteError } from '../diagnostic/site-error.js';
import { Stopwatch } from '../diagnostic/stopwatch.js';
import type { SiteSettings } from '../pipeline/component.js';
import { askIncoming, type Incoming } from '../sitemap/asking.js';
import type { Exchange, Observer } from '../sitemap/exchange.js';
import { frameOf } from '../sitemap/frame.js';
import type { Place } from '../sitemap/place.js';
import { placeIn, respond, type Response } from '../sitemap/respond.js';
import { Disk, realPath } from '../source/disk.js';
import { Door } from '../source/door.js';
import { Memory } from '../source/memory.js';
import { Recorder, type Trace } from '../source/recorder.js';
import type { Ask, Scope, World } from '../source/session.js';
import { Snapshot, thisMoment, type Moment } from '../source/snapshot.js';
import { decodeLoosely, folderUri, splitPath } from '../source/uri.js';
import { inFiles, withBlocks } from './blocks.js';
import { lookUpInCatalogs } from './catalogs.js';
import { loadInstallation, loadRootSitemap } from './installation.js';
import { library } from './library.js';
import type { SiteOptions } from './options.js';

/** A request to a site. By default it is a build's: a GET with the headers of the settings. */
export interface SiteRequest {
  /** The path, percent-encoded as far as need be and with no leading slash, and any query. */
  readonly uri: string;
  readonly method?: string;
  /** By lower-case name. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Parameters beyond the query's, from a form. */
  readonly form?: Incoming['params'];
  readonly attributes?: Map<string, unknown>;
  readonly observer?: Observer;
  readonly stopwatch?: Stopwatch;
}

export interface SiteResponse extends Response {
  readonly trace: Trace;
  /** Whether the answer depends on the query. */
  readonly queryRead: boolean;
}

/** Before any sitemap is read, only files can be. */
const FILES_ONLY: Scope = {
  id: '',
  owns: () => false,
  load: (uri) => Promise.reject(new SiteError(`"${uri}" cannot be read from here: only files can`)),
};

/** A site that answers requests. It remembers what pages share for as long as its sources stay unchanged. */
export class Site {
  private readonly world: World;
  private readonly disk: Disk;
  private readonly settings: SiteSettings;
  private readonly values: ReadonlyMap<string, string>;

  constructor(readonly options: SiteOptions) {
    const { work, limits, defines, headers, epoch, allowedFolders, allowedOrigins: origins } = options;
    const context = realPath(options.context);
    this.disk = new Disk([context, ...allowedFolders.map(realPath)], [work, ...options.written].map(realPath));
    this.world = { context: folderUri(context), limits, memory: new Memory(), catalog: lookUpInCatalogs };
    const cache = options.cache ? join(work, 'cache') : undefined;
    this.settings = { workFolder: work, origins, [options.cache === 'read' ? 'readOnlyCache' : 'cacheFolder']: cache };
    this.values = new Map([
      ...Object.entries(defines).map(([name, value]) => [`define:${name}`, value] as const),
      ...(epoch === undefined ? [] : [['epoch', String(epoch)] as const]),
      ['headers', JSON.stringify(headers)],
      ['context', context],
    ]);
  }

  /** The URI of the site's folder. */
  get context(): string {
    return this.world.context;
  }

  /** A new view of the sources. Within one, a source that was found unchanged is not looked at again. */
  snapshot(moment: Moment = thisMoment()): Snapshot {
    return new Snapshot(this.disk, this.values, moment);
  }

  /** Where a request starts in the root sitemap. It throws if that sitemap or its blocks cannot be used. */
  async enter(request: SiteRequest, snapshot: Snapshot, recorder?: Recorder, onQueryRead?: () => void): Promise<Place> {
    const outside = await this.outside(request, snapshot, recorder, onQueryRead);
    const root = frameOf(await loadRootSitemap(outside.door), outside.frame);
    return outside.in(
      root.sitemap.declarations.blocks.length > 0 ? await withBlocks(root, library, outside.door) : root,
    );
  }

  /** Where a request stands before any sitemap is read: among the built-in components. */
  async outside(
    request: SiteRequest,
    snapshot: Snapshot,
    recorder = new Recorder(),
    onQueryRead = (): void => {},
  ): Promise<Place> {
    applyLimits(this.options.limits);
    const [path, query] = splitPath(request.uri);
    const { method = 'GET', form = [], attributes = new Map<string, unknown>(), observer } = request;
    const incoming: Incoming = {
      path: decodeLoosely(path),
      query: query.slice(1),
      method,
      params: query === '' ? form : [...new URLSearchParams(query), ...form],
      headers: () => request.headers ?? (JSON.parse(door.setting('headers') ?? '{}') as Record<string, string>),
      attributes,
    };
    const answer = askIncoming(incoming, onQueryRead);
    const ask: Ask = (question) => {
      observer?.asked?.(question);
      return answer(question);
    };
    const door: Door = new Door({
      world: this.world,
      snapshot,
      recorder,
      stopwatch: request.stopwatch ?? new Stopwatch(),
      ask,
      base: this.context,
      scope: FILES_ONLY,
      owner: undefined,
    });
    const exchange: Exchange = { library, site: this.settings, attributes, observer };
    const { outermost } = await loadInstallation(door);
    return placeIn(exchange, outermost, incoming.path, door);
  }

  /** Answers a request. It never throws: a failure is an answer, with the reads that could mend it. */
  respond(request: SiteRequest, snapshot: Snapshot): Promise<SiteResponse> {
    const stopwatch = new Stopwatch();
    return stopwatch.time(() => this.answer(request, snapshot, stopwatch));
  }

  private async answer(request: SiteRequest, snapshot: Snapshot, stopwatch: Stopwatch): Promise<SiteResponse> {
    const recorder = new Recorder();
    let queryRead = false;
    let start: Place | undefined;
    let response = await this.enter({ stopwatch, ...request }, snapshot, recorder, () => (queryRead = true)).then(
      (place) => respond((start = place)),
      (error: unknown): Response => ({ answer: { kind: 'failure', problem: problemOf(error) }, headers: [] }),
    );
    if (response.answer.kind === 'failure') {
      response = { ...response, answer: { kind: 'failure', problem: asRefusal(response.answer.problem) } };
    }
    const limit = 'problem' in response.answer ? response.answer.problem?.limit : undefined;
    // On a calmer machine the page may succeed, so the failure is not kept.
    if (limit === 'page-time' || limit === 'page-memory') recorder.read(snapshot.look('setting', 'moment'));
    if (limit === 'page-memory') collectGarbage();
    const whole = { trace: recorder.trace(), queryRead, ...response };
    return start?.frame.loans ? inFiles(whole, start.door) : whole;
  }
}
