import { SiteError, type Problem } from '../diagnostic/site-error.js';
import type { Content } from '../source/content.js';
import type { Awaitable, Opened, Sources, SyncSources } from '../source/sources.js';
import type { Document, Element, Node } from '../xml/tree.js';
import type { MimeTable } from './mime-table.js';
import type { Params, ValuesOf } from './params.js';
import type { Reply, Request } from './request.js';
import type { PatternPart } from './wildcard.js';

export type Variables = Readonly<Record<string, string>>;

/** The settings of the site that a component may need. */
export interface SiteSettings {
  /** A folder for what can be made again. It is absent under `--no-cache`. */
  readonly cacheFolder?: string;
  /** Under `cocoon check`, which writes nothing, this stands in place of `cacheFolder`. */
  readonly readOnlyCache?: string;
  /** The work folder. */
  readonly workFolder: string;
  /** The origins that `--allow` names. */
  readonly origins: readonly string[];
}

/** All that a component gets. */
export interface Context<P extends Params = Params> {
  /** The statement's `src`: a URI reference for `sources`. */
  readonly src: string | undefined;
  /** The declared parameters: each from `map:parameter`, else from the component's declaration. */
  readonly params: ValuesOf<P>;
  /** Every `map:parameter` of the statement, declared or not. */
  readonly parameters: Variables;
  /** The statement's `map:param`s, to pass beside a `cocoon:` URI. */
  readonly values: Variables | undefined;
  /** The element that declares the component, if the site declares it. */
  readonly config: Element | undefined;
  readonly sources: Sources;
  readonly request: Request;
  readonly reply: Reply;
  readonly site: SiteSettings;
  readonly mime: MimeTable;
  /** Inside `map:handle-errors`, what went wrong. */
  readonly failure: Problem | undefined;
  /** The value of `{name:key}`. The children of `config` replace those of the module's declaration, by name. */
  module(name: string, key: string, config?: Element): Promise<string | undefined>;
  /** What the serializer that the current sitemap knows as `type` writes for a document. */
  serialize(type: string, input: Document): Promise<Opened>;
  /** The `component-configurations` with an element name, from the current sitemap outwards. */
  configurations(name: string): readonly Element[];
  /** The XSLT functions that the site declares: by namespace, what loads them. */
  functions(): ReadonlyMap<string, () => Promise<FunctionSet>>;
}

interface Described<P extends Params> {
  /** A sentence for the manual. */
  readonly summary?: string;
  readonly params?: P;
}

export interface Generator<P extends Params = Params> extends Described<P> {
  readonly kind: 'generator';
  generate(context: Context<P>): Awaitable<Document>;
}

export interface Transformer<P extends Params = Params> extends Described<P> {
  readonly kind: 'transformer';
  transform(input: Document, context: Context<P>): Awaitable<Document>;
}

export interface Serializer<P extends Params = Params> extends Described<P> {
  readonly kind: 'serializer';
  /** A `mime-type` in the sitemap wins over the result's `type`, but keeps its charset. */
  serialize(input: Document, context: Context<P>): Awaitable<Opened>;
}

export interface Reader<P extends Params = Params> extends Described<P> {
  readonly kind: 'reader';
  read(context: Context<P>): Awaitable<Opened>;
}

export interface Matcher<P extends Params = Params> extends Described<P> {
  readonly kind: 'matcher';
  /** The variables for the statements inside, or `undefined` for no match. */
  match(pattern: string, context: Context<P>): Awaitable<Variables | undefined>;
  /** For a matcher of paths: the shape of what a pattern matches, so that `--all` can run it backwards. */
  shape?(pattern: string): readonly PatternPart[] | undefined;
}

export interface Selector<P extends Params = Params> extends Described<P> {
  readonly kind: 'selector';
  select(test: string, context: Context<P>): Awaitable<boolean>;
}

