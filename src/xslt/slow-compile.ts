import { EventEmitter } from 'node:events';

/** Tells that another process has begun to compile a stylesheet for this thread, which has a second or more to spare. */
export const slowCompile = new EventEmitter<{ start: [] }>().setMaxListeners(0);
