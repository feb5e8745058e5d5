import { Stopwatch } from '../../diagnostic/stopwatch.js';
import type { Engine } from '../engine.js';
import { slowCompile } from '../slow-compile.js';
import { Calls } from './calls.js';
import { collationsOf } from './collations.js';
import { compile, Rejected } from './compile.js';
import { Declarations } from './declarations.js';
import { compileError } from './errors.js';
import { readModules } from './modules.js';
import type { Program } from './program.js';
import { rewrite } from './rewrite.js';

/** The engine for XSLT 2.0 and 3.0. It rewrites the stylesheet, compiles that with `xslt3`, and runs it on saxon-js. */
export const compileWithSaxon: Engine = async (uri, sources, options) => {
  const modules = await readModules(uri, sources);
  const calls = new Calls(modules, options.functions);
  const declarations = new Declarations(modules);
  const { written, lines } = rewrite(modules, calls);
  const parts = { modules, calls, declarations, lines };
  const compiled = await Stopwatch.excusing(() => compile(written, options, useTheWait)).catch((error: unknown) => {
    if (error instanceof Rejected) throw compileError(error.message, parts);
    // It is no fault of the stylesheet, so the next build tries again.
    sources.volatile();
    throw error;
  });
  const { transform } = await Stopwatch.excusing(() => import('./transform.js'));
  const program: Program = { ...parts, compiled, collations: collationsOf(modules), shared: new WeakMap() };
  const { params } = declarations;
  return { params, output: declarations.output(), transform: (run) => transform(program, params, run) };
};

/** Loading saxon-js takes half a second. If it fails, it fails again where it is needed. */
function useTheWait(): void {
  slowCompile.emit('start');
  import('./transform.js').catch(() => {});
}
