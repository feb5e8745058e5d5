import type { Element } from '../../xml/tree.js';
import { fault } from '../compiler/read/grammar.js';
import type { ExtensionFunction } from '../engine.js';
import { EXTENSIONS } from './extensions.js';
import { fixedKeys, lookUp } from './keys.js';
import {
  DESCENDANTS,
  failing,
  IXSL,
  OWN,
  quoted,
  siteFunction,
  STANDARD,
  VERSION1,
  type Definition,
} from './library.js';
import { declared, declaredName, expand, expandedName, inherited, isVersion1, type Modules } from './modules.js';
import type { Call, Replacement } from './scan.js';

const FUNCTIONS = 'http://www.w3.org/2005/xpath-functions';
const W3C = new Set(['http://www.w3.org/2001/XMLSchema', ...['', '/math', '/map', '/array'].map((s) => FUNCTIONS + s)]);

/** These would run code that has not been rewritten. */
const REFUSED = ['transform', 'load-xquery-module'];
/** What a pattern may start with. */
const PATTERN_STARTS = ['doc', 'id', 'element-with-id'];
/** What gives the same in the compiler's process as anywhere. */
const HARMLESS = ['system-property', 'trace'];

export const NO_SCRIPT = 'a stylesheet cannot run JavaScript; give the site a plugin instead';

export function isScript(uri: string): boolean {
  return uri === IXSL || uri.startsWith('http://saxonica.com/ns/');
}

/** Where an expression stands: `static` ones are evaluated by the compiler, and `dynamic` ones by `xsl:evaluate`. */
export type Use = 'expression' | 'pattern' | 'static' | 'dynamic';

/** A function that is added to the stylesheet. `scope` has the namespaces for what it evaluates. */
export interface Added {
  readonly name: string;
  readonly definition: Definition;
  readonly scope?: Element;
}

/** Decides what each function call becomes, and gathers the functions that the stylesheet then needs. */
export class Calls {
  readonly added = new Map<string, Added>();
  /** The elements that call them, by the number that they pass. */
  readonly places: Element[] = [];
  private readonly numbers = new Map<Element, number>();
  /** The names of the keys that we index. A key's number is its place here. */
  readonly keys: readonly string[];
  private readonly declared: ReadonlySet<string>;

  constructor(
    modules: Modules,
    private readonly functions: readonly ExtensionFunction[],
  ) {
    this.declared = new Set(declared(modules, 'function').map(declaredName));
    this.keys = fixedKeys(modules);
  }

  numberOf(element: Element): number {
    if (!this.numbers.has(element)) this.numbers.set(element, this.places.push(element) - 1);
    return this.numbers.get(element)!;
  }

  /** Whether saxon-js may run a function as it is. */
  isNative(uri: string, local: string): boolean {
    if (uri === FUNCTIONS) return !Object.hasOwn(STANDARD, local) && !REFUSED.includes(local);
    return W3C.has(uri) || (this.declared.has(`Q{${uri}}${local}`) && !isScript(uri));
  }

  replace(call: Call, element: Element, use: Use): Replacement | undefined {
    const [uri, local] = expand(element, call.name, FUNCTIONS);
    if (uri === undefined) return undefined;
    if (uri === FUNCTIONS) {
      if (local === 'function-available' && call.literal) return this.availability(element, call.literal);
      if (local === 'key' && use === 'expression') return this.keyCall(call, element);
      if (local === 'system-property' && call.literal?.includes(':') !== false) return undefined;
      if (use === 'pattern' && !call.filtering && PATTERN_STARTS.includes(local)) return undefined;
      const old = use === 'expression' && Object.hasOwn(VERSION1, local) && isVersion1(element) && VERSION1[local]![0];
      if (old && old.params.length === call.arity) return { name: this.add(old, local), more: ['0'] };
    }
    if (this.isNative(uri, local)) return undefined;
    if (use === 'static') {
      if (uri === FUNCTIONS && HARMLESS.includes(local)) return undefined;
      if (uri === FUNCTIONS && local.endsWith('-available')) return 'false()';
      throw fault(element, isScript(uri) ? NO_SCRIPT : `${call.name}() cannot be used in a static expression`);
    }
    const [definition, focus] = this.definitionOf(uri, local, call);
    const scope = definition.evaluates ? element : undefined;
    if (use === 'dynamic' && !this.added.has(this.keyOf(definition, scope))) {
      throw fault(element, isScript(uri) ? NO_SCRIPT : `${call.name}() cannot be used in an evaluated expression`);
    }
    const more = [...(focus ? ['.'] : []), String(this.numberOf(element))];
    if (scope) this.addEvaluable();
    return { name: this.add(definition, local, scope), more };
  }

  add(definition: Definition, local: string, scope?: Element): string {
    const key = this.keyOf(definition, scope);
    if (!this.added.has(key)) this.added.set(key, { name: `Q{${OWN}}${local}.${this.added.size}`, definition, scope });
    return this.added.get(key)!.name;
  }

  descendants(written: string, element: Element): string | undefined {
    const [uri, local] = expand(element, written, inherited(element, 'xpath-default-namespace')?.trim());
    if (uri === undefined) return undefined;
    return `${this.add(DESCENDANTS, 'descendants')}(., ${quoted(uri)}, '${local}', 0)`;
  }

  /** Adds what an expression that is made at run time may call. */
  addEvaluable(): void {
    for (const [local, forms] of Object.entries(STANDARD)) for (const form of forms) this.add(form, local);
  }

  private keyOf(definition: Definition, scope?: Element): string {
    return JSON.stringify([definition, scope && this.numberOf(scope)]);
  }

  private keyCall({ literal = '', arity }: Call, element: Element): Replacement | undefined {
    const key = expandedName(element, literal);
    if (!this.keys.includes(key) || (arity !== 2 && arity !== 3)) return undefined;
    const name = this.add(lookUp(key, this.keys.indexOf(key), arity === 2), 'key');
    return { name, more: arity === 2 ? ['.', '0'] : ['0'] };
  }

  /** The function for a call, and whether it takes the context item too. */
  private definitionOf(uri: string, local: string, { name, arity }: Call): [Definition, boolean] {
    if (isScript(uri)) return [failing(NO_SCRIPT, arity), false];
    if (this.isOfSite(uri, local)) return [siteFunction(uri, local, arity), false];
    const forms = formsOf(uri, local);
    for (const form of forms) {
      if (form.params.length === arity && !form.evaluates) return [form, false];
      if (form.params.length === arity + 1 && (form.focus || form.evaluates)) return [form, true];
    }
    const cause = forms.length > 0 ? `does not take ${arity} arguments` : `(${uri}) is not available`;
    return [failing(`the function ${name}() ${cause}`, arity), false];
  }

  private isOfSite(uri: string, local: string): boolean {
    return this.functions.some(({ namespace, name }) => namespace === uri && name === local);
  }

  private availability(element: Element, written: string): string | undefined {
    const [uri, local] = expand(element, written, FUNCTIONS);
    if (uri === undefined || this.isNative(uri, local)) return undefined;
    return `${this.isOfSite(uri, local) || formsOf(uri, local).length > 0}()`;
  }
}

function formsOf(uri: string, local: string): readonly Definition[] {
  const library = uri === FUNCTIONS ? STANDARD : EXTENSIONS.get(uri);
  return library && Object.hasOwn(library, local) ? library[local]! : [];
}
