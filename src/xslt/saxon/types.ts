/**
 * The shapes of saxon-js 2.7.0 that this folder relies on. None is documented and the short names are a minifier's,
 * which is why the version is pinned.
 */
import type { Name } from '../../xml/name.js';
import type { Rules } from './direct/rules.js';
import type { SaxonNode } from './node.js';
import type { Outputter } from './outputter.js';

export interface Atomic {
  readonly nodeType?: undefined;
  /** The type: `AS…` string, `AZ` untyped, `AB` boolean, `ADI…` integer, `AO` double and so on. */
  readonly code: string;
  readonly value: unknown;
  isNumeric(): boolean;
  toNumber(): number;
  toString(): string;
}

export interface QName extends Atomic {
  prefix: string;
  /** The namespace. */
  q: string;
  local: string;
  /** Ours: the same name in the tree's terms, once asked for. */
  interned?: Name;
  toEQName(): string;
}

export interface NamespaceItem {
  readonly nodeType: 13;
  readonly prefix: string;
  /** The namespace. */
  readonly q: string;
  readonly parentNode: SaxonNode | null;
}

/** Maps, arrays and functions. */
export interface FunctionItem {
  readonly nodeType?: undefined;
  readonly code?: undefined;
}

export type NodeItem = SaxonNode | NamespaceItem;
export type Item = NodeItem | Atomic | FunctionItem;

export interface Sequence {
  next(): Item | null;
  /** All the items. The array may be a variable's own, so it is never changed. */
  expand(): readonly Item[];
  some(test: (item: Item) => boolean): boolean;
}

/** The context item and its position. */
export interface Focus {
  current: Item | null;
  position: number;
}

export interface XdmMap extends FunctionItem {
  inSituPut(key: Atomic, value: readonly Item[]): void;
  forAllPairs(visit: (pair: { k: QName; v: readonly Item[] }) => void): void;
}

/** A template's parameters, by `Q{uri}local`. */
export type Params = ReadonlyMap<string, readonly Item[]>;

export interface XError extends Error {
  code: string;
  xsltLineNr: string | null;
  errorObject: Item | null;
}

export type Pull = (context: Context) => Sequence;
export type Push = (context: Context, out: Outputter) => void;

/** What takes finished items from an outputter. */
export interface Receiver {
  append(item: Item, properties: object): void;
  close(): void;
}

/** A node of a compiled stylesheet, in Saxon's export format (SEF). */
export type Sef = {
  /** The kind of expression. */
  N: string;
  C?: Sef[];
  parentNode?: Sef;
  /** saxon-js makes these closures on first use, unless they are there already. */
  ELAB?: Pull;
  PUSH?: Push;
} & { [Key in SefAttribute]?: string };

type SefAttribute =
  | 'as'
  | 'axis'
  | 'baseUri'
  | 'binds'
  | 'c'
  | 'card'
  | 'collation'
  | 'comp'
  | 'matches'
  | 'defaultMode'
  | 'flags'
  | 'from'
  | 'global'
  | 'id'
  | 'line'
  | 'local'
  | 'name'
  | 'namespaces'
  | 'nodeTest'
  | 'nsuri'
  | 'onEmpty'
  | 'op'
  | 'prec'
  | 'role'
  | 's'
  | 'slot'
  | 'test'
  | 'to'
  | 'val'
  | 'value';

/** A template rule. */
export interface Rule {
  readonly Id: Sef;
  /** Its body. */
  readonly Xa: Sef;
  /** Whether its pattern matches. */
  readonly ve: (item: Item, context: Context) => boolean;
}

export interface Mode {
  /** The rules, best first. */
  readonly xh: readonly Rule[];
  /** What happens where none matches: `TC` copies text, as by default. */
  readonly wi: string;
  /** Whether rules that tie are an error. */
  readonly ug: boolean;
  /** Ours. */
  rules?: Rules;
  /** Finds the rule for an item. */
  xj(item: Item, context: Context, allowed?: (rule: Rule) => boolean): Rule | null;
  /** Applies templates to one item. */
  We(item: Item, context: Context, out: Outputter): void;
}

/** A template, function, mode or global variable, ready to run. */
export interface Component {
  readonly actor: Sef;
  readonly mode?: Mode;
  value?: readonly Item[] | null;
}

/** What is the same throughout a transformation. */
export interface Fixed {
  /** The components, by number. */
  readonly xa: Readonly<Record<string, Component>>;
  /** The stylesheet, its named outputs, and its keys, each with the name of its index in a document's `_saxonIndexes`. */
  readonly md: {
    readonly La: Sef;
    readonly Mg: Readonly<Record<string, Sef>>;
    readonly keys: Readonly<Record<string, { readonly Wg: string; readonly Dd: readonly Sef[] }>>;
  };
  /** The options. */
  readonly la: { readonly stylesheetParams: XdmMap };
  /** The global context item. */
  readonly Uc: Item;
  /** The documents, texts and raw reads so far, by URI. */
  readonly gb: object;
  readonly $b: object;
  readonly hd: object;
}

