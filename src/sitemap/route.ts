import { located, reachedBy, SiteError, type Location } from '../diagnostic/site-error.js';
import type { Variables } from '../pipeline/component.js';
import { routeAct } from './act.js';
import { routeCall } from './call.js';
import { Draft } from './draft.js';
import { frameOf, loadSitemap } from './frame.js';
import type { Body, GenerateError, Handler, Match, Mount, Select, Statement } from './nodes.js';
import type { Place } from './place.js';
import { deeper, inputValues, observe, prepare, type Position, type Prepared, type Routing } from './position.js';
import { addAggregate, addStage } from './stages.js';
import { plainText } from './template.js';
import { Unmatched } from './unmatched.js';
import { expand, expandUri } from './variables.js';

/** The handlers of one pipeline or sitemap, with the place where they run. */
export interface Guard {
  readonly handlers: readonly Handler[];
  readonly place: Place;
}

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
    place.visit.exchange.observer?.sitemap?.(place);
    const draft = new Draft();
    const outer = this.guards.push({ handlers, place });
    for (const pipeline of pipelines) {
      if (pipeline.internalOnly && !place.visit.inside) continue;
      this.guards.length = outer;
      this.guards.push({ handlers: pipeline.handlers, place });
      const routed = await this.body(pipeline.body, {
        place,
        draft,
        depth,
        match: undefined,
        level: undefined,
        inView: false,
      });
      if (routed) return routed;
    }
    this.unfinished ??= draft.start?.location;
    return undefined;
  }

  async body(body: Body, at: Position): Routing {
    const plainMatchers = new Map<string | undefined, Prepared<'matcher'>>();
    for (const statement of body) {
      try {
        if (statement.kind === 'match') {
          // A request passes hundreds of matches. Preparing each and waiting for it took half the time of routing.
          const isPlain = statement.parameters.size === 0 && !statement.src && !statement.values;
          const prepared = (isPlain && plainMatchers.get(statement.type)) || (await prepare('matcher', statement, at));
          if (isPlain) plainMatchers.set(statement.type, prepared);
          const [matcher, context] = prepared;
          const pattern = plainText(statement.pattern) ?? (await expand(statement.pattern, at));
          const answer = matcher.match(pattern, context);
          const captures = answer && (await answer);
          const routed = captures && (await this.matched(statement, captures, at));
          if (routed) return routed;
          continue;
        }
        const routed = await this.statement(statement, at);
        if (routed) return routed;
      } catch (error) {
        throw error instanceof Unmatched ? error : located(error, statement.location);
      }
    }
    return undefined;
  }

  private async statement(statement: Exclude<Statement, Match>, at: Position): Routing {
    switch (statement.kind) {
      case 'select':
        return this.select(statement, at);
      case 'act':
        return routeAct(statement, at, this);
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
        return routeCall(statement, at, this);
      case 'redirect': {
        const uri = await expandUri(statement.uri, at, 'link');
        observe(statement, at, { uri });
        return { place: at.place, plan: { kind: 'redirect', uri, permanent: statement.permanent } };
      }
      case 'error':
        throw await generatedError(statement, at);
    }
  }

  private async matched(match: Match, captures: Variables, at: Position): Routing {
    this.match = match;
    const level = { variables: captures, pattern: match.pattern, anchor: match.anchor, reaches: true, outer: at.level };
    if (match.inputs.length > 0) {
      level.variables = { ...captures, ...(await inputValues(match.inputs, at.place.visit.values, { ...at, level })) };
    }
    observe(match, at, level.variables);
    return this.body(match.body, { ...at, match, level });
  }

  private async select(select: Select, at: Position): Routing {
    const [selector, context] = await prepare('selector', select, at);
    for (const when of select.whens) {
      const test = await expand(when.test, at);
      if (!(await selector.select(test, context))) continue;
      observe(select, at, { test });
      return this.body(when.body, at);
    }
    observe(select, at);
    return this.body(select.otherwise, at);
  }

  private async mount(mount: Mount, at: Position): Routing {
    const { place } = at;
    let prefix = await expand(mount.prefix, at);
    if (!place.path.startsWith(prefix)) {
      throw new SiteError(`the uri-prefix "${prefix}" is not the start of "${place.path}"`);
    }
    if (prefix !== '' && !prefix.endsWith('/') && place.path[prefix.length] === '/') prefix += '/';
    const src = await expandUri(mount.src, at, 'file');
    observe(mount, at, { src, 'uri-prefix': prefix });
    const sitemap = await loadSitemap(src, place.door).catch((error: unknown) => {
      throw reachedBy(error, { label: 'mounted at', location: mount.location });
    });
    const frame = frameOf(sitemap, place.frame, place.frame.prefix + prefix);
    const outer = this.guards.length;
    const routed = await this.sitemap(place.in(frame, place.path.slice(prefix.length)), deeper(at).depth);
    if (routed) return routed;
    if (!(mount.passThrough ?? sitemap.passThrough))
      throw new Unmatched(place.frame.prefix + place.path, sitemap.uri, this.unfinished);
    this.guards.length = outer;
    return undefined;
  }
}

async function generatedError(statement: GenerateError, at: Position): Promise<SiteError> {
  observe(statement, at);
  const status = await expand(statement.status, at);
  if (!/^[45]\d\d$/.test(status)) return new SiteError(`type is "${status}", but must be a status from 400 to 599`);
  const message = statement.message ? `: ${await expand(statement.message, at)}` : '';
  return new SiteError(`the sitemap answers with status ${status}${message}`, { status: Number(status) });
}
