import type { Attributes } from '../components/jx/object-model.js';
import { openSession, sessionOf } from '../components/request/state.js';
import { pastLimit } from '../diagnostic/limits.js';
import { SiteError } from '../diagnostic/site-error.js';
import type { Context } from '../pipeline/component.js';
import { flowViewOf, setFlowView, type FlowView, type WebContinuation } from '../pipeline/flow-view.js';
import type { Request } from '../pipeline/request.js';
import type { Editing, Visitor } from '../pipeline/visitor.js';
import { digest } from '../source/digest.js';
import type { SyncSources } from '../source/sources.js';
import { schemeOf, splitPath } from '../source/uri.js';
import { copy, type Globals } from './copy.js';
import type { Effect, History, Keeper } from './history.js';
import { Realm } from './realm.js';
import { Replay } from './replay.js';
import { SessionGlobals, SharedValues } from './shared-values.js';
import { stepRequest } from './step-request.js';

/** What all the runs for one request share. */
export interface Call {
  readonly context: Context;
  readonly history: History;
  readonly keeper: Keeper;
  readonly journal: Effect[][];
  readonly visitor: Visitor | undefined;
  readonly editing: Omit<Editing, 'versions'>;
  /** The attributes of `cocoon.context`. */
  readonly application: Map<string, unknown>;
}

/** How a script answers a request. */
export interface Answer {
  target?: string;
  view?: FlowView;
  status?: number;
  readonly headers: [name: string, value: string][];
}

/** The `cocoon:` URI for a path as `sendPage` takes it. */
export function pipelineUri(path: string): string {
  if (schemeOf(path) !== undefined) throw new SiteError(`"${path}" must be a path in the sitemap, with no scheme`);
  return `cocoon:/${path}`;
}

/** The state of one run of a script, and its ways to the world outside. */
export class Run {
  readonly context: Context;
  readonly replay: Replay;
  readonly realm: Realm;
  readonly request: Omit<Request, 'attributes'>;
  readonly shared: Readonly<Record<'request' | 'session' | 'application', SharedValues>>;
  readonly variables: SessionGlobals;
  /** The version of each source as the script last saw it. */
  versions = new Map<string, string>();
  answer: Answer = { headers: [] };
  private randoms = 0;

  constructor(
    readonly call: Call,
    private readonly door: SyncSources,
  ) {
    const { context, history, journal, keeper, visitor, application } = call;
    const { request, sources } = (this.context = context);
    const replay = (this.replay = new Replay(history, journal, keeper));
    this.realm = new Realm({
      guard: () => replay.guard(),
      now: () => replay.effect('time', () => (visitor ? Date.now() : sources.clock().getTime())),
      random: () => {
        const seed = `${history.entry} ${this.randoms++}`;
        return replay.effect('random', () => (visitor ? Math.random() : seeded(seed)));
      },
      java: (name) => this.java(name),
    });
    this.request = stepRequest(request, replay);
    const share = (outside: () => Map<string, unknown>): SharedValues =>
      new SharedValues(outside, replay, this.globals);
    this.shared = {
      request: share(request.attributes),
      session: share(() => openSession(request)),
      application: share(() => application),
    };
    this.variables = new SessionGlobals(
      new SharedValues(() => variablesOf(context), replay, this.globals),
      this.globals,
    );
  }

  get globals(): Globals {
    return this.realm.globals;
  }

  java(name: string): never {
    const hint = 'cocoon.sources reads and writes sources, and cocoon.xml changes documents';
    return this.replay.fail(new SiteError(`the script calls Java (${name}), which is not available`, { hint }));
  }

  /** Hands on what the script has changed in shared values. */
  flush(): void {
    for (const values of Object.values(this.shared)) values.flush();
    this.variables.push();
  }

