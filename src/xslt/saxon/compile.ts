/** Runs the XSLT compiler that saxon-js carries, which is itself a compiled stylesheet. */
import type { SyncSources } from '../../source/sources.js';
import type { ExtensionFunction } from '../engine.js';
import { speedUpXPathCompiler } from './compile-xpath.js';
import { toSaxon } from './convert.js';
import { compileFailure } from './errors.js';
import { registerFunctions } from './extensions.js';
import { saxon, XdmMap, XS } from './library.js';
import { Machine } from './machine.js';
import type { Modules } from './modules.js';
import type { SaxonNode } from './node.js';
import { repair } from './repair.js';
import { Session } from './session.js';
import type { Sef } from './types.js';

export interface Compiled {
  readonly stylesheet: Sef;
  /** False if a static expression read a source, so that the modules alone do not decide the result. */
  readonly reusable: boolean;
}

/** It is never reset: its global variables are tables that take long to make. */
let compiler: Machine | undefined;

speedUpXPathCompiler();

export function compile(modules: Modules, sources: SyncSources, functions: readonly ExtensionFunction[]): Compiled {
  const session = new Session(sources, functions, {
    compiling: true,
    convert: (document) => toSaxon(document),
    locate: () => ({ uri: modules.uri }),
  });
  registerFunctions(functions);
  for (const [alias, tree] of modules.trees) session.admit(alias, tree);
  const result = session.run(() => {
    try {
      compiler ??= new Machine(saxon.getPlatform().resource('compiler') as Sef);
      const params = new XdmMap();
      params.inSituPut(XS.QName.fromParts('', '', 'staticParameters'), [new XdmMap()]);
      return compiler.apply(modules.main, 'Q{}compile-complete', params, new Map([['Q{}options', [new XdmMap()]]]));
    } catch (error) {
      throw compileFailure(error, modules);
    }
  });
  const stylesheet = saxon.XPath.sefToJSON(result.documentElement as SaxonNode, false);
  repair(stylesheet);
  return { stylesheet, reusable: !session.hasRead };
}
