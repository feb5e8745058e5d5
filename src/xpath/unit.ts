import type { Document } from '../xml/tree.js';

/** What running code needs besides its context. Generated code knows it as `run`. */
export interface Environment {
  /** A number for each document, which orders nodes of different ones. */
  rank(document: Document): number;
}

/** Where code is being generated: its unit, and the JavaScript locals that hold the context. */
export interface Scope {
  readonly unit: Unit;
  readonly node: string;
  readonly position: string;
  readonly size: string;
  /** The context node of the outermost expression. */
  readonly current: string;
  /** The code is directly in a generator, so it may yield a call instead of making it. */
  readonly yields?: boolean;
}

/** The scope of a function whose parameters are named `node`, `position` and `size`. */
export function outerScope(unit: Unit): Scope {
  return { unit, node: 'node', position: 'position', size: 'size', current: 'node' };
}

/**
 * One piece of generated JavaScript. Its source is made of fixed words, numbers and invented identifiers only: every
 * string, name and function reaches it as a constant, so that text from a site never becomes code.
 */
export class Unit {
  private readonly constants = new Map<unknown, string>();
  private readonly functions: string[] = [];
  private count = 0;
  private captured?: Set<string>;

  /** An identifier for any value. */
  constant(value: unknown): string {
    let identifier = this.constants.get(value);
    if (!identifier) this.constants.set(value, (identifier = `k${this.constants.size}`));
    return identifier;
  }

  /** A call of a function of this program. */
  call(target: (...args: never[]) => unknown, ...args: readonly (string | number)[]): string {
    return `${this.constant(target)}(${args.join(',')})`;
  }

  /** An identifier that nothing else has. */
  fresh(): string {
    return `x${this.count++}`;
  }

  /** Notes that code reads a local that may have been declared outside the function being hoisted. */
  use(local: string): string {
    this.captured?.add(local);
    return local;
  }

  /**
   * Turns statements into an expression, by putting them in a function of their own that takes the outer locals that
   * they use. Unlike a closure, it allocates nothing when it runs.
   */
  hoist(statements: () => string): string {
    const outer = this.captured;
    const captured = (this.captured = new Set<string>());
    const name = this.fresh();
    const first = this.count;
    const body = statements();
    this.captured = outer;
    const declaredOutside = (local: string): boolean => !local.startsWith('x') || Number(local.slice(1)) < first;
    const params = ['run', ...[...captured].filter(declaredOutside).map((local) => this.use(local))].join(',');
    this.functions.push(`function ${name}(${params}){${body}}`);
    return `${name}(${params})`;
  }

  /** The value of a function expression that was generated in this unit. */
  link<T>(source: string): T {
    // `var` spares every use the check that a `const` has been initialised.
    const constants = [...this.constants.values()].map((identifier, index) => `var ${identifier}=k[${index}];`);
    const body = `'use strict';${constants.join('')}\n${this.functions.join('\n')}\nreturn (${source})`;
    return new Function('k', body)([...this.constants.keys()]) as T;
  }
}
