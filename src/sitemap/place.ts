import { pastLimit } from '../diagnostic/limits.js';
import { SiteError } from '../diagnostic/site-error.js';
import type { Context, Kind, Variables } from '../pipeline/component.js';
import { valuesOf } from '../pipeline/params.js';
import type { Reply, Request } from '../pipeline/request.js';
import type { Door } from '../source/door.js';
import { NO_ENTRIES } from '../xml/nodes.js';
import type { Element } from '../xml/tree.js';
import { FAILURE, requestOf } from './asking.js';
import type { Visit } from './exchange.js';
import { chainOf, lookUp, namesOf, reconfigured, type Configured, type Declared, type Frame } from './frame.js';

/** What a statement gives its component. */
export interface Arguments {
  readonly src?: string;
  readonly parameters?: Variables;
  readonly values?: Variables;
}

const NONE: Variables = Object.freeze(Object.create(null) as Variables);

/** A request inside one sitemap. It finds components there and gives them their context. */
export class Place {
  readonly door: Door;
  readonly request: Request;
  /** Where an action or a flow has sent the request. */
  redirectedTo: string | undefined;
  private readonly reply: Reply;

  constructor(
    readonly visit: Visit,
    readonly frame: Frame,
    readonly path: string,
    outer: Door,
  ) {
    this.door = outer.inSitemap(frame.sitemap.uri, visit.scopeOf(frame));
    this.request = requestOf(path, frame.prefix, this.door.session.ask, visit.exchange.attributes);
    this.reply = {
      header: (name, value) => void visit.headers.push([name, value]),
      file: (file) => this.door.session.recorder.add(file),
      redirect: (uri) => void (this.redirectedTo = uri),
    };
  }

  /** The same request in another frame. */
  in(frame: Frame, path = this.path): Place {
    return new Place(this.visit, frame, path, this.door);
  }

  lookUp<K extends Kind>(kind: K, name: string): Promise<Configured<K> | Declared> {
    return lookUp(this.frame, kind, name, this.visit.exchange.library, this.door);
  }

  /** A component of a kind that a pipeline cannot stand for. */
  async component<K extends Kind>(kind: K, name: string): Promise<Configured<K>> {
    const found = await this.lookUp(kind, name);
    if ('pipeline' in found) throw new SiteError(`a pipeline cannot be a ${kind}`);
    return found;
  }

  contextFor({ component, settings, config }: Configured<Kind>, given: Arguments = {}): Context {
    const { src, parameters = NONE, values } = given;
    const lookup = (name: string): string | undefined =>
      Object.hasOwn(parameters, name) ? parameters[name] : settings[name];
    const context: Context = {
      src,
      params: component.params ? valuesOf(component.params, lookup) : NONE,
      parameters,
      values,
      config,
      sources: this.door,
      request: this.request,
      reply: this.reply,
      site: this.visit.exchange.site,
      mime: this.frame.mime,
      failure: undefined,
      module: this.module,
      serialize: this.serialize,
      configurations: this.configurations,
      functions: this.functions,
    };
    return this.visit.failure ? this.withFailure(context) : context;
  }

  /** Looking at the failure counts as a question, so that a `cocoon:` result that tells of one serves no other. */
  private withFailure(context: Context): Context {
    const get = (): Context['failure'] => {
      this.door.session.ask(FAILURE);
      return this.visit.failure;
    };
    return Object.defineProperty(context, 'failure', { get });
  }

  readonly module: Context['module'] = (name, key, config) => this.moduleValue(name, key, config, 0);

  private async moduleValue(
    name: string,
    key: string,
    config: Element | undefined,
    depth: number,
  ): Promise<string | undefined> {
    const { limits } = this.door;
    if (depth > limits['include-depth']) {
      throw pastLimit(`the input module "${name}" leads back to itself`, 'include-depth', limits);
    }
    const declared = await this.component('module', name);
    const found = config ? reconfigured(declared, config) : declared;
    const module: Context['module'] = (inner, its, given) => this.moduleValue(inner, its, given, depth + 1);
    return found.component.get(key, { ...this.contextFor(found), module });
  }

  private readonly functions: Context['functions'] = () => {
    const namespaces = namesOf(this.frame, 'function', this.visit.exchange.library);
    if (namespaces.length === 0) return NO_ENTRIES;
    return new Map(namespaces.map((name) => [name, async () => (await this.component('function', name)).component]));
  };

  private readonly serialize: Context['serialize'] = async (type, input) => {
    const found = await this.component('serializer', type);
    return found.component.serialize(input, this.contextFor(found));
  };

  private readonly configurations: Context['configurations'] = (name) =>
    chainOf(this.frame).flatMap(({ sitemap }) => sitemap.configurations.filter((one) => one.name.local === name));
}
