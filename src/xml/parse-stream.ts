import { INVALID, type Charset, type Decoder } from './charset.js';
import { DECLARATION_SIZE, detectXml, invalidBytes } from './encoding.js';
import type { ParseOptions } from './parse-options.js';
import { DocumentReader, type ParseHandler } from './read/document-reader.js';

export type { ParseHandler };

/**
 * Parses a document as its bytes arrive, and sends its events to a handler during `write` and `end`. It keeps only the
 * DTD, the open elements and the tag or comment at hand; one run of text may come as several events.
 */
export class XmlStreamParser {
  private readonly reader: DocumentReader;
  private start: Uint8Array = new Uint8Array();
  private decoding: { readonly charset: Charset; readonly decode: Decoder } | undefined;

  constructor(
    handler: ParseHandler,
    private readonly options: ParseOptions,
  ) {
    this.reader = new DocumentReader(handler, options);
  }

  write(chunk: Uint8Array): void {
    this.read(chunk, false);
  }

  end(): void {
    this.read(new Uint8Array(), true);
    this.reader.end();
  }

  private read(chunk: Uint8Array, last: boolean): void {
    let bytes = chunk;
    if (!this.decoding) {
      this.start = Buffer.concat([this.start, chunk]);
      if (this.start.length < DECLARATION_SIZE && !last) return;
      const { charset, skip } = detectXml(this.start, this.options.uri);
      this.decoding = { charset, decode: charset.decoder() };
      bytes = this.start.subarray(skip);
    }
    const text = this.decoding.decode(bytes, last);
    const invalid = text.indexOf(INVALID);
    this.reader.write(invalid < 0 ? text : text.slice(0, invalid));
    if (invalid >= 0) throw invalidBytes(this.decoding.charset, this.reader.position());
  }
}
