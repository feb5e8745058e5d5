import { TreeBuilder } from './builder.js';
import { decodeXml } from './encoding.js';
import type { ParseOptions } from './parse-options.js';
import { DocumentReader } from './read/document-reader.js';
import type { Document } from './tree.js';

export type { Entities, ExternalId, ParseOptions } from './parse-options.js';

/** Parses a document: bytes in the encoding that their BOM or declaration gives, or text already decoded. */
export function parseXml(input: Uint8Array | string, options: ParseOptions): Document {
  const out = new TreeBuilder(options.uri);
  const reader = new DocumentReader(out, options);
  reader.write(typeof input === 'string' ? input : decodeXml(input, options.uri));
  reader.end();
  return out.finish();
}
