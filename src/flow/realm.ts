import { compileFunction, createContext, Script } from 'node:vm';
import { problemOf, SiteError, type Location } from '../diagnostic/site-error.js';
import type { Globals } from './copy.js';
import { prelude } from './prelude.js';
import { RUNTIME, translate } from './translate.js';

/** What a realm's built-in objects ask of the run. */
export interface Runtime {
  guard(): void;
  now(): number;
  random(): number;
  /** The script has used the Java class or method with this name. */
  java(name: string): never;
}

const PRELUDE = new Script(`(${prelude})(globalThis, ${RUNTIME})`);
const GLOBAL = new Script('globalThis');
const compiled = new Map<string, { readonly source: string; readonly script: Script }>();

/** The globals in which a sitemap's scripts run. It keeps runs apart, and is no defence against a hostile script. */
export class Realm {
  /** The realm's own global object, with its built-in ones. */
  readonly globals: Globals;
  private readonly context = createContext();
  private readonly uris = new Set<string>();

  constructor(runtime: Runtime) {
    const values = (of: object | undefined): unknown[] => Object.values(of ?? {});
    this.globals = GLOBAL.runInContext(this.context) as Globals;
    this.define({ [RUNTIME]: { ...runtime, values } });
    PRELUDE.runInContext(this.context);
  }

  /** Adds globals that are not the script's own variables. */
  define(values: Globals): void {
    for (const [name, value] of Object.entries(values)) {
      Object.defineProperty(this.globals, name, { value, writable: true, configurable: true });
    }
  }

  /** Runs a script, unless it has been run. */
  load(uri: string, source: string): void {
    if (this.uris.has(uri)) return;
    this.uris.add(uri);
    if (compiled.get(uri)?.source !== source) {
      compiled.set(uri, { source, script: new Script(translate(source, uri), { filename: uri }) });
    }
    compiled.get(uri)?.script.runInContext(this.context, { displayErrors: false });
  }

  /** A function with a body that is written in another file, such as a form's. */
  compile(body: string, parameters: readonly string[], { uri, line = 1 }: Location): (...args: unknown[]) => unknown {
    this.uris.add(uri);
    const options = { filename: uri, lineOffset: line - 1, parsingContext: this.context };
    return compileFunction(translate(body, uri, line), parameters, options) as (...args: unknown[]) => unknown;
  }

  /** What a script threw, placed at the line of a script where it began. */
  explain(error: unknown): SiteError {
    const { stack, message } = Object(error) as { stack?: unknown; message?: unknown };
    const places = [...String(stack).matchAll(/(?:^|[ (])([a-z][\w+.-]+:\S+?):(\d+)(?::(\d+))?\)?$/gm)];
    const [, uri, line] = places.find(([, name = '']) => this.uris.has(name)) ?? [];
    const here = uri === undefined ? undefined : { uri, line: Number(line) };
    if (!(error instanceof SiteError)) {
      return new SiteError(typeof message === 'string' ? message : `the flow threw ${String(error)}`, {
        location: here,
      });
    }
    const problem = problemOf(error);
    if (!problem.location || !here) return SiteError.of({ ...problem, location: problem.location ?? here });
    return SiteError.of({ ...problem, trail: [...(problem.trail ?? []), { label: 'called at', location: here }] });
  }
}
