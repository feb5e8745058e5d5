import { SaxesParser } from 'saxes';
import type { Limits } from '../diagnostic/limits.js';
import { SiteError, type Problem } from '../diagnostic/site-error.js';
import { TreeBuilder } from './builder.js';
import { nameOf } from './name.js';
import type { Document } from './tree.js';

/** An external DTD or entity, as a document names it. */
export interface ExternalId {
  readonly systemId: string;
  readonly publicId?: string;
  /** The URI of the file that declares it. */
  readonly base: string;
}

/** The parser's only way to other sources. What these throw passes through the parser. */
export interface Entities {
  /** The absolute URI of a DTD or entity, after any catalog. */
  locate(id: ExternalId): string;
  /** The bytes at `uri`: `missing` if there are none, and `remote` if it is on a host that may not be asked. */
  read(uri: string): Uint8Array | 'missing' | 'remote';
  /** What `make` gives, kept under `key` while all that it reads is unchanged. Many documents share one DTD. */
  remember<T>(key: string, make: () => T): T;
}

export interface ParseOptions {
  /** The document's absolute URI. */
  readonly uri: string;
  /** Without it, every external DTD and entity counts as remote. */
  readonly entities?: Entities;
  readonly limits?: Limits;
  readonly warn?: (problem: Problem) => void;
}

/** Parses a document: bytes in the encoding that their BOM or declaration gives, or text already decoded. */
export function parseXml(input: Uint8Array | string, { uri }: ParseOptions): Document {
  const out = new TreeBuilder(uri);
  const parser = new SaxesParser({ xmlns: true });
  let depth = 0;
  parser.on('error', (error) => {
    throw new SiteError(error.message.replace(/^\d+:\d+: /, ''), { location: { uri, line: parser.line } });
  });
  parser.on('opentag', (tag) => {
    depth++;
    const declared = new Map(Object.entries(tag.ns).filter(([, namespace]) => namespace !== ''));
    out.startElement(nameOf(tag.name, tag.uri), declared, parser.line, parser.column);
    for (const { name, prefix, uri: namespace, value } of Object.values(tag.attributes)) {
      if (name !== 'xmlns' && prefix !== 'xmlns') out.attribute(nameOf(name, namespace), value);
    }
  });
  parser.on('closetag', () => {
    depth--;
    out.endElement();
  });
  parser.on('text', (text) => depth > 0 && out.text(text));
  parser.on('cdata', (text) => out.text(text));
  parser.on('comment', (text) => out.comment(text));
  parser.on('processinginstruction', ({ target, body }) => out.instruction(target, body));
  parser.write(typeof input === 'string' ? input : new TextDecoder().decode(input)).close();
  return out.finish();
}
