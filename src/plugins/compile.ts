/*
 * Node.js never forgets an ES module and reads its imports unseen, so a plugin's files are turned into functions
 * instead. Sucrase keeps every statement on its line, so a stack needs no source map.
 */
import { compileFunction } from 'node:vm';
import { transform } from 'sucrase';
import { SiteError } from '../diagnostic/site-error.js';
import { withLoopChecks } from './loops.js';

/** What a module's code can name besides the globals. */
export interface Surroundings {
  readonly module: { exports: unknown };
  readonly exports: unknown;
  readonly require: (specifier: string) => unknown;
  readonly __filename: string;
  readonly __dirname: string;
  /** What `import … from`, `import()` and `import.meta` become. */
  readonly __import: (specifier: string) => unknown;
  readonly __importLater: (specifier: string) => Promise<unknown>;
  readonly __meta: object;
  /** Called at each turn of a loop. */
  readonly __turn: () => void;
}

/** A module that another names with a literal. */
export interface Mention {
  readonly specifier: string;
  readonly by: 'import' | 'import()' | 'require';
  readonly line: number;
}

export interface Compiled {
  readonly code: string;
  readonly mentions: readonly Mention[];
  /** Whether it has an `await` at its top level. */
  readonly waits: boolean;
  run(surroundings: Surroundings): unknown;
}

const NAMES = '{module,exports,require,__filename,__dirname,__import,__importLater,__meta,__turn}';
const REQUIRE = /(?<![\w$.])require\(\s*(['"])([^'"\n]+)\1\s*\)/g;
const MENTION = /(?<![\w$.])(require|__import|__importLater)\(\s*(['"`])([^'"`\n]+)\2\s*[,)]/g;
const DYNAMIC_IMPORT = /(?<=Promise\.resolve\(\)\.then\(\(\) => )_interopRequireWildcard\(require\(/g;
const MENTIONED_BY = { require: 'require', __import: 'import', __importLater: 'import()' } as const;

/** Compiles JavaScript or TypeScript, as an ES module or CommonJS. Stacks will name it `uri`. */
export function compileModule(source: string, uri: string): Compiled {
  const required = new Set([...source.matchAll(REQUIRE)].map((match) => match[2]));
  const standard = withMeta(
    transpile(source.replace(/^#!/, '//'), uri)
      .replace(DYNAMIC_IMPORT, '(__importLater(')
      .replace(REQUIRE, (call, _, specifier: string) =>
        required.has(specifier) ? call : call.replace('require', '__import'),
      ),
    uri,
  );
  const code = withTurns(standard, uri);
  const mentions = [...code.matchAll(MENTION)].map(({ 1: call, 3: specifier = '', index }) => ({
    specifier,
    by: MENTIONED_BY[call as keyof typeof MENTIONED_BY],
    line: lineAt(code, index),
  }));
  const plain = functionOf(code, uri, '');
  const run = plain instanceof Error ? functionOf(code, uri, 'async') : plain;
  if (!(run instanceof Error)) return { code, mentions, waits: run !== plain, run };
  const line = Number(/^.*:(\d+)\n/.exec(run.stack ?? '')?.[1]) || undefined;
  throw new SiteError(`syntax error: ${run.message}`, { location: { uri, line } });
}

export function lineAt(code: string, index: number): number {
  return code.slice(0, index).split('\n').length;
}

function transpile(source: string, uri: string): string {
  try {
    const transforms = /\.[cm]?ts$/.test(uri) ? (['typescript', 'imports'] as const) : (['imports'] as const);
    return transform(source, { transforms: [...transforms], disableESTransforms: true }).code;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number; column: number } };
    throw new SiteError(`syntax error: ${message.replace(/ \(\d+:\d+\)$/, '')}`, {
      location: { uri, line: loc?.line, column: loc?.column },
    });
  }
}

/** The inner function lets a module declare a `require` or `__dirname` of its own. */
function functionOf(code: string, filename: string, mode: 'async' | ''): Compiled['run'] | Error {
  try {
    const body = `const ${NAMES}=arguments[0];return(${mode} function(){${code}\n}).call(exports)`;
    return compileFunction(body, [], { filename }) as Compiled['run'];
  } catch (error) {
    return error as Error;
  }
}

/** Adds the checks to loops, unless tokens alone mislead, as with a method named `while`. */
function withTurns(code: string, uri: string): string {
  try {
    const checked = withLoopChecks(code, '__turn()');
    return checked !== code && functionOf(checked, uri, 'async') instanceof Error ? code : checked;
  } catch {
    return code;
  }
}

/** Renames each `import.meta` that does not compile as it stands, which spares those in strings. */
function withMeta(code: string, uri: string): string {
  const pattern = /\bimport\.meta\b/g;
  const keeping = (kept: number): string => code.replace(pattern, (text, at) => (at === kept ? text : '__meta'));
  return code.replace(pattern, (text, at: number) =>
    functionOf(keeping(at), uri, 'async') instanceof Error ? '__meta' : text,
  );
}
