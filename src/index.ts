/** The package's public names. Each is a promise for all later releases. */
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
