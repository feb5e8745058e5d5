import { bufferOf, UTF_16, UTF_8, type Charset } from '../charset.js';
import type { Escape } from './escapes.js';

const CHUNK_SIZE = 0x10000;
/** Room past the end of a chunk for one character. */
const SLACK = 4;

/** Texts come in so many of V8's kinds of string that looking this method up for each character is slow. */
const { charCodeAt } = String.prototype;

/** The buffer of the last sink that ended, as a build writes thousands of pages one after another. */
let spare: Uint8Array | undefined;

/** Escapes and encodes text in one pass, and hands it on in chunks that the receiver may keep. */
export class ByteSink {
  private readonly buffer = spare ?? new Uint8Array(CHUNK_SIZE + SLACK);
  private length = 0;
  private mark: string;

  constructor(
    private readonly charset: Charset,
    private readonly receive: (chunk: Uint8Array) => void,
  ) {
    spare = undefined;
    this.mark = charset === UTF_16 ? '\uFEFF' : '';
  }

  /** Writes one ASCII character. */
  byte(code: number): void {
    if (this.length >= CHUNK_SIZE) this.flush();
    this.buffer[this.length++] = code;
  }

  /** Writes a few ASCII characters, which is quicker from bytes than from a string. */
  bytes(ascii: Uint8Array): void {
    const { buffer, length } = this;
    if (length + ascii.length >= CHUNK_SIZE) return ascii.forEach((code) => this.byte(code));
    for (let i = 0; i < ascii.length; i++) buffer[length + i] = ascii[i]!;
    this.length += ascii.length;
  }

  /** Writes text that needs no escape. The buffer holds UTF-8, whatever the charset. */
  literal(text: string): void {
    for (let i = 0; i < text.length; i++) {
      const code = charCodeAt.call(text, i);
      if (code >= 0x80) return this.wide(text.slice(i));
      this.byte(code);
    }
  }

  write(text: string, { plain, replace }: Escape): void {
    const { buffer } = this;
    let at = this.length;
    for (let i = 0, end = text.length; i < end; i++) {
      const code = charCodeAt.call(text, i);
      if (plain[code] === 0 || at >= CHUNK_SIZE) {
        this.length = at;
        const point = text.codePointAt(i) ?? code;
        const replacement = replace(point);
        if (point > 0xffff) i++;
        else if (replacement === undefined && (code < 0xd800 || code > 0xdfff)) plain[code] = 1;
        this.literal(replacement ?? String.fromCodePoint(point));
        at = this.length;
      } else if (code < 0x80) {
        buffer[at++] = code;
      } else {
        if (code < 0x800) {
          buffer[at++] = 0xc0 | (code >> 6);
        } else {
          buffer[at++] = 0xe0 | (code >> 12);
          buffer[at++] = 0x80 | ((code >> 6) & 0x3f);
        }
        buffer[at++] = 0x80 | (code & 0x3f);
      }
    }
    this.length = at;
  }

  end(): void {
    if (this.length > 0) this.flush();
    spare = this.buffer;
  }

  private wide(text: string): void {
    for (const character of text) {
      if (this.length >= CHUNK_SIZE) this.flush();
      this.length += bufferOf(this.buffer).write(character, this.length);
    }
  }

  private flush(): void {
    const { charset, buffer, length } = this;
    this.length = 0;
    if (charset === UTF_8 || !charset.encode) return this.receive(buffer.slice(0, length));
    this.receive(charset.encode(this.mark + bufferOf(buffer).toString('utf8', 0, length)));
    this.mark = '';
  }
}
