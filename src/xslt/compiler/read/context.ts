import type { Problem } from '../../../diagnostic/site-error.js';
import { words } from '../../../xpath/strings.js';
import type { Type } from '../../../xpath/syntax.js';
import { XML_NAMESPACE, type Name } from '../../../xml/name.js';
import { attributeOf, type Element, type Namespaces } from '../../../xml/tree.js';
import type { CompileOptions } from '../../engine.js';
import type { Global, Routine } from '../program.js';
import type { Mode } from '../runtime/mode.js';
import { beyond, checkAttributes, fault, standardAttribute, XSLT } from './grammar.js';

/** A thing with the name that it was declared under. */
export interface Named<T> {
  readonly name: Name;
  readonly value: T;
}

/** What the top level of a stylesheet declares, known before any template is read. Maps are by the ids of names. */
export interface Symbols {
  readonly options: CompileOptions;
  readonly warn: (problem: Problem) => void;
  readonly globals: Map<number, Global>;
  readonly templates: Map<number, Named<Routine>>;
  readonly attributeSets: Map<number, Named<Routine>>;
  readonly functions: Map<number, Named<Routine>>;
  /** By the namespace in the stylesheet. */
  readonly aliases: Map<string, { readonly prefix: string; readonly uri: string }>;
  mode(name: Name): Mode;
}

/** A local variable, and through `outer` all that are in scope beside it. */
export interface Local {
  readonly name: Name;
  readonly type: Type;
  readonly local: string;
  /** How many are in scope, counting this one. */
  readonly count: number;
  readonly outer?: Local;
}

/** What holds at a place in a stylesheet. */
export interface Context {
  readonly symbols: Symbols;
  readonly locals?: Local;
  /** The version is not 1.0, so what is unknown is an error only when reached (XSLT 1.0, section 2.5). */
  readonly forwards: boolean;
  /** Results must be those of XSLT 2.0. */
  readonly version2: boolean;
  /** A test for something that this engine lacks stands before this place. */
  readonly guarded: boolean;
  readonly preserveSpace: boolean;
  readonly inFunction: boolean;
  /** `xpath-default-namespace` */
  readonly elementNamespace: string;
  readonly extensions: readonly string[];
  /** The namespaces that literal result elements leave out, and what is left of each set of declarations. */
  readonly excluded: { readonly uris: readonly string[]; readonly results: Map<Namespaces, Namespaces> };
}

export function outermostContext(symbols: Symbols): Context {
  return {
    symbols,
    locals: undefined,
    forwards: false,
    version2: false,
    guarded: false,
    preserveSpace: false,
    inFunction: false,
    elementNamespace: '',
    extensions: [],
    excluded: { uris: [XSLT], results: new Map() },
  };
}

/** Whether an element is marked for XSLT 2.0 or later. */
export function saysVersion2(element: Element): boolean {
  return Number(standardAttribute(element, 'version')) >= 2;
}

/** The context inside an element, after its standard attributes. */
export function enter(element: Element, outer: Context): Context {
  const space = attributeOf(element, 'space', XML_NAMESPACE);
  let context = space === undefined ? outer : { ...outer, preserveSpace: space === 'preserve' };
  const own = element.name.uri === XSLT;
  const standard = own ? element.parent.kind === 'document' : element.attributes.some(({ name }) => name.uri === XSLT);
  if (standard) context = withStandardAttributes(element, context);
  if (own && !ignoresUnknown(context)) {
    const also = context.version2 ? ['xpath-default-namespace'] : [];
    checkAttributes(element, context.forwards ? () => {} : context.symbols.warn, also);
  }
  const elementNamespace = context.version2 ? standardAttribute(element, 'xpath-default-namespace') : undefined;
  return elementNamespace === undefined ? context : { ...context, elementNamespace };
}

/** Whether Xalan was asked for, and would pass over attributes and declarations that it does not know. */
export function ignoresUnknown({ forwards, symbols }: Context): boolean {
  return forwards && symbols.options.processor === 'xalan';
}

const STANDARD = ['version', 'extension-element-prefixes', 'exclude-result-prefixes', 'use-attribute-sets'];

function withStandardAttributes(element: Element, outer: Context): Context {
  const version = standardAttribute(element, 'version');
  const forwards = version === undefined ? outer.forwards : Number(version) !== 1;
  const { processor } = outer.symbols.options;
  const xalan = processor === 'xalan';
  const version2 = version === undefined ? outer.version2 : saysVersion2(element) && !xalan && processor !== 'stock';
  for (const { name } of element.attributes) {
    const known = STANDARD.includes(name.local) || (version2 && name.local === 'xpath-default-namespace');
    if (name.uri === XSLT && !known && !xalan) throw beyond(element, `the attribute ${name.qualified}`);
  }
  const extensions = namespacesIn(element, 'extension-element-prefixes');
  const excluded = [...extensions, ...namespacesIn(element, 'exclude-result-prefixes')];
  return {
    ...outer,
    forwards,
    version2,
    extensions: [...outer.extensions, ...extensions],
    excluded: excluded.length ? { uris: [...outer.excluded.uris, ...excluded], results: new Map() } : outer.excluded,
  };
}

function namespacesIn(element: Element, attribute: string): string[] {
  return words(standardAttribute(element, attribute) ?? '').flatMap((prefix) => {
    if (prefix === '#all') return [...element.namespaces.values()];
    const uri = element.namespaces.get(prefix === '#default' ? '' : prefix);
    if (uri !== undefined || prefix === '#default' || prefix === 'xml') return uri ?? [];
    throw fault(element, `${attribute} names the prefix "${prefix}", which is not declared`);
  });
}

/** The context after a local variable. */
export function declare(context: Context, name: Name, type: Type): Context & { readonly locals: Local } {
  const count = (context.locals?.count ?? 0) + 1;
  return { ...context, locals: { name, type, local: `v${count}`, count, outer: context.locals } };
}

/** The local variables in scope, innermost first. */
export function localsOf(context: Context): Local[] {
  const locals = [];
  for (let local = context.locals; local; local = local.outer) locals.push(local);
  return locals;
}
