import type { ScriptLibraries } from '../flow/library.js';

/** The libraries that `cocoon.load()` finds built in. Each loads on first use. */
export const scriptLibraries: ScriptLibraries = new Map([
  ['resource://org/apache/cocoon/forms/flow/javascript/Form.js', () => import('../forms/script/library.js')],
]);
