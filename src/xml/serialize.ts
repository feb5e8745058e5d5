import { checkMemory } from '../diagnostic/runaway.js';
import { UTF_8 } from './charset.js';
import { emit } from './events.js';
import { textOf, type Document } from './tree.js';
import { ByteSink } from './write/byte-sink.js';
import { escapesFor } from './write/escapes.js';
import { htmlTag } from './write/html-vocabulary.js';
import { HtmlWriter } from './write/html-writer.js';
import { emitIndented } from './write/indent.js';
import { settingsOf, type Output, type Settings } from './write/settings.js';
import { XmlWriter } from './write/xml-writer.js';

export type { Output };

/** Writes a document as `output` says: by default as XML in UTF-8. */
export function serialize(document: Document, output: Output): Uint8Array {
  return write(document, settingsOf(output));
}

/** The text that `serialize` encodes. */
export function serializeToString(document: Document, output: Output): string {
  const settings = settingsOf(output);
  const bytes = write(document, { ...settings, charset: { ...settings.charset, encode: UTF_8.encode } });
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
}

function write(document: Document, settings: Settings): Uint8Array {
  const chunks: Uint8Array[] = [];
  const receive = (chunk: Uint8Array): void => {
    // Many nodes can share one long text, so a small tree can be a huge file. Joining the chunks copies them.
    if (chunks.push(chunk) % 256 === 0) checkMemory(chunks.length * chunk.length);
  };
  if (settings.method === 'html') new HtmlWriter(settings, receive).write(document);
  else if (settings.method === 'text') writeText(document, settings, new ByteSink(settings.charset, receive));
  else writeXml(document, settings, new XmlWriter(settings, receive));
  return chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
}

function writeText(document: Document, settings: Settings, sink: ByteSink): void {
  sink.write(textOf(document), escapesFor(settings).raw);
  sink.end();
}

function writeXml(document: Document, { indent, method }: Settings, writer: XmlWriter): void {
  const indents = indent && !document.children.some((child) => child.kind === 'text');
  writer.doctype(document.info.doctype);
  for (const child of document.children) {
    if (indents && child.kind === 'element') {
      emitIndented(child, writer, method === 'xhtml' || htmlTag(child.name).name === 'html');
    } else {
      emit(child, writer);
    }
    if (indents) writer.text('\n');
  }
  writer.end();
}