  /** Looks at a source. A pipeline gets `data` as a view does. */
  read<T>(label: string, reference: string, look: (sources: SyncSources, uri: string) => T, data?: unknown): T {
    const uri = this.door.resolve(reference);
    if (uri.startsWith('file:')) return this.replay.effect(`${label} ${uri}`, () => look(this.door, uri));
    const asked = uri.startsWith('cocoon:') ? this.forThisStep(uri) : uri;
    return this.outside(`${label} ${uri}`, () => this.context.sources.sync((door) => look(door, asked)), data);
  }

  /** An effect that must be waited for, and that may run pipelines and write. */
  outside<T>(label: string, act: () => Promise<T>, data?: unknown): T {
    const { request } = this.context;
    const { visitor, editing } = this.call;
    const view = { data, continuation: this.replay.resumed };
    this.flush();
    const [value, versions] = this.replay.slowEffect(label, async () => {
      const [outerView, outerEditing] = [flowViewOf(request), visitor?.editing];
      setFlowView(request, view);
      if (visitor) visitor.editing = { ...editing, versions: this.versions };
      try {
        return [await act(), this.versions] as const;
      } finally {
        setFlowView(request, outerView);
        if (visitor) visitor.editing = outerEditing;
      }
    });
    this.versions = new Map(versions);
    this.variables.pull();
    return value;
  }

  /** Answers the request. The page is made when the script has ended, so data that may still change is to be a copy. */
  send(target: string, data?: unknown, continuation?: WebContinuation): void {
    this.replay.guard();
    if (this.answer.target !== undefined) throw new SiteError('the flow has already sent a page for this request');
    this.answer.target = target;
    this.answer.view = { data, continuation };
  }

  /** Makes a continuation. Unless the script has moved on to its next request, `onPause` runs with it. */
  pause(onPause: ((continuation: WebContinuation) => void) | undefined, life?: unknown): WebContinuation {
    const { limits } = this.door;
    const { history } = this.call;
    if (!this.replay.past && history.steps.length >= limits['flow-steps']) {
      this.replay.fail(pastLimit(`the flow "${history.entry}" goes on for too many pages`, 'flow-steps', limits));
    }
    this.flush();
    const { continuation, moved } = this.replay.pause(!onPause, Number(life) > 0 ? Number(life) : undefined);
    if (!moved) onPause?.(continuation);
    else {
      this.answer = { headers: [] };
      this.variables.pull();
    }
    return continuation;
  }

  /** `after` runs when the page has been sent, and not when the flow goes on. */
  sendPageAndWait(path: string, data: unknown, life?: unknown, after?: () => void): WebContinuation {
    return this.pause((continuation) => {
      this.send(pipelineUri(path), after ? copy(data, this.globals) : data, continuation);
      after?.();
      this.exit();
    }, life);
  }

  exit(): never {
    this.flush();
    return this.replay.halt({ kind: 'done' });
  }

  /** A pipeline sees the parameters of the request that its step answers, even where a build goes through it again. */
  private forThisStep(uri: string): string {
    const params = this.request.params();
    if (!this.replay.past || uri.startsWith('cocoon:raw:')) return uri;
    const [path, query] = splitPath(uri.slice('cocoon:'.length));
    return `cocoon:raw:${path}?${new URLSearchParams([...new URLSearchParams(query), ...params])}`;
  }
}

function seeded(seed: string): number {
  return Buffer.from(digest(seed), 'base64url').readUIntBE(0, 6) / 2 ** 48;
}

/** The session's copies of a sitemap's global variables. Reading them opens no session. */
function variablesOf({ request, sources }: Context): Attributes {
  const key = `flow variables of ${sources.display(sources.base)}`;
  const variables = (sessionOf(request)?.get(key) ?? new Map()) as Map<string, unknown>;
  return {
    get: (name) => variables.get(name),
    set: (name, value) => openSession(request).set(key, variables.set(name, value)),
    delete: (name) => variables.delete(name),
    keys: () => variables.keys(),
  };
}
