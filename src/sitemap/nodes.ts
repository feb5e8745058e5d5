import type { Location } from '../diagnostic/site-error.js';
import type { Kind } from '../pipeline/component.js';
import type { StageKind } from '../pipeline/plan.js';
import type { Element } from '../xml/tree.js';
import type { Template } from './template.js';

export const SITEMAP_NAMESPACE = 'http://apache.org/cocoon/sitemap/1.0';

export type Templates = ReadonlyMap<string, Template>;

interface Placed {
  readonly location: Location;
}

/** A statement that uses a component. */
export interface Use extends Placed {
  readonly type?: string;
  readonly src?: Template;
  /** From `map:parameter`. */
  readonly parameters: Templates;
  /** From `map:param` with a value. */
  readonly values?: Templates;
}

/** A `map:param` that a match or a named pipeline takes. Without a fallback it is required. */
export interface Input extends Placed {
  readonly name: string;
  readonly fallback?: Template;
}

export interface Match extends Use {
  readonly kind: 'match';
  readonly pattern: Template;
  readonly anchor?: string;
  readonly inputs: readonly Input[];
  readonly body: Body;
}

export interface Select extends Use {
  readonly kind: 'select';
  readonly whens: readonly (Placed & { readonly test: Template; readonly body: Body })[];
  readonly otherwise: Body;
}

export interface Act extends Use {
  readonly kind: 'act';
  readonly set?: string;
  /** In an action set: the `cocoon-action` that it is limited to. */
  readonly action?: string;
  readonly anchor?: string;
  readonly body: Body;
}

export interface StageUse extends Use {
  readonly kind: StageKind;
  readonly labels: readonly string[];
  readonly mimeType?: Template;
  readonly status?: Template;
}

/** An element that an aggregate puts around its parts, or around one. */
export interface Wrapper {
  readonly element: Template;
  readonly ns: Template;
  readonly prefix: Template;
}

export interface Part extends Placed, Wrapper {
  readonly src: Template;
  readonly stripRoot: Template;
  readonly labels: readonly string[];
  readonly values?: Templates;
}

export interface Aggregate extends Placed, Wrapper {
  readonly kind: 'aggregate';
  readonly labels: readonly string[];
  readonly parts: readonly Part[];
}

export interface Mount extends Placed {
  readonly kind: 'mount';
  readonly src: Template;
  readonly prefix: Template;
  readonly passThrough?: boolean;
}

export interface Call extends Use {
  readonly kind: 'call';
  readonly target: 'resource' | 'pipeline' | 'function' | 'continuation';
  readonly name: Template;
}

export interface Redirect extends Placed {
  readonly kind: 'redirect';
  readonly uri: Template;
  readonly permanent: boolean;
}

export interface GenerateError extends Placed {
  readonly kind: 'error';
  readonly status: Template;
  readonly message?: Template;
}

export type Statement = Match | Select | Act | StageUse | Aggregate | Mount | Call | Redirect | GenerateError;
export type Body = readonly Statement[];

export interface Handler extends Placed {
  /** The older form, which starts from a document that describes the error. */
  readonly type?: '404' | '500';
  readonly when: 'external' | 'internal' | 'always';
  readonly body: Body;
}

export interface Pipeline extends Placed {
  readonly internalOnly: boolean;
  readonly body: Body;
  readonly handlers: readonly Handler[];
}

/** A pipeline that answers no URI: one that `map:call` runs, or one that is a component. */
export interface NamedPipeline extends Placed {
  readonly extends?: string;
  readonly inputs: readonly Input[];
  readonly body: Body;
}

export interface View extends Placed {
  readonly label?: string;
  readonly position?: string;
  readonly body: Body;
}

/** A component under the site's own name. */
export type Declaration = { readonly src: string; readonly element: Element } | { readonly pipeline: NamedPipeline };

export interface Declarations {
  readonly named: { readonly [K in Kind]?: ReadonlyMap<string, Declaration> };
  readonly defaults: { readonly [K in Kind]?: string };
  /** What stands in `map:blocks`. */
  readonly blocks: readonly Element[];
  readonly mimeEntries: readonly { readonly extension: string; readonly type: string }[];
}

export interface Flow extends Placed {
  readonly language: string;
  readonly scripts: readonly string[];
}

export interface Sitemap {
  readonly uri: string;
  readonly declarations: Declarations;
  readonly configurations: readonly Element[];
  readonly views: ReadonlyMap<string, View>;
  readonly resources: ReadonlyMap<string, Body>;
  readonly actionSets: ReadonlyMap<string, readonly Act[]>;
  readonly namedPipelines: ReadonlyMap<string, NamedPipeline>;
  readonly flow?: Flow;
  readonly pipelines: readonly Pipeline[];
  readonly handlers: readonly Handler[];
  /** Whether a URI that nothing here matches goes back to the sitemap that mounted this one. */
  readonly passThrough: boolean;
  /** Set on a root sitemap that stands for a folder, whose every page is built without `--all`. */
  readonly buildsAll?: boolean;
}

const ELEMENTS: Partial<Record<Statement['kind'], string>> = {
  generator: 'generate',
  transformer: 'transform',
  serializer: 'serialize',
  reader: 'read',
  redirect: 'redirect-to',
  error: 'generate-error',
};

/** The local name of the element that a statement is written as. */
export function elementOf({ kind }: Statement): string {
  return ELEMENTS[kind] ?? kind;
}

/** The statements directly inside a statement. */
export function bodyOf(statement: Statement): Body {
  if (statement.kind === 'select') return [...statement.whens.flatMap((when) => when.body), ...statement.otherwise];
  return 'body' in statement ? statement.body : [];
}

/** Every statement of a body, at any depth, in the order written. */
export function statementsIn(body: Body): Statement[] {
  return body.flatMap((statement) => [statement, ...statementsIn(bodyOf(statement))]);
}

/** The outermost statements of every part of a sitemap. */
export function bodiesOf({
  pipelines,
  handlers,
  resources,
  views,
  actionSets,
  namedPipelines,
  declarations,
}: Sitemap): Body {
  const components = Object.values(declarations.named).flatMap((names) => [...names.values()]);
  const holders = [
    ...pipelines.flatMap((pipeline) => [pipeline, ...pipeline.handlers]),
    ...handlers,
    ...views.values(),
    ...namedPipelines.values(),
    ...components.flatMap((declaration) => ('pipeline' in declaration ? declaration.pipeline : [])),
  ];
  return [...holders.flatMap(({ body }) => body), ...[...resources.values(), ...actionSets.values()].flat()];
}
