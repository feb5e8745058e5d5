import type { Document, Element } from '../../xml/tree.js';
import type { Collation } from './api.js';
import type { Calls } from './calls.js';
import type { Declarations } from './declarations.js';
import type { View } from './dom.js';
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
  /** The views of the documents that earlier runs have read, by tree and URI. */
  views: WeakMap<Document, Map<string, View>>;
}
