import type { Engine } from '../engine.js';
import { cached } from './cache.js';
import { compile, type Compiled } from './compile.js';
import { Modules } from './modules.js';
import { SaxonStylesheet } from './stylesheet.js';

/** Part of each cache key. Raise the revision whenever the same modules would compile to something else. */
const FORMAT = 'saxon-js 2.7.0, revision 3';

/** Compiles XSLT 2.0 and 3.0 with saxon-js. */
export const compileWithSaxon: Engine = async (uri, sources, { functions, cacheFolder }) => {
  const modules = await Modules.read(uri, sources);
  const make = (): Promise<Compiled> => sources.sync((reading) => compile(modules, reading, functions));
  if (cacheFolder === undefined) return new SaxonStylesheet((await make()).stylesheet, modules);
  const digest = modules.digest([FORMAT, functions.map(({ namespace, name }) => [namespace, name])]);
  return new SaxonStylesheet(await cached(cacheFolder, digest, make), modules);
};
