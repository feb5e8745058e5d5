import type { ExternalId } from '../parse-options.js';

/** An internal entity is its replacement text. */
export type Entity = string | (ExternalId & { readonly unparsed?: boolean });

export interface AttributeDefinition {
  readonly type: 'text' | 'id' | 'tokens';
  /** The default as written, since the entities in it can differ between documents. */
  readonly literal?: string;
}

/** What one stretch of a DTD declares. Those of external files are shared between documents. */
export class Declarations {
  readonly general = new Map<string, Entity>();
  readonly parameters = new Map<string, Entity>();
  /** The absolute URI of each unparsed entity. */
  readonly unparsed = new Map<string, string>();
  /** By element and then by attribute. */
  readonly attributes = new Map<string, Map<string, AttributeDefinition>>();
  /** The parameter entities that it refers to. */
  readonly used = new Set<string>();
  /** Whether it names a file that was left unread. */
  unread = false;
  /** For an external file, a digest of `parameters`. */
  digest?: string;
}

/** A document's declarations, in the order read. The first declaration of a name holds. */
export class Dtd {
  readonly parts: Declarations[] = [];

  /** Whether some of it was left unread, and may have declared anything. */
  get unread(): boolean {
    return this.parts.some((part) => part.unread);
  }

  /** Whether it reaches outside the document, so that an undeclared entity is no error (XML 1.0, section 4.1). */
  get open(): boolean {
    return this.parts.some((part) => part.unread || part.digest !== undefined || part.used.size > 0);
  }

  entity(kind: 'general' | 'parameters', name: string): Entity | undefined {
    for (const part of this.parts) {
      const entity = part[kind].get(name);
      if (entity !== undefined) return entity;
    }
    return undefined;
  }

  attributes(element: string): ReadonlyMap<string, AttributeDefinition> | undefined {
    const lists = this.parts.map((part) => part.attributes.get(element)).filter((list) => list !== undefined);
    return lists.length > 1 ? firstOfEach(lists) : lists[0];
  }

  unparsedEntities(): ReadonlyMap<string, string> {
    return firstOfEach(this.parts.map((part) => part.unparsed));
  }
}

function firstOfEach<T>(maps: readonly ReadonlyMap<string, T>[]): Map<string, T> {
  const merged = new Map<string, T>();
  for (const map of maps) {
    for (const [name, value] of map) if (!merged.has(name)) merged.set(name, value);
  }
  return merged;
}
