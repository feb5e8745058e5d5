import { pastLimit } from '../diagnostic/limits.js';
import { problemOf, reachedBy, SiteError, type Problem } from '../diagnostic/site-error.js';
import type { Variables } from '../pipeline/component.js';
import type { MimeTable } from '../pipeline/mime-table.js';
import { runToBody, runToTree, type Plan, type Ran } from '../pipeline/plan.js';
import type { Content, Want } from '../source/content.js';
import type { Door } from '../source/door.js';
import type { Scope } from '../source/session.js';
import { decodeLoosely, escapePath, schemeOf, splitPath } from '../source/uri.js';
import { askHandling, askInner } from './asking.js';
import { Draft } from './draft.js';
import type { Exchange, Visit } from './exchange.js';
import { chainOf, type Frame } from './frame.js';
import type { Handler, Match, StageUse } from './nodes.js';
import { Place } from './place.js';
import type { Routed } from './position.js';
import { Router, type Guard } from './route.js';
import { Unmatched } from './unmatched.js';

/** What a sitemap answers. A failure that `map:handle-errors` answered is content with a `problem`. */
export type Answer =
  | (Ran & {
      readonly kind: 'content';
      readonly status: number;
      readonly mime: MimeTable;
      readonly isRead: boolean;
      readonly problem?: Problem;
    })
  | { readonly kind: 'redirect'; readonly uri: string; readonly permanent: boolean }
  | { readonly kind: 'failure'; readonly problem: Problem };

export interface Response {
  readonly answer: Answer;
  readonly headers: readonly [name: string, value: string][];
  /** The last match that the request itself passed. */
  readonly match?: Match;
}

/** Runs a plan, or says that it would: what is wanted of a request differs, but its way does not. */
type Finish<T> = (routed: Routed, handled: Problem | undefined) => Promise<T>;

/** Answers an incoming request. */
export async function respond(start: Place): Promise<Response> {
  const router = new Router();
  const finish: Finish<Answer> = async ({ plan, place }, handled) => {
    if (plan.kind === 'redirect') return plan;
    const { body, type, html } = await runToBody(plan, start.visit.exchange.observer?.stage);
    const status = plan.status ?? (handled ? (handled.status ?? 500) : 200);
    const problem = handled ?? (status >= 400 ? statusProblem(plan, status) : undefined);
    const isRead = plan.kind === 'reader';
    return { kind: 'content', body, type, html, status, mime: place.frame.mime, isRead, problem };
  };
  const answer = await answerAt(start, finish, router).catch((error: unknown): Answer => ({
    kind: 'failure',
    problem: problemOf(error),
  }));
  return { answer, headers: start.visit.headers, match: router.match };
}

/** The plan for a path or a `cocoon:` URI, after any forwards, with nothing run. */
export async function planFor(place: Place, uri?: string): Promise<Routed | undefined> {
  const start = uri === undefined ? place : innerPlace(place, uri, { isSource: true });
  try {
    const routed = await new Router().sitemap(start);
    return routed && isForward(routed.plan) ? await planFor(routed.place, routed.plan.uri) : routed;
  } catch (error) {
    if (error instanceof Unmatched) return undefined;
    throw error;
  }
}

/** Where an incoming request for `path` starts in `frame`. */
export function placeIn(exchange: Exchange, frame: Frame, path: string, door: Door): Place {
  return new Place(
    visitOf(exchange, { inside: false, isSource: false, depth: 0, values: {}, headers: [] }),
    frame,
    path,
    door,
  );
}

function visitOf(exchange: Exchange, fields: Omit<Visit, 'exchange' | 'scopeOf'>): Visit {
  const { inside, isSource, depth, values, headers, failure } = fields;
  const visit: Visit = {
    exchange,
    inside,
    isSource,
    depth,
    values,
    headers,
    failure,
    scopeOf: (frame) => scopeOf(visit, frame),
  };
  return visit;
}

function scopeOf(visit: Visit, frame: Frame): Scope {
  return {
    id: frame.id,
    // Any other protocol may read a relative source, a pipeline or a module's value.
    owns: (uri) =>
      !/^(https?|block):/.test(uri) ||
      chainOf(frame).some(({ sitemap }) => sitemap.declarations.named.protocol?.has(schemeOf(uri) ?? '')),
    async load(uri, want, values, door) {
      // What is loaded must not depend on the path of the request that happens to ask for it.
      const place = new Place(visit, frame, '', door);
      if (uri.startsWith('cocoon:')) return pipelineContent(place, uri, want, values);
      const protocol = await place.component('protocol', schemeOf(uri) ?? '');
      return protocol.component.load(uri, place.contextFor(protocol));
    },
  };
}

