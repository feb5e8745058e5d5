import type { DomNode } from './api.js';
import { View } from './dom.js';

/** The elements of a document by the values of one key. It is `null` where they are not all elements and texts. */
export type KeyIndex = Map<string, View[]> | null;

/** A sequence as it comes from saxon-js. */
export type Texts = string | readonly string[] | null | undefined;

/** Fills and searches, for one run, the indexes that runs share. `keys.ts` has the XPath that calls it. */
export class KeyIndexes {
  /** What the twins have handed over, by the key's number. It counts only once the twin has ended. */
  private readonly drafts = new Map<number, KeyIndex>();

  /** `indexesOf` gives a document's indexes by the key's number, if the stylesheet has read it. */
  constructor(private readonly indexesOf: (document: DomNode) => Map<number, KeyIndex> | undefined) {}

  /** If it is `empty`, the twin runs next. */
  state(key: number, document: DomNode): 'none' | 'empty' | 'full' {
    const indexes = this.indexesOf(document);
    if (!indexes || indexes.has(key)) return indexes?.get(key) ? 'full' : 'none';
    // A twin that has failed may not hand over everything when it runs again.
    if (this.drafts.has(key)) return 'none';
    this.drafts.set(key, new Map());
    return 'empty';
  }

  enter(key: number, node: DomNode | undefined, values: Texts): void {
    const draft = this.drafts.get(key);
    if (!draft || !(node instanceof View)) return void this.drafts.set(key, null);
    for (const value of listOf(values)) {
      const found = draft.get(value);
      if (found) found.push(node);
      else draft.set(value, [node]);
    }
  }

  /** Keeps what the twin has handed over, and tells whether it can be searched. */
  close(key: number, document: DomNode): boolean {
    const index = this.drafts.get(key) ?? null;
    this.drafts.delete(key);
    this.indexesOf(document)!.set(key, index);
    return index !== null;
  }

  find(key: number, document: DomNode, values: Texts): View[] {
    const index = this.indexesOf(document)!.get(key)!;
    const found = new Set(listOf(values).flatMap((value) => index.get(value) ?? []));
    return [...found].sort((a, b) => a.node.order - b.node.order);
  }
}

function listOf(values: Texts): readonly string[] {
  return typeof values === 'string' ? [values] : (values ?? []);
}
