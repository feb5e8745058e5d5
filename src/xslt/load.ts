import { BeyondVersion1 } from './compiler/beyond.js';
import { compileStylesheet } from './compiler/index.js';
import type { Engine, ExtensionFunction, Stylesheet } from './engine.js';
import { timed, watched } from './timed.js';

/** Compiles a stylesheet once for all the pages that use it. saxon-js is loaded only for one that needs it. */
export const loadStylesheet: Engine = (uri, sources, options) =>
  sources.derive(`stylesheet ${options.processor ?? ''} ${uri} ${namesOf(options.functions)}`, async (reading) => {
    try {
      const compile = async (): Promise<Stylesheet> => compileStylesheet(uri, reading, options);
      return options.functions.length === 0 ? timed(await compile(), uri) : await watched(compile, uri);
    } catch (error) {
      if (!(error instanceof BeyondVersion1)) throw error;
    }
    if (options.processor === 'stock') return loadStylesheet(uri, reading, { ...options, processor: undefined });
    const { compileWithSaxon } = await import('./saxon/index.js');
    return watched(async () => compileWithSaxon(uri, reading, options), uri);
  });

/** Compiling depends on which functions there are. What they do is given to each run. */
function namesOf(functions: readonly ExtensionFunction[]): string {
  return functions.map(({ namespace, name }) => `{${namespace}}${name}`).join(' ');
}
