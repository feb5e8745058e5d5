import { createRequire } from 'node:module';
import type { Mime } from 'mime';
import standard from 'mime/lite';

export interface MimeEntry {
  readonly extension: string;
  readonly type: string;
}

let complete: Mime | undefined;

/** The table with vendor and experimental types, which is three times the size and which most sites never need. */
function completeTable(): Mime {
  return (complete ??= (createRequire(import.meta.url)('mime') as { default: Mime }).default);
}

/** Each page asks for that of its type a dozen times. */
const essences = new Map<string, string>();

/** A media type in lower case, without its parameters. */
export function essence(type: string): string {
  let name = essences.get(type);
  if (name === undefined) {
    if (essences.size > 1000) essences.clear();
    essences.set(type, (name = type.replace(/;.*/s, '').trim().toLowerCase()));
  }
  return name;
}

/** Whether a media type is HTML, in either of its syntaxes. */
export function isHtml(type: string | undefined): boolean {
  const name = essence(type ?? '');
  return name === 'text/html' || name === 'application/xhtml+xml';
}

/** Maps extensions to media types and back. A site's entries win over the built-in ones, and later over earlier. */
export class MimeTable {
  readonly entries: readonly MimeEntry[];
  readonly #types = new Map<string, string>();

  constructor(entries: readonly MimeEntry[] = []) {
    this.entries = entries;
    for (const { extension, type } of entries) this.#types.set(extension.replace(/^\./, '').toLowerCase(), type);
  }

  /** This table with more entries. */
  with(entries: readonly MimeEntry[]): MimeTable {
    return entries.length === 0 ? this : new MimeTable([...this.entries, ...entries]);
  }

  /** The type of a file name or path, by its extension. */
  typeOf(name: string): string | undefined {
    const extension = /\.([^./\\]+)$/.exec(name)?.[1]?.toLowerCase();
    if (extension === undefined) return undefined;
    return this.#types.get(extension) ?? standard.getType(extension) ?? completeTable().getType(extension) ?? undefined;
  }

  /** The usual extension of a type, without the dot. A site's extra extension for a known type does not displace it. */
  extensionOf(type: string): string | undefined {
    const name = essence(type);
    const usual = standard.getExtension(name) ?? completeTable().getExtension(name) ?? undefined;
    if (usual !== undefined && essence(this.#types.get(usual) ?? name) === name) return usual;
    return [...this.#types].find(([, own]) => essence(own) === name)?.[0] ?? usual;
  }
}

/** The table of a site that adds no entries. */
export const STOCK_MIME = new MimeTable();
