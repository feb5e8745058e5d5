/** What `src/site` loads for a site that has blocks. */
export { blockContent, blockSetting } from './content.js';
export { withLoans } from './lend.js';
export { inFiles } from './locations.js';
export { checkOverrides } from './overrides.js';
export { verify } from './verify.js';
export { wire } from './wiring.js';
