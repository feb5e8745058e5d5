import { pastLimit } from '../diagnostic/limits.js';
import { located, reachedBy, SiteError, type Location } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import type { Context, Kind, Variables } from '../pipeline/component.js';
import type { Plan } from '../pipeline/plan.js';
import { Draft } from './draft.js';
import { defaultName, frameOf, loadSitemap, type Configured, type Declared } from './frame.js';
import { namedPipeline, withInherited } from './named-pipeline.js';
import type { Act, Body, Call, Handler, Input, Match, Mount, Select, Statement, Use } from './nodes.js';
import type { Arguments, Place } from './place.js';
import { addAggregate, addStage } from './stages.js';
import { expand, expandAll, expandUri, type Standpoint } from './variables.js';

/** Where routing stands. */
export interface Position extends Standpoint {
  readonly draft: Draft;
  /** The innermost match. */
  readonly match?: Match;
  /** How many mounts and calls lead here. */
  readonly depth: number;
  /** Inside a view, no other view starts. */
  readonly inView?: boolean;
}

/** The handlers of one pipeline or sitemap, with the place where they run. */
export interface Guard {
  readonly handlers: readonly Handler[];
  readonly place: Place;
}

/** A plan, with the place where it was completed. */
export interface Routed {
  readonly plan: Plan;
  readonly place: Place;
}

type Routing = Promise<Routed | undefined>;

/** Walks a request through the sitemap's statements. Matchers, selectors and actions run; stages are only gathered. */
export class Router {
  /** The handlers around the statement that ended routing, outermost first. */
  readonly guards: Guard[] = [];
  /** The last match that applied. */
  match: Match | undefined;
  /** A generator that no serializer followed. */
  unfinished: Location | undefined;

  /** Routes through a sitemap. Where nothing matches, its last pipeline's handlers stay on guard. */
  async sitemap(place: Place, depth = 0): Routing {
    const { pipelines, handlers } = place.frame.sitemap;
    const draft = new Draft();
    const outer = this.guards.push({ handlers, place });
    for (const pipeline of pipelines) {
      if (pipeline.internalOnly && !place.visit.inside) continue;
      this.guards.length = outer;
      this.guards.push({ handlers: pipeline.handlers, place });
      const routed = await this.body(pipeline.body, { place, draft, depth });
      if (routed) return routed;
    }
    this.unfinished ??= draft.start?.location;
    return undefined;
  }

  async body(body: Body, at: Position): Routing {
    for (const statement of body) {
      try {
        const routed = await this.statement(statement, at);
        if (routed) return routed;
      } catch (error) {
        throw error instanceof Unmatched ? error : located(error, statement.location);
      }
    }
    return undefined;
  }

  /** Runs a named pipeline, or one that is a component, in the frames that declare its statements. */
  async pipeline(declared: Declared, { src, parameters }: Arguments, caller: Position): Routing {
    const { sections, inputs } = withInherited(declared);
    const at = this.deeper(caller);
    const callerSrc = src ?? parameters?.src;
    const given =
      callerSrc === undefined ? { ...parameters } : { ...parameters, src: at.place.door.resolve(callerSrc) };
    const variables = { ...given, ...(await this.inputs(inputs, given, at)) };
    for (const { body, frame } of sections) {
      const place = frame === at.place.frame ? at.place : at.place.in(frame);
      const routed = await this.body(body, { ...at, place, level: { variables, reaches: true, outer: at.level } });
      if (routed) return routed;
    }
    return undefined;
  }

  async argumentsOf({ src, parameters, values }: Use, at: Position): Promise<Arguments> {
    return {
      src: src && (await expandUri(src, at, 'file')),
      parameters: parameters.size > 0 ? await expandAll(parameters, at) : undefined,
      values: values && (await expandAll(values, at)),
    };
  }

  observe(statement: Statement, { place: { visit } }: Position, variables?: Variables): void {
    visit.exchange.observer?.statement?.(statement, visit.depth, variables);
  }

