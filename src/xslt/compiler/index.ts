import { expandedName } from '../../xpath/index.js';
import type { Engine } from '../engine.js';
import { readProgram } from './read/declarations.js';
import { loadModules } from './read/modules.js';
import { Transformation } from './runtime/transformation.js';

/**
 * Compiles XSLT 1.0 to JavaScript. The whole stylesheet is read and checked here; a template's code is generated when
 * it is first called. It throws `BeyondVersion1` for a stylesheet that needs a later version.
 */
export const compileStylesheet: Engine = async (uri, sources, options) => {
  const program = readProgram(await loadModules(uri, sources), options, (problem) => sources.warn(problem));
  return {
    params: [...program.globals.values()].filter(({ isParam }) => isParam).map(({ name }) => expandedName(name)),
    output: program.output,
    transform: (run) => new Transformation(program, run).result(),
  };
};