export interface Action<P extends Params = Params> extends Described<P> {
  readonly kind: 'action';
  /** The variables for the statements inside, or `undefined` to skip them. */
  act(context: Context<P>): Awaitable<Variables | undefined>;
}

/** An input module, which gives the value of `{name:key}`. */
export interface Module<P extends Params = Params> extends Described<P> {
  readonly kind: 'module';
  get(key: string, context: Context<P>): Awaitable<string | undefined>;
}

/** The sources of one URI scheme, which is the component's name. */
export interface Protocol<P extends Params = Params> extends Described<P> {
  readonly kind: 'protocol';
  /** The result is shared between pages while all that was read through `context.sources` is unchanged. */
  load(uri: string, context: Context<P>): Awaitable<Content | undefined>;
}

/** What `map:call function` or `map:call continuation` asks for. */
export type Invocation = { readonly scripts: readonly string[] } & (
  { readonly function: string } | { readonly continuation: string }
);

/** A flow language. It ends the request with `context.reply.redirect`. */
export interface Controller<P extends Params = Params> extends Described<P> {
  readonly kind: 'controller';
  /** Gives the response's status, where the flow has set one. */
  call(invocation: Invocation, context: Context<P>): Awaitable<number | undefined>;
}

type FunctionValue = string | number | boolean | readonly Node[];

/** The XSLT functions of one namespace, which is the component's name. */
export interface FunctionSet<P extends Params = Params> extends Described<P> {
  readonly kind: 'function';
  readonly functions: Readonly<Record<string, (args: readonly FunctionValue[], sources: SyncSources) => FunctionValue>>;
}

export interface Components<P extends Params = Params> {
  generator: Generator<P>;
  transformer: Transformer<P>;
  serializer: Serializer<P>;
  reader: Reader<P>;
  matcher: Matcher<P>;
  selector: Selector<P>;
  action: Action<P>;
  module: Module<P>;
  protocol: Protocol<P>;
  controller: Controller<P>;
  function: FunctionSet<P>;
}

export type Kind = keyof Components;

type Definition<C> = Omit<C, 'kind'>;

export function defineGenerator<P extends Params>(definition: Definition<Generator<P>>): Generator<P> {
  return { ...definition, kind: 'generator' };
}

export function defineTransformer<P extends Params>(definition: Definition<Transformer<P>>): Transformer<P> {
  return { ...definition, kind: 'transformer' };
}

export function defineSerializer<P extends Params>(definition: Definition<Serializer<P>>): Serializer<P> {
  return { ...definition, kind: 'serializer' };
}

export function defineReader<P extends Params>(definition: Definition<Reader<P>>): Reader<P> {
  return { ...definition, kind: 'reader' };
}

export function defineMatcher<P extends Params>(definition: Definition<Matcher<P>>): Matcher<P> {
  return { ...definition, kind: 'matcher' };
}

export function defineSelector<P extends Params>(definition: Definition<Selector<P>>): Selector<P> {
  return { ...definition, kind: 'selector' };
}

export function defineAction<P extends Params>(definition: Definition<Action<P>>): Action<P> {
  return { ...definition, kind: 'action' };
}

export function defineModule<P extends Params>(definition: Definition<Module<P>>): Module<P> {
  return { ...definition, kind: 'module' };
}

export function defineProtocol<P extends Params>(definition: Definition<Protocol<P>>): Protocol<P> {
  return { ...definition, kind: 'protocol' };
}

export function defineController<P extends Params>(definition: Definition<Controller<P>>): Controller<P> {
  return { ...definition, kind: 'controller' };
}

export function defineFunctions(functions: FunctionSet['functions']): FunctionSet {
  return { functions, kind: 'function' };
}

/** The `src` of a component that cannot do without one. */
export function srcOf({ src }: { readonly src: string | undefined }): string {
  if (src === undefined) throw new SiteError('this statement needs a src attribute');
  // An empty reference would be the sitemap itself.
  return src || './';
}
