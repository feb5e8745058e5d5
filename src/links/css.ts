import { createRequire } from 'node:module';
import type * as Css from '@csstools/css-tokenizer';
import { trimmedRange, type Span } from './span.js';

let library: typeof Css | undefined;

/** Text that may hold a link. The last choice is a letter of `url` or `import` written as an escape. */
const mayLink = /url\(|@import|image-set\(|\\(?:0*[4-7][0-9a-f]|[ilmoprtu])/i;
/** The functions whose strings are links. */
const linking = /^(?:url|(?:-webkit-)?image-set)$/i;

/** The links of a style sheet or a `style` attribute. */
export function cssLinks(css: string): Span[] {
  if (!mayLink.test(css)) return [];
  library ??= createRequire(import.meta.url)('@csstools/css-tokenizer') as typeof Css;
  const { TokenType, tokenizer } = library;
  const tokens = tokenizer({ css });
  const spans: Span[] = [];
  const functions: string[] = [];
  let rule = '';
  let afterImport = false;

  const add = (value: string, start: number, end: number) => {
    const link = value.slice(...trimmedRange(value));
    // `url(#id)` means the document that is styled, and a namespace is only a name.
    if (link.startsWith('#') || rule === 'namespace') return;
    const [from, to] = trimmedRange(css.slice(start, end));
    spans.push({ link, start: start + from, end: start + to, escape });
  };

  for (let token = tokens.nextToken(); token[0] !== TokenType.EOF; token = tokens.nextToken()) {
    const [, text, start] = token;
    const end = start + text.length;
    if (token[0] === TokenType.Whitespace || token[0] === TokenType.Comment) continue;
    if (token[0] === TokenType.URL) {
      add(token[4].value, start + text.indexOf('(') + 1, text.endsWith(')') ? end - 1 : end);
    } else if (token[0] === TokenType.String && (afterImport || linking.test(functions.at(-1) ?? ''))) {
      add(token[4].value, start + 1, text.length > 1 && text.at(-1) === text[0] ? end - 1 : end);
    } else if (token[0] === TokenType.Function) functions.push(token[4].value);
    else if (token[0] === TokenType.OpenParen) functions.push('');
    else if (token[0] === TokenType.CloseParen) functions.pop();
    else if (token[0] === TokenType.AtKeyword) rule = token[4].value.toLowerCase();
    else if (token[0] === TokenType.Semicolon || token[0] === TokenType.OpenCurly) rule = '';
    afterImport = token[0] === TokenType.AtKeyword && rule === 'import';
  }
  return spans;
}

/** Safe in a string and a bare `url()`, and unable to close the `<style>` or CDATA section around it. */
function escape(link: string): string {
  return link.replace(/["'()\\<> \p{Cc}]/gu, (character) => `\\${character.charCodeAt(0).toString(16)} `);
}