  private async statement(statement: Statement, at: Position): Routing {
    switch (statement.kind) {
      case 'match':
        return this.matched(statement, at);
      case 'select':
        return this.select(statement, at);
      case 'act':
        return this.act(statement, at);
      case 'generator':
      case 'transformer':
      case 'serializer':
      case 'reader':
        return addStage(statement, at, this);
      case 'aggregate':
        return addAggregate(statement, at, this);
      case 'mount':
        return this.mount(statement, at);
      case 'call':
        return this.call(statement, at);
      case 'redirect': {
        const uri = await expandUri(statement.uri, at, 'link');
        this.observe(statement, at, { uri });
        return { place: at.place, plan: { kind: 'redirect', uri, permanent: statement.permanent } };
      }
      case 'error': {
        this.observe(statement, at);
        const status = await expand(statement.status, at);
        if (!/^[45]\d\d$/.test(status))
          throw new SiteError(`type is "${status}", but must be a status from 400 to 599`);
        const message = statement.message ? `: ${await expand(statement.message, at)}` : '';
        throw new SiteError(`the sitemap answers with status ${status}${message}`, { status: Number(status) });
      }
    }
  }

  private async prepare<K extends Kind>(
    kind: K,
    use: Use,
    at: Position,
  ): Promise<[Configured<K>['component'], Context]> {
    const configured = await at.place.component(kind, use.type ?? defaultName(at.place.frame, kind));
    return [configured.component, at.place.contextFor(configured, await this.argumentsOf(use, at))];
  }

  private async matched(match: Match, at: Position): Routing {
    const [matcher, context] = await this.prepare('matcher', match, at);
    const captures = await matcher.match(await expand(match.pattern, at), context);
    if (!captures) return undefined;
    this.match = match;
    const level = { variables: captures, anchor: match.anchor, reaches: true, outer: at.level };
    if (match.inputs.length > 0) {
      level.variables = { ...captures, ...(await this.inputs(match.inputs, at.place.visit.values, { ...at, level })) };
    }
    this.observe(match, at, level.variables);
    return this.body(match.body, { ...at, match, level });
  }

  private async inputs(inputs: readonly Input[], given: Variables, at: Position): Promise<Variables> {
    const values: [string, string][] = [];
    for (const { name, fallback, location } of inputs) {
      const value = Object.hasOwn(given, name) ? given[name] : fallback && (await expand(fallback, at));
      if (value === undefined) {
        throw new SiteError(`the parameter "${name}" is required`, { location, hint: 'pass it, or give it a default' });
      }
      values.push([name, value]);
    }
    return Object.fromEntries(values);
  }

  private async select(select: Select, at: Position): Routing {
    const [selector, context] = await this.prepare('selector', select, at);
    for (const when of select.whens) {
      const test = await expand(when.test, at);
      if (!(await selector.select(test, context))) continue;
      this.observe(select, at, { test });
      return this.body(when.body, at);
    }
    this.observe(select, at);
    return this.body(select.otherwise, at);
  }

  private async act(act: Act, at: Position): Routing {
    const variables = act.set === undefined ? await this.action(act, at) : await this.actionSet(act, act.set, at);
    const redirected = redirection(at.place);
    if (redirected || !variables) return redirected;
    this.observe(act, at, variables);
    return this.body(act.body, { ...at, level: { variables, anchor: act.anchor, outer: at.level } });
  }

  private async action(act: Act, at: Position): Promise<Variables | undefined> {
    const [action, context] = await this.prepare('action', act, at);
    return action.act(context);
  }

  private async actionSet(caller: Act, name: string, at: Position): Promise<Variables | undefined> {
    const { frame, request } = at.place;
    const run = async (acts: readonly Act[], from: Position): Promise<Variables | undefined> => {
      let merged: Variables | undefined;
      for (const act of acts) {
        if (act.action !== undefined && !isRequested(act.action, request.params())) continue;
        const variables = await this.action(
          { ...act, parameters: new Map([...caller.parameters, ...act.parameters]) },
          from,
        );
        if (!variables) continue;
        const nested = act.body.filter((statement) => statement.kind === 'act');
        merged = {
          ...merged,
          ...variables,
          ...(await run(nested, { ...from, level: { variables, outer: from.level } })),
        };
      }
      return merged;
    };
    return run(named(frame.sitemap.actionSets, 'action set', name), at);
  }

