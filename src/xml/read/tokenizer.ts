import { SiteError, type Location } from '../../diagnostic/site-error.js';
import { PREDEFINED } from '../dtd/references.js';
import { NO_ATTRIBUTES, readPlainMarkup } from './plain-markup.js';
import { IN_ATTRIBUTE_VALUE, IN_CDATA, IN_CDATA_END, IN_COMMENT, IN_REFERENCE, IN_TEXT } from './saxes.js';
import { SaxesParser, type SaxesTag } from './saxes.js';
import { syntaxError, unclosedElement } from './syntax-errors.js';

export interface RawAttribute {
  readonly name: string;
  readonly value: string;
}

/** Takes well-formed markup, before namespaces and the DTD apply. */
export interface Tokens {
  startTag(name: string, attributes: readonly RawAttribute[]): void;
  endTag(): void;
  text(value: string): void;
  comment(value: string): void;
  instruction(target: string, value: string): void;
  /** `declaration` is what follows `<!DOCTYPE`. */
  doctype(declaration: string, standalone: boolean): void;
  /** The text for a reference to a general entity. One that holds markup is sent on at once instead. */
  reference(name: string, inAttribute: boolean): string;
}

const REFERENCE_NAME = /[^\s<>&"';]*/y;

/** Reads one source with saxes: a document, or the content of an entity. */
export class Tokenizer extends SaxesParser {
  /** Where the tag, comment or reference at hand began. */
  startLine = 1;
  startColumn = 1;
  private attributes: RawAttribute[] | undefined;
  /** The line and column of each open element. */
  private readonly opened: number[] = [];

  /** `reference` is where an internal entity was used, which stands for every place in its text. */
  constructor(
    private readonly tokens: Tokens,
    readonly uri: string,
    private readonly isEntity: boolean,
    readonly reference?: Location,
  ) {
    super({ fragment: isEntity, position: false });
  }

  start(): Location {
    return this.at(this.startLine, this.startColumn);
  }

  position(): Location {
    return this.at(this.line, Math.max(this.column, 1));
  }

  /** Sends the text gathered so far, which saxes would hold until the next tag. */
  flushText(): void {
    if (this.state !== IN_TEXT || this.text === '') return;
    this.textHandler(this.text);
    this.text = '';
  }

  startElement(name: string, attributes: readonly RawAttribute[]): void {
    this.opened.push(this.startLine, this.startColumn);
    this.tokens.startTag(name, attributes);
  }

  endElement(): void {
    this.opened.pop();
    this.opened.pop();
    this.tokens.endTag();
  }

  finish(): void {
    const { state } = this;
    if (state === IN_REFERENCE) this.fail('bare ampersand');
    if (state >= IN_COMMENT && state <= IN_CDATA_END) {
      const what = state >= IN_CDATA ? 'CDATA section is never closed with ]]>' : 'comment is never closed with -->';
      throw new SiteError(`this ${what}`, { location: this.start() });
    }
    if (state > IN_TEXT) throw syntaxError('unexpected end', this.start());
    if (this.tags.length > 0) throw this.unclosed();
    this.close();
  }

  protected override fail(complaint: string): never {
    const inValue = this.state === IN_ATTRIBUTE_VALUE && this.chunk[this.i - 1] === '<';
    throw syntaxError(inValue ? 'less-than in value' : complaint, this.position());
  }

  protected override sOpenWaka(): void {
    this.startLine = this.line;
    this.startColumn = this.column;
    super.sOpenWaka();
  }

  protected override handleTextInRoot(): void {
    if (this.forbiddenState === 0) readPlainMarkup(this);
    super.handleTextInRoot();
  }

  /** Stops at a bare ampersand, from which saxes would read on to the next semicolon. */
  protected override sEntity(): void {
    REFERENCE_NAME.lastIndex = this.i;
    REFERENCE_NAME.test(this.chunk);
    if ((this.chunk[REFERENCE_NAME.lastIndex] ?? ';') !== ';') {
      this.column -= this.entity.length;
      this.fail('bare ampersand');
    }
    super.sEntity();
  }

  protected override parseEntity(name: string): string {
    if (name.startsWith('#') || PREDEFINED.has(name)) return super.parseEntity(name);
    const inAttribute = this.entityReturnState !== IN_TEXT;
    if (!inAttribute) {
      if (this.tags.length === 0 && !this.isEntity) this.fail('text data outside of root node');
      this.flushText();
      this.startLine = this.line;
      this.startColumn = this.column - name.length - 1;
    }
    return this.tokens.reference(name, inAttribute);
  }

  protected override pushAttribPlain(name: string, value: string): void {
    if (this.attributes) this.attributes.push({ name, value });
    else this.attributes = [{ name, value }];
  }

  /** Repeated attributes are found once their namespaces are known. */
  protected override processAttribsPlain(): void {}

  protected override closeTag(): void {
    const { name, tags } = this;
    if (name !== '' && tags[tags.length - 1]?.name !== name) {
      const near = tags.at(-1)?.name.toLowerCase() === name.toLowerCase() || tags.some((tag) => tag.name === name);
      if (near) throw this.unclosed(name);
      const hint =
        tags.length > 0 ? `the open element is <${tags.at(-1)?.name}>, from line ${this.lastOpened().line}` : undefined;
      throw new SiteError(`</${name}> closes an element that is not open`, { location: this.start(), hint });
    }
    super.closeTag();
  }

  // saxes calls these by name, two of them without `this`. `on` would turn the parser into a slow dictionary object.

  protected openTagHandler({ name }: SaxesTag): void {
    const { attributes = NO_ATTRIBUTES } = this;
    this.attributes = undefined;
    this.startElement(name, attributes);
  }

  protected readonly closeTagHandler = (): void => this.endElement();

  protected readonly textHandler = (text: string): void => {
    if (this.tags.length > 0 || this.isEntity) this.tokens.text(text);
  };

  protected cdataHandler(text: string): void {
    this.tokens.text(text);
  }

  protected commentHandler(text: string): void {
    this.tokens.comment(text);
  }

  protected piHandler({ target, body }: { target: string; body: string }): void {
    this.tokens.instruction(target, body);
  }

  protected doctypeHandler(declaration: string): void {
    this.tokens.doctype(declaration, this.xmlDecl.standalone === 'yes');
  }

  private at(line: number | undefined, column: number | undefined): Location {
    return this.reference ?? { uri: this.uri, line, column };
  }

  private lastOpened(): Location {
    return this.at(this.opened.at(-2), this.opened.at(-1));
  }

  private unclosed(endTag?: string): SiteError {
    const opened = this.lastOpened();
    return unclosedElement(this.tags.at(-1)?.name ?? '', opened, endTag ? this.start() : opened, endTag);
  }
}