export interface Context {
  fixed: Fixed;
  focus: Focus | null;
  currentComponent: Component;
  localVars: (readonly Item[])[];
  currentMode: Component;
  currentTemplate: Rule | null;
  localParams: Params;
  tunnelParams: Params;
  messageCounts: object;
  /** Ours: the call that a named template ended with. It is null while the template may leave one. */
  tailCall?: Context | null;
  /** `major` gives it variables and parameters of its own. */
  newContext(major: boolean): Context;
}

export interface ExtensionSignature {
  readonly sig: string;
  readonly arity: readonly number[];
  impl(args: readonly Sequence[], context: Context, call: Sef): Sequence;
}

type Axis = (node: NodeItem) => Sequence;

export interface SaxonJs {
  readonly XdmMap: new () => XdmMap;
  readonly XdmArray: new () => { readonly value: readonly (readonly Item[])[] };
  readonly XError: new (message: string, code: string, at?: Sef) => XError;
  readonly XS: {
    readonly QName: { fromParts(prefix: string, uri: string, local: string): QName; fromEQName(name: string): QName };
    readonly double: { fromNumber(value: number): Atomic };
    readonly boolean: { fromBoolean(value: boolean): Atomic };
  } & Record<'string' | 'untypedAtomic' | 'anyURI', { fromString(value: string): Atomic }>;
  readonly XPath: {
    sefToJSON(root: SaxonNode, withParents: false): Sef;
    compileGlobalContext(...tables: unknown[]): Sequence;
    compileToXML(xpath: string, options: object, variables: Sequence | undefined, at: Sef, context: Context): Sequence;
    evaluateXDM(xpath: string, focus: Sequence, context: Context, options: object): Sequence;
  };
  readonly internals: {
    readonly Iter: {
      readonly Empty: Sequence;
      ForArray(items: readonly Item[]): Sequence;
      Singleton(item: Item | null): Sequence;
      /** A focus on one item. */
      ll(item: Item): Focus;
      /** The sequence of `first`, `step(first)` and so on, up to a null. */
      readonly nl: new (first: SaxonNode | null, step: (node: SaxonNode) => SaxonNode | null) => Sequence;
      oneString(value: string): Sequence;
      oneBoolean(value: boolean): Sequence;
      oneInteger(value: number): Sequence;
    };
    readonly Expr: {
      elaborate(expression: Sef): Pull;
      evaluate(expression: Sef, context: Context): Sequence;
      /** Copies an expression. */
      oj(expression: Sef): Sef;
      /** Calls a standard function by name. */
      tj(name: QName, args: readonly (readonly Item[])[], context: Context, at: Sef): Sequence;
      /** The same for the functions of other namespaces. */
      uj(name: QName, args: readonly (readonly Item[])[], context: Context, at: Sef): Sequence;
      /** Converts to JavaScript's values. */
      nb(items: readonly Item[], mapsToo: true): unknown;
      atomize(item: Item): Sequence;
      /** The effective boolean value. */
      wd(items: Sequence): boolean;
      /** The component that a call names. */
      Eg(call: Sef, context: Context, kind: string): Component;
      /** Checks a template's context item. */
      og(template: Sef, context: Context): void;
      /** Passes parameters. */
      Ze(call: Sef, caller: Context, callee: Context): void;
      getInheritedProperty(expression: Sef, name: string): string | null;
      staticBaseUri(expression: Sef, context: Context): string | null;
      inScopeNamespaces(expression: Sef): Record<string, string>;
    };
    readonly Regex: {
      prepareRegex(pattern: string, flags: string, input: unknown, tellGroups?: (count: number) => void): RegExp;
    };
    readonly Push: {
      elaborateForPush(expression: Sef): Push;
      push(expression: Sef, context: Context, out: Outputter): void;
      getComplexContentOutputter(receiver: Receiver): Outputter;
    };
    readonly DomUtils: {
      /** The axes by their short names, and by XPath's. */
      readonly va: Record<'attribute' | 'namespace' | 'wa' | 'gf' | 'he', Axis>;
      readonly Ch: Record<string, Axis>;
      Za(node: NodeItem | null): string | null;
    };
  };
  getPlatform(): { createDocument(): object; resource(name: string): unknown };
  checkOptions(options: object): object;
  internalTransform(stylesheet: Sef, source: SaxonNode | null, options: object): void;
  registerExtensionFunctions(library: { namespace: string; signatures: Record<string, ExtensionSignature> }): void;
}
