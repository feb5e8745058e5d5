import type { Document } from '../xml/tree.js';
import type { Body, Entry } from './sources.js';

/** What a protocol finds at a URI. */
export type Content =
  | { readonly kind: 'bytes'; readonly body: Body; readonly type?: string; readonly modified?: number }
  | { readonly kind: 'tree'; readonly tree: Document }
  | { readonly kind: 'folder'; readonly entries: readonly Omit<Entry, 'uri'>[]; readonly modified?: number }
  /** The content of another URI. References in it still resolve against the URI that was asked for. */
  | { readonly kind: 'alias'; readonly uri: string };

/** What the reader of a URI is after. A pipeline skips its serializer for a tree, and runs nothing for presence. */
export type Want = 'presence' | 'tree' | 'bytes';
