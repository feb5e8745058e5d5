import type { Engine } from '../engine.js';
import { BeyondVersion1 } from './beyond.js';

/** Compiles XSLT 1.0 to JavaScript. It throws `BeyondVersion1` for a stylesheet that it cannot run. */
export const compileStylesheet: Engine = (uri) =>
  Promise.reject(new BeyondVersion1('the XSLT 1.0 compiler takes no stylesheet yet', { location: { uri } }));
