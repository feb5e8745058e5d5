import type { Packs } from '../build/packs.js';
import type { Page } from '../build/page.js';
import { Renderer } from '../build/render.js';
import { whileBusy } from '../diagnostic/busy.js';
import type { Site, SiteRequest } from '../site/site.js';
import type { Statement } from '../sitemap/nodes.js';
import type { Answer } from '../sitemap/respond.js';
import type { Variables } from '../pipeline/component.js';
import { digest } from '../source/digest.js';
import { Memory } from '../source/memory.js';
import type { Snapshot } from '../source/snapshot.js';

/** How long a page waits for the one before it, in milliseconds. That one may be waiting for a slow host. */
const PATIENCE = 3000;

/** A sitemap statement that a request passed. `depth` counts the `cocoon:` requests around it. */
export interface Passed {
  readonly statement: Statement;
  readonly depth: number;
  readonly variables?: Variables;
}

/** A page as a build has it, with what only HTTP needs. */
export interface Rendered {
  readonly page: Page;
  readonly answer: Answer;
  readonly headers: readonly [name: string, value: string][];
  /** Its bodies, by digest. */
  readonly bodies: ReadonlyMap<string, Uint8Array>;
  /** Whether it looked at the session, a cookie or a flow, and so may differ for a visitor. */
  readonly isPersonal: boolean;
  /** Kept only for a page that failed. */
  readonly route: readonly Passed[];
}

/** Renders pages on request, and keeps them in memory while their reads hold. */
export class Pages {
  private readonly memory = new Memory<Rendered>();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    readonly site: Site,
    private readonly base: string | undefined,
  ) {}

  /** The page that a build would get for a site URI. */
  async get(uri: string, snapshot: Snapshot): Promise<Rendered> {
    return (
      this.recall(uri, snapshot) ?? this.inTurn(async () => this.recall(uri, snapshot) ?? this.keep(uri, snapshot))
    );
  }

  /** Runs any request, and keeps nothing of it. */
  async render(request: SiteRequest, snapshot: Snapshot): Promise<Rendered> {
    const route: Passed[] = [];
    const statement = (passed: Statement, depth: number, variables?: Variables): void =>
      void route.push({ statement: passed, depth, variables });
    let isPersonal = false;
    const asked = (question: string): void => void (isPersonal ||= ['attributes', 'header:cookie'].includes(question));
    const response = await whileBusy(() => this.site.respond({ ...request, observer: { statement, asked } }, snapshot));
    const bodies = new Map<string, Uint8Array>();
    const add: Packs['add'] = (body, sum = digest(body)) => {
      bodies.set(sum, body);
      return { pack: '', offset: 0, size: body.length, digest: sum };
    };
    const page = new Renderer(this.site, snapshot, { add }, this.base).pageOf(request.uri, response);
    const { headers } = response;
    // The tree has given its links, and is not worth keeping.
    const answer = response.answer.kind === 'content' ? { ...response.answer, html: undefined } : response.answer;
    return { page, answer, headers, bodies, isPersonal, route: page.result.kind === 'failure' ? route : [] };
  }

  /** Runs work after the work before it, so that fifty first requests do not each compile the stylesheets. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const started = this.turn;
    const result = started.then(work);
    this.turn = started.then(
      () =>
        new Promise((resolve) => {
          const timer = setTimeout(resolve, PATIENCE).unref();
          const end = (): void => resolve(clearTimeout(timer));
          result.then(end, end);
        }),
    );
    return result;
  }

  private recall(uri: string, snapshot: Snapshot): Rendered | undefined {
    const rendered = this.memory.get(uri);
    return rendered && snapshot.holds(rendered.page.reads) ? rendered : undefined;
  }

  private async keep(uri: string, snapshot: Snapshot): Promise<Rendered> {
    const rendered = await this.render({ uri }, snapshot);
    const bytes = [...rendered.bodies.values()].reduce((sum, body) => sum + body.length, 0);
    // The memory weighs in nodes of 128 bytes; links and reads take about as much again as the bodies.
    this.memory.set(uri, rendered, 50 + bytes / 64, false);
    return rendered;
  }
}
