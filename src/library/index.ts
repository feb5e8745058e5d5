/** `cocoon/pipeline`: pipelines put together in code. Each name is a promise for all later releases. */
export { atEnd, atPair, atStart, inSubtree } from '../xml/navigators.js';
export type { Criteria, Navigator } from '../xml/navigators.js';
export type { EventHandler, EventReader, XmlEvent } from '../xml/pull.js';
export { asEvents, asTree, parse, writeXml } from './adapters.js';
export { assemble } from './assemble.js';
export type { Step } from './assemble.js';
export { fromBytes, fromFile, toBytes, toFile, toStream } from './bytes.js';
export { clean } from './clean.js';
export { generate, read, serialize, transform } from './components.js';
export { Events } from './events.js';
export { scaleImage } from './image.js';
export { include } from './include.js';
export { pipeline } from './pipeline.js';
export type { Pipeline } from './pipeline.js';
export type { RunHooks } from './run.js';
export { defineStage, pullStage, pushStage } from './stage.js';
export type { Bytes, Stage, StageContext } from './stage.js';
export type { RunOptions } from './surroundings.js';
