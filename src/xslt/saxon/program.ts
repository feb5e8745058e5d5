import type { Document, Element } from '../../xml/tree.js';
import type { Collation } from './api.js';
import type { Calls } from './calls.js';
import type { Declarations } from './declarations.js';
import type { View } from './dom.js';
import type { KeyIndex } from './key-indexes.js';
import type { Modules } from './modules.js';

/** All that the runs of one stylesheet share. */
export interface Program {
  readonly modules: Modules;
  /** The element behind each line that was compiled. */
  readonly lines: readonly Element[];
  readonly calls: Calls;
  readonly declarations: Declarations;
  readonly collations: Readonly<Record<string, Collation>>;
  readonly compiled: object;
  /** The documents that runs have read, by tree and URI. One that was read only once has no value yet. */
  readonly shared: WeakMap<Document, Map<string, Shared | undefined>>;
}

/** A document that many runs read. */
export interface Shared {
  readonly view: View;
  /** By the number of their key. */
  readonly indexes: Map<number, KeyIndex>;
}
