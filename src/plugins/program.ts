import { randomUUID } from 'node:crypto';
import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { resolve } from 'import-meta-resolve';
import { located, SiteError, type Location } from '../diagnostic/site-error.js';
import { withinLimits } from '../diagnostic/watched.js';
import type { Door } from '../source/door.js';
import { NotAtHand } from '../source/sources.js';
import { pathOf, schemeOf } from '../source/uri.js';
import { compileModule, lineAt, type Compiled, type Mention } from './compile.js';
import { fileOf, findFile, findInPackage, sourceOf, type Address } from './locate.js';
import { placeInStack } from './stack.js';
import { checkTurn, ENDLESS, watchForStrays } from './strays.js';

interface Module {
  /** The `file:` URI that stacks and messages name. */
  readonly file: string;
  readonly compiled: Compiled;
  /** What each specifier gives. One that failed throws only when it is used, as it may stand in a comment. */
  readonly links: Map<string, () => unknown>;
  state?: { exports: unknown };
}

/** A plugin's file with the files that it imports, all read through the resolver, and run once. */
export class Program {
  private readonly modules = new Map<string, Module>();
  readonly id = randomUUID();
  readonly files = new Set<string>();
  exports: Readonly<Record<string, unknown>> = {};

  static async load(entry: Address, door: Door): Promise<Program> {
    const program = new Program();
    try {
      const module = await program.link(entry, door);
      program.exports = namespaceOf(withinLimits(ENDLESS, () => program.exportsOf(module)));
    } catch (error) {
      throw program.blame(error);
    }
    return program;
  }

  /** The line where a function of this program is written; for any other value, the program's first file. */
  locationOf(value: unknown): Location {
    const modules = [...this.modules.values()];
    for (const { file, compiled } of typeof value === 'function' ? modules : []) {
      const index = compiled.code.indexOf(String(value));
      if (index >= 0) return { uri: file, line: lineAt(compiled.code, index) };
    }
    return { uri: modules[0]?.file ?? '' };
  }

  /** A failure placed at the innermost of this program's lines that led to it, or else at the function that was called. */
  blame(error: unknown, called?: unknown): Error {
    if (error instanceof NotAtHand) return error;
    return located(error, placeInStack(error, this.files) ?? this.locationOf(called));
  }

  private async link(address: Address, door: Door): Promise<Module> {
    const file = await fileOf(address.uri, door);
    const source = await sourceOf(address, door);
    const known = this.modules.get(file);
    if (known) return known;
    const compiled = compileModule(file.endsWith('.json') ? `module.exports=${source}` : source, file);
    const module: Module = { file, compiled, links: new Map() };
    this.modules.set(file, module);
    this.files.add(file);
    watchForStrays(file);
    for (const mention of compiled.mentions) {
      const link = await this.linkFor(mention, address, file, door).catch((error: unknown) => () => {
        throw located(error, { uri: file, line: mention.line });
      });
      if (link) module.links.set(mention.specifier, link);
    }
    // Its importers cannot wait for it, so it runs before them.
    if (compiled.waits) {
      await (this.run(module) as Promise<void>).catch((error: unknown) => {
        throw this.blame(error);
      });
    }
    return module;
  }

  /** Gives nothing for a package that Node.js can load when it is asked for. */
  private async linkFor(
    { specifier, by }: Mention,
    from: Address,
    file: string,
    door: Door,
  ): Promise<(() => unknown) | undefined> {
    const local = async (address: Address): Promise<() => unknown> => {
      const module = await this.link(address, door);
      return () => this.exportsOf(module);
    };
    const loaded = async (uri: string): Promise<() => unknown> => {
      const namespace = { ...((await import(uri)) as object), __esModule: true };
      return () => namespace;
    };
    if (specifier === 'cocoon') return loaded(new URL('../index.js', import.meta.url).href);
    if (isBuiltin(specifier)) return by === 'import' ? loaded(specifier) : undefined;
    if (/^[./]/.test(specifier) || schemeOf(specifier)) {
      const address = await findFile(specifier, from, door);
      if (!address) throw new SiteError(`no file "${specifier}" to import`);
      return local(address);
    }
    const address = findInPackage(specifier, file, door);
    if (!address) throw new SiteError(`the package "${specifier}" is not installed`, { hint: 'install it with npm' });
    if (address.usesCocoon) return local(address);
    return by === 'import' ? loaded(address.uri) : undefined;
  }

  private exportsOf(module: Module): unknown {
    if (!module.state) this.run(module);
    return module.state?.exports;
  }

  private run(module: Module): unknown {
    const { file, links } = module;
    const filename = pathOf(file);
    const native = createRequire(filename);
    const linked = (specifier: string): (() => unknown) | undefined => {
      if (links.has(specifier) || !/^[./]/.test(specifier)) return links.get(specifier);
      throw new SiteError(`"${specifier}" must be imported by a literal path, so that changes to it are seen`);
    };
    const require = (specifier: string): unknown => (linked(specifier) ?? (() => native(specifier)))();
    module.state = { exports: {} };
    return module.compiled.run({
      module: module.state,
      exports: module.state.exports,
      require: Object.assign(require, { resolve: native.resolve }),
      __filename: filename,
      __dirname: dirname(filename),
      __import: (specifier) => namespaceOf(require(specifier)),
      __importLater: async (specifier) => {
        const link = linked(specifier);
        return link ? namespaceOf(link()) : import(resolve(specifier, file));
      },
      __turn: checkTurn,
      __meta: { url: file, filename, dirname: dirname(filename), resolve: (name: string) => resolve(name, file) },
    });
  }
}

/** What importing a module gives: the exports of CommonJS are also its default. */
function namespaceOf(exports: unknown): Readonly<Record<string, unknown>> {
  const named = Object(exports) as Record<string, unknown>;
  return named.__esModule
    ? named
    : Object.defineProperty({ ...named, default: exports }, '__esModule', { value: true });
}