async function pipelineContent(
  caller: Place,
  uri: string,
  want: Want,
  values: Variables,
): Promise<Content | undefined> {
  const watch = caller.visit.exchange.observer?.stage;
  const finish: Finish<Content> = async ({ plan, place }) => {
    if (plan.kind === 'redirect') return { kind: 'alias', uri: redirectedSource(plan.uri, place) };
    if (plan.kind === 'pipeline' && want === 'tree') return { kind: 'tree', tree: await runToTree(plan, watch) };
    const { body, type } = await runToBody(plan, watch);
    return { kind: 'bytes', body, type };
  };
  if (want === 'presence') return (await planFor(caller, uri)) && { kind: 'bytes', body: new Uint8Array() };
  return answerAt(innerPlace(caller, uri, { isSource: true, values, headers: [] }), finish);
}

/** Where a `cocoon:` URI is asked: `cocoon:/` in the caller's sitemap, and `cocoon://` in the root one. */
function innerPlace(caller: Place, uri: string, fields: Partial<Visit>): Place {
  const { visit, frame, door } = caller;
  const [, raw, slashes, rest = ''] = /^cocoon:(raw:)?(\/{0,2})([^#]*)/.exec(uri) ?? [];
  if (!slashes) throw new SiteError(`"${uri}" needs a slash after "cocoon:"`);
  if (visit.depth >= door.limits['include-depth']) {
    throw pastLimit('cocoon: requests lead back to themselves', 'include-depth', door.limits);
  }
  const [path, query] = splitPath(rest);
  const inner = visitOf(visit.exchange, { ...visit, inside: true, depth: visit.depth + 1, ...fields });
  const target = slashes === '//' ? (chainOf(frame).at(-2) ?? frame) : frame;
  const ask = askInner(query.slice(1), raw !== undefined, door.session.ask);
  return new Place(inner, target, decodeLoosely(path), door.asking(ask));
}

async function answerAt<T>(place: Place, finish: Finish<T>, router = new Router()): Promise<T> {
  const { visit, frame, path } = place;
  const complete: Finish<T> = (routed, handled) =>
    isForward(routed.plan)
      ? answerAt(innerPlace(routed.place, routed.plan.uri, {}), (target, inner) =>
          finish(withStatus(target, routed.plan.status), inner ?? handled),
        )
      : finish(routed, handled);
  visit.exchange.observer?.request?.(frame.prefix + path, visit.depth);
  try {
    const routed = await router.sitemap(place);
    if (!routed) throw new Unmatched(frame.prefix + path, frame.sitemap.uri, router.unfinished);
    return await complete(routed, undefined);
  } catch (error) {
    let failure = SiteError.of(problemOf(error));
    for (const guard of router.guards.toReversed()) {
      const handler = handlerFor(guard, failure.problem);
      if (!handler) continue;
      try {
        const routed = await routeHandler(handler, guard.place, failure.problem);
        if (routed) return await complete(routed, failure.problem);
      } catch (second) {
        // The first failure is the one to mend, so it stays the cause.
        const { message, location = handler.location } = problemOf(second);
        if ([failure.problem.message, failure.problem.trail?.at(-1)?.detail].includes(message)) continue;
        failure = reachedBy(failure, { label: 'not handled', location, detail: message });
      }
    }
    throw failure;
  }
}

function handlerFor({ handlers, place: { visit } }: Guard, { status }: Problem): Handler | undefined {
  // A failure in what a handler asks for would reach that handler again.
  if (visit.failure) return undefined;
  const applying = handlers.filter(({ when }) => when !== (visit.isSource ? 'external' : 'internal'));
  return applying.find(({ type }) => type === '404' && status === 404) ?? applying.find(({ type }) => type !== '404');
}

function routeHandler(
  { type, body, location }: Handler,
  { visit, frame, path, door }: Place,
  failure: Problem,
): Promise<Routed | undefined> {
  const handling = door.asking(askHandling(failure, door.session.ask));
  const place = new Place(visitOf(visit.exchange, { ...visit, failure }), frame, path, handling);
  const notifier: StageUse = { kind: 'generator', type: 'notifying', parameters: new Map(), labels: [], location };
  return new Router().body(type ? [notifier, ...body] : body, { place, draft: new Draft(), depth: 0 });
}

function withStatus(routed: Routed, status: number | undefined): Routed {
  return status === undefined ? routed : { ...routed, plan: { ...routed.plan, status } };
}

function isForward(plan: Plan): plan is Plan & { kind: 'redirect'; uri: `cocoon:${string}` } {
  return plan.kind === 'redirect' && plan.uri.startsWith('cocoon:');
}

/** A source that redirects is read from its target. */
function redirectedSource(uri: string, { frame, path, door }: Place): string {
  return door.resolve(uri, `cocoon://${escapePath(frame.prefix + path)}`);
}

function statusProblem(plan: Exclude<Plan, { kind: 'redirect' }>, status: number): Problem {
  const { location } = plan.kind === 'reader' ? plan.reader : plan.serializer;
  return { message: `the sitemap answers with status ${status}`, status, location };
}