  private async mount(mount: Mount, at: Position): Routing {
    const { place } = at;
    let prefix = await expand(mount.prefix, at);
    if (!place.path.startsWith(prefix)) {
      throw new SiteError(`the uri-prefix "${prefix}" is not the start of "${place.path}"`);
    }
    if (prefix !== '' && !prefix.endsWith('/') && place.path[prefix.length] === '/') prefix += '/';
    const src = await expandUri(mount.src, at, 'file');
    this.observe(mount, at, { src, 'uri-prefix': prefix });
    const sitemap = await loadSitemap(src, place.door).catch((error: unknown) => {
      throw reachedBy(error, { label: 'mounted at', location: mount.location });
    });
    const frame = frameOf(sitemap, place.frame, place.frame.prefix + prefix);
    const outer = this.guards.length;
    const routed = await this.sitemap(place.in(frame, place.path.slice(prefix.length)), this.deeper(at).depth);
    if (routed) return routed;
    if (!(mount.passThrough ?? sitemap.passThrough))
      throw new Unmatched(place.frame.prefix + place.path, sitemap.uri, this.unfinished);
    this.guards.length = outer;
    return undefined;
  }

  private async call(call: Call, at: Position): Routing {
    const { place } = at;
    const name = await expand(call.name, at);
    const given = await this.argumentsOf(call, at);
    this.observe(call, at, { [call.target]: name, ...given.parameters });
    if (call.target === 'pipeline') return this.pipeline(namedPipeline(place.frame, name), given, at);
    if (call.target === 'resource') {
      const level = { variables: given.parameters ?? {}, outer: at.level };
      return this.body(named(place.frame.sitemap.resources, 'resource', name), { ...this.deeper(at), level });
    }
    const { flow } = place.frame.sitemap;
    if (!flow) throw new SiteError('this sitemap has no map:flow to call into');
    const controller = await place.component('controller', flow.language);
    const target = call.target === 'function' ? { function: name } : { continuation: name };
    await controller.component.call({ ...target, scripts: flow.scripts }, place.contextFor(controller, given));
    const redirected = redirection(place);
    if (!redirected) throw new SiteError('the flow ended without sending a page');
    return redirected;
  }

  private deeper(at: Position): Position {
    const { limits } = at.place.door;
    if (at.depth < limits['include-depth']) return { ...at, depth: at.depth + 1 };
    throw pastLimit('mounts or calls lead back to themselves', 'include-depth', limits);
  }
}

/** No pipeline answers a path. */
export class Unmatched extends SiteError {
  constructor(path: string, sitemap: string, unfinished: Location | undefined) {
    super(unfinished ? `the pipeline for "${path}" has no serializer` : `no pipeline matches "${path}"`, {
      status: 404,
      location: unfinished ?? { uri: sitemap },
      hint: unfinished && 'end it with map:serialize',
    });
  }
}

function redirection(place: Place): Routed | undefined {
  const uri = place.redirectedTo;
  return uri === undefined ? undefined : { place, plan: { kind: 'redirect', uri, permanent: false } };
}

function named<T>(things: ReadonlyMap<string, T>, noun: string, name: string): T {
  const thing = things.get(name);
  if (thing === undefined) throw new SiteError(`no ${noun} is named "${name}"${didYouMean(name, things.keys())}`);
  return thing;
}

/** A form names the action to run as `cocoon-action=name`, or with a button called `cocoon-action-name`. */
function isRequested(action: string, params: readonly [string, string][]): boolean {
  return params.some(
    ([name, value]) => name === `cocoon-action-${action}` || (name === 'cocoon-action' && value === action),
  );
}
