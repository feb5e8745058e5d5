import { PREDEFINED } from '../dtd/references.js';
import type { RawAttribute, Tokenizer } from './tokenizer.js';

// saxes makes a call for each character, which took half the time of parsing. Most markup has nothing for it to check
// or count, in either version of XML, and is read here in strides. All the rest, and so every error, is left to it.

const NAME = String.raw`[A-Za-z_][\w.:-]*`;
const BEYOND_ASCII = String.raw`\xa0-\u2027\u2029-\ud7ff\ue000-\ufffd`;
const TEXT = new RegExp(String.raw`[\t -%'-;=-\\^-~${BEYOND_ASCII}]*`, 'y');
const VALUE = `"[ !#-%'-;=-~${BEYOND_ASCII}]*"|'[ -%(-;=-~${BEYOND_ASCII}]*'`;
const START_TAG = new RegExp(`<${NAME}(?: +${NAME}=(?:${VALUE})){0,64} */?>`, 'y');
const REFERENCE = /&(?:amp|lt|gt|quot|apos);/y;

export const NO_ATTRIBUTES: readonly RawAttribute[] = [];

/** Reads on inside an element for as long as the markup is plain. It never ends the outermost element. */
export function readPlainMarkup(source: Tokenizer): void {
  const { chunk } = source;
  while (source.i < chunk.length) {
    const at = source.i;
    const code = chunk.charCodeAt(at);
    if (code === 0x3c) {
      if (!(chunk.startsWith('/', at + 1) ? readEndTag(source) : readStartTag(source))) return;
    } else if (code === 0x26) {
      if (!passes(REFERENCE, source)) return;
      source.text += PREDEFINED.get(chunk.slice(at + 1, source.i - 1)) ?? '';
    } else if (code === 0x0d && chunk.startsWith('\n', at + 1)) {
      source.i++;
    } else if (!readText(source)) {
      return;
    }
  }
}

/** Moves past a pattern that holds no line break, if it stands next. */
function passes(pattern: RegExp, source: Tokenizer): boolean {
  pattern.lastIndex = source.i;
  if (!pattern.test(source.chunk)) return false;
  source.column += pattern.lastIndex - source.i;
  source.i = pattern.lastIndex;
  return true;
}

function readText(source: Tokenizer): boolean {
  const { chunk, i: start } = source;
  while (passes(TEXT, source) && source.i < chunk.length && chunk.charCodeAt(source.i) === 0x0a) {
    source.i++;
    source.line++;
    source.column = 0;
  }
  source.text += chunk.slice(start, source.i);
  return source.i > start;
}

function readStartTag(source: Tokenizer): boolean {
  const { chunk, i: start, column } = source;
  if (!passes(START_TAG, source)) return false;
  source.flushText();
  source.startLine = source.line;
  source.startColumn = column + 1;
  const isEmpty = chunk.charCodeAt(source.i - 2) === 0x2f;
  const end = source.i - (isEmpty ? 2 : 1);
  let at = start + 2;
  while (at < end && chunk.charCodeAt(at) !== 0x20) at++;
  const name = chunk.slice(start + 1, at);
  source.startElement(name, at < end ? attributesIn(chunk, at, end) : NO_ATTRIBUTES);
  if (isEmpty) source.endElement();
  else source.tags.push({ name });
  return true;
}

function attributesIn(chunk: string, start: number, end: number): RawAttribute[] {
  const attributes: RawAttribute[] = [];
  for (let at = start; at < end; at++) {
    if (chunk.charCodeAt(at) === 0x20) continue;
    const equals = chunk.indexOf('=', at);
    const close = chunk.indexOf(chunk.charAt(equals + 1), equals + 2);
    attributes.push({ name: chunk.slice(at, equals), value: chunk.slice(equals + 2, close) });
    at = close;
  }
  return attributes;
}

function readEndTag(source: Tokenizer): boolean {
  const { chunk, i: start, tags } = source;
  const name = tags[tags.length - 1]?.name ?? '';
  const end = start + name.length + 3;
  if (tags.length < 2 || end > chunk.length) return false;
  if (chunk.charCodeAt(end - 1) !== 0x3e || !chunk.startsWith(name, start + 2)) return false;
  source.flushText();
  source.i = end;
  source.column += end - start;
  tags.pop();
  source.endElement();
  return true;
}
