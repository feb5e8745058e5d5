/** An attribute, with the range of its value as written. */
export interface Attribute {
  name: string;
  start: number;
  end: number;
  quoted: boolean;
}

/** Receives the parts of a document that can hold links. In HTML, names are in lower case. */
export interface Tokens {
  /** In HTML, only tags with attributes are reported. */
  startTag(name: string, attributes: readonly Attribute[]): void;
  /** The end of an XML element, an empty one too. */
  endTag(): void;
  /** Text in a `style` element. It is `literal` where references mean nothing. */
  style(start: number, end: number, literal: boolean): void;
  /** The pseudo-attributes of an `xml-stylesheet` instruction. */
  stylesheet(attributes: readonly Attribute[]): void;
  /** An XML markup declaration, such as `<!ENTITY a "b">`. */
  declaration(start: number, end: number): void;
}

const slash = 0x2f;
const equals = 0x3d;
const greater = 0x3e;

/**
 * The HTML elements besides `script` that hold only text. `noframes`, `noembed` and `iframe` are not among them:
 * their content is markup to an old browser, and Apache Cocoon follows the links in it.
 */
export const textElements = ['style', 'title', 'textarea', 'xmp'];
const textEnds = new Map(textElements.map((name) => [name, new RegExp(`</${name}[\\t\\n\\f\\r />]`, 'gi')]));
/** Text, and HTML tags that have no attributes and open no text element. The bound keeps backtracking state small. */
const inert = /(?:[^<]*<(?:\/[a-z]|(?!script|style|title|textarea|xmp)[a-z])[a-z0-9]*>){0,256}/iy;
const commentEnd = /--!?>/g;
const scriptMark = /<!(?=--)|-->|<\/?script[\t\n\f\r />]/gi;
const declarationMark = /"[^"]*"?|'[^']*'?|[>[]/g;

const isSpace = (code: number) => code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d || code === 0x0c;
const isLetter = (code: number) => (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;

/**
 * Reads tags by the HTML standard's tokenization rules, or as XML, and forgives any fault. It jumps over what
 * cannot hold a link, so a whole scan takes less time than htmlparser2's tokenizer alone. A test holds it to that
 * library's result.
 */
export function tokenize(text: string, xml: boolean, tokens: Tokens): void {
  const { length } = text;
  let at = 0;
  let inStyle = false;

  while (at < length) {
    if (!xml) {
      inert.lastIndex = at;
      inert.test(text);
      at = inert.lastIndex;
    }
    const open = text.indexOf('<', at);
    if (open < 0) return;
    if (inStyle) tokens.style(at, open, false);
    at = open + 1;
    if (at === length) return;
    const code = text.charCodeAt(at);
    if (isLetter(code) || (xml && (code === 0x5f || code >= 0x80))) startTag();
    else if (code === slash) endTag();
    else if (code === 0x21) commentOrDeclaration();
    else if (code === 0x3f) instruction();
  }

  function startTag(): void {
    const start = at;
    skipName(greater);
    const nameEnd = at;
    const attributes = readAttributes(length);
    if (at++ >= length) return;
    // A browser reads on after `<script/>`, but XHTML that is served as HTML means it to be empty.
    const empty = text.charCodeAt(at - 2) === slash && attributes?.at(-1)?.end !== at - 1;
    const name = nameAt(start, nameEnd);
    if (xml || attributes) tokens.startTag(name, attributes ?? []);
    if (xml) {
      inStyle = !empty && (name === 'style' || name.endsWith(':style'));
      if (empty) tokens.endTag();
    } else if (!empty) skipText(name);
  }

  function endTag(): void {
    if (++at >= length) return;
    if (!xml && !isLetter(text.charCodeAt(at))) return skipPast('>');
    skipName(greater);
    readAttributes(length);
    at++;
    inStyle = false;
    if (xml) tokens.endTag();
  }

  /** Reads up to the closing `>`, or to `limit`. */
  function readAttributes(limit: number): Attribute[] | undefined {
    let attributes: Attribute[] | undefined;
    while (at < limit) {
      const code = text.charCodeAt(at);
      if (code === greater) break;
      const start = at++;
      if (code === slash || isSpace(code)) continue;
      skipName(equals);
      const name = nameAt(start, at);
      (attributes ??= []).push(readValue(name));
    }
    return attributes;
  }

  function readValue(name: string): Attribute {
    const nameEnd = at;
    skipSpaces();
    if (text[at] !== '=') return { name, start: nameEnd, end: nameEnd, quoted: false };
    at++;
    skipSpaces();
    const start = at;
    const quote = text[at];
    if (quote === '"' || quote === "'") {
      at++;
      skipPast(quote);
      return { name, start: start + 1, end: Math.max(start + 1, at - 1), quoted: true };
    }
    while (at < length && text.charCodeAt(at) !== greater && !isSpace(text.charCodeAt(at))) at++;
    return { name, start, end: at, quoted: false };
  }

  function skipText(element: string): void {
    if (element === 'script') return skipScript();
    const end = textEnds.get(element);
    if (!end) return;
    const start = (end.lastIndex = at);
    at = end.exec(text)?.index ?? length;
    if (element === 'style') tokens.style(start, at, true);
  }

  /** After `<!--`, a script may write a whole `<script></script>` without ending itself. */
  function skipScript(): void {
    let escaped = false;
    let nested = false;
    scriptMark.lastIndex = at;
    at = length;
    for (let mark; (mark = scriptMark.exec(text));) {
      if (mark[0] === '<!') escaped = true;
      else if (mark[0] === '-->') escaped = nested = false;
      else if (mark[0][1] !== '/') nested = escaped;
      else if (nested) nested = false;
      else {
        at = mark.index;
        return;
      }
    }
  }

  function commentOrDeclaration(): void {
    const start = at - 1;
    if (text.startsWith('<!--', start)) {
      if (/^-?>/.test(text.slice(start + 4, start + 6))) return skipPast('>');
      commentEnd.lastIndex = start + 4;
      at = commentEnd.test(text) ? commentEnd.lastIndex : length;
    } else if (!xml) {
      skipPast('>');
    } else if (text.startsWith('<![CDATA[', start)) {
      skipPast(']]>');
      if (inStyle && at < length) tokens.style(start + 9, at - 3, true);
    } else {
      // Stopping at `[` lets the declarations of an internal subset be read one by one.
      declarationMark.lastIndex = at;
      let mark;
      while ((mark = declarationMark.exec(text)) && mark[0] !== '>' && mark[0] !== '[');
      at = mark ? declarationMark.lastIndex : length;
      tokens.declaration(start, at);
    }
  }

  function instruction(): void {
    const start = at;
    const target = '?xml-stylesheet';
    skipPast(xml ? '?>' : '>');
    if (!text.startsWith(target, start) || !isSpace(text.charCodeAt(start + target.length))) return;
    const end = at;
    at = start + target.length;
    tokens.stylesheet(readAttributes(end - 2)?.filter((attribute) => attribute.end < end) ?? []);
    at = Math.max(at, end);
  }

  function nameAt(start: number, end: number): string {
    return xml ? text.slice(start, end) : text.slice(start, end).toLowerCase();
  }

  function skipName(stop: number): void {
    let end = at;
    for (; end < length; end++) {
      const code = text.charCodeAt(end);
      if (code <= greater && (code === greater || code === stop || code === slash || isSpace(code))) break;
    }
    at = end;
  }

  function skipSpaces(): void {
    while (at < length && isSpace(text.charCodeAt(at))) at++;
  }

  function skipPast(mark: string): void {
    const found = text.indexOf(mark, at);
    at = found < 0 ? length : found + mark.length;
  }
}
