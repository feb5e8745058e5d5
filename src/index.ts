/** The package's public names. Each is a promise for all later releases. */
import type { BuildHooks } from './build/builder.js';
import type { Options as BuildOptions } from './build/options.js';
import type { BuildReport } from './build/report.js';
import type { Handler, HandlerOptions, ServeHooks } from './serve/handler.js';
import type { ServeOptions, Serving } from './serve/server.js';
import type { WatchHooks, Watching, WatchOptions } from './watch/watch.js';

export type { BuildHooks, BuildOptions, BuildReport, Handler, HandlerOptions, ServeHooks, ServeOptions, Serving };
export type { WatchHooks, Watching, WatchOptions };
export type { Finding } from './build/report.js';
export type { WatchReport } from './watch/watch.js';
export { SiteError } from './diagnostic/site-error.js';
export type { Location, Problem } from './diagnostic/site-error.js';
export {
  defineAction,
  defineFunctions,
  defineGenerator,
  defineMatcher,
  defineModule,
  defineProtocol,
  defineReader,
  defineSelector,
  defineSerializer,
  defineTransformer,
} from './pipeline/component.js';
export type { Context, Variables } from './pipeline/component.js';
export { flag, integer, oneOf, optional, text } from './pipeline/params.js';
export type { Content } from './source/content.js';
export type { Sources, SyncSources } from './source/sources.js';
export { buildTree } from './xml/builder.js';
export type { TreeBuilder } from './xml/builder.js';
export { nameOf } from './xml/name.js';
export type { Name } from './xml/name.js';
export { attributeOf, childElements, locationOf, rootElement, textOf } from './xml/tree.js';
export type { Document, Element, Node } from './xml/tree.js';
export { compileXPath } from './xpath/index.js';

// Every plugin imports this module in every thread, so these four load their code when they are first called.

/** Builds a site once. It rejects with a `SiteError` if the settings or the root sitemap cannot be used. */
export async function build(options?: BuildOptions, hooks?: BuildHooks): Promise<BuildReport> {
  return (await import('./build/builder.js')).build(options, hooks);
}

/** Builds a site, and then what each change touches. It rejects with a `SiteError` if the settings cannot be used. */
export async function watch(options?: WatchOptions, hooks?: WatchHooks): Promise<Watching> {
  return (await import('./watch/watch.js')).watch(options, hooks);
}

/** Serves a site over HTTP. It rejects with a `SiteError` if the settings or the address cannot be used. */
export async function serve(options?: ServeOptions, hooks?: ServeHooks): Promise<Serving> {
  return (await import('./serve/server.js')).serve(options, hooks);
}

/** A site as a function from a `Request` to a `Response`. It rejects with a `SiteError` if the settings cannot be used. */
export async function createHandler(options?: HandlerOptions, hooks?: ServeHooks): Promise<Handler> {
  return (await import('./serve/handler.js')).createHandler(options, hooks);
}
