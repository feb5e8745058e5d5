import { BeyondVersion1 } from './compiler/beyond.js';
import { compileStylesheet } from './compiler/index.js';
import type { Engine } from './engine.js';

/** Compiles a stylesheet once for all the pages that use it. saxon-js is loaded only for one that needs it. */
export const loadStylesheet: Engine = (uri, sources, options) =>
  sources.derive(`stylesheet ${options.processor ?? ''} ${uri}`, async (reading) => {
    try {
      return await compileStylesheet(uri, reading, options);
    } catch (error) {
      if (!(error instanceof BeyondVersion1)) throw error;
    }
    const { compileWithSaxon } = await import('./saxon/index.js');
    return compileWithSaxon(uri, reading, options);
  });
