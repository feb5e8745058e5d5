import { createRequire } from 'node:module';

export interface SaxesTag {
  readonly name: string;
}

/**
 * The members of saxes that `Tokenizer` builds on. Its events alone cannot say where a tag or reference began, or let
 * an entity hold markup, so some are private ones, and package.json pins the version.
 */
export declare class Saxes {
  constructor(options: { fragment: boolean; position: false });
  line: number;
  /** Of the character last read, from 1. */
  column: number;
  xmlDecl: { readonly standalone?: string };
  write(text: string): this;
  close(): this;

  /** The text being read, and the offset of its next character. */
  chunk: string;
  i: number;
  protected state: number;
  /** The character data, name and entity name gathered so far. */
  text: string;
  protected name: string;
  protected entity: string;
  protected entityReturnState: number | undefined;
  /** How many `]` came last in the text. */
  protected forbiddenState: number;
  tags: SaxesTag[];
  protected fail(message: string): this;
  protected sOpenWaka(): void;
  protected sEntity(): void;
  protected handleTextInRoot(): void;
  protected parseEntity(name: string): string;
  protected pushAttribPlain(name: string, value: string): void;
  protected processAttribsPlain(): void;
  protected closeTag(): void;
}

/** Values of `state`. Those between are for the closing marks of a comment or CDATA section. */
export const IN_TEXT = 13;
export const IN_REFERENCE = 14;
export const IN_COMMENT = 17;
export const IN_CDATA = 20;
export const IN_CDATA_END = 22;
export const IN_ATTRIBUTE_VALUE = 40;

// Importing a CommonJS module has Node.js scan all its source first, which takes longer than running it.
export const { SaxesParser } = createRequire(import.meta.url)('saxes') as { SaxesParser: typeof Saxes };
