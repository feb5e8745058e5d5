import type { Token } from 'markdown-it';
import { plainText } from './headings.js';

export type Attributes = readonly (readonly [name: string, value: string | number])[];

/** Where the HTML of a document goes. */
export interface Sink {
  start(tag: string, attributes: Attributes | null, line?: number): void;
  end(tag: string): void;
  text(text: string): void;
  /** HTML that the author wrote. */
  markup(html: string): void;
}

/** Writes the elements that tokens stand for. */
export function writeTokens(tokens: readonly Token[], out: Sink): void {
  for (const token of tokens) {
    switch (token.type) {
      case 'text':
        out.text(token.content);
        break;
      case 'inline':
        writeTokens(token.children ?? [], out);
        break;
      case 'softbreak':
        out.text('\n');
        break;
      case 'hardbreak':
        leaf(out, 'br', null);
        out.text('\n');
        break;
      case 'code_inline':
        leaf(out, 'code', null, token.content);
        break;
      case 'fence':
      case 'code_block':
        writeCode(token, out);
        break;
      case 'image':
        leaf(out, 'img', [...(token.attrs ?? []).filter(([name]) => name !== 'alt'), ['alt', altOf(token)]]);
        break;
      case 'html_block':
      case 'html_inline':
        out.markup(token.content);
        break;
      default:
        // Of the rest, only the tokens of footnotes have no tag.
        if (token.tag === '') writeFootnotePart(token, out);
        else if (!token.hidden) writeTag(token, out);
    }
  }
}

function leaf(out: Sink, tag: string, attributes: Attributes | null, text = ''): void {
  out.start(tag, attributes);
  out.text(text);
  out.end(tag);
}

function altOf(image: Token): string {
  return (image.children ?? []).map((token) => (token.type === 'image' ? altOf(token) : plainText([token]))).join('');
}

function writeTag({ nesting, tag, attrs, map, block }: Token, out: Sink): void {
  if (nesting >= 0) out.start(tag, attrs, map ? map[0] + 1 : 0);
  if (nesting <= 0) out.end(tag);
  if (nesting <= 0 && block) out.text('\n');
}

function writeCode({ info, content, map }: Token, out: Sink): void {
  const language = /^\s*([^\s{=]+)(?=[\s{]|$)/.exec(info)?.[1];
  const title = /(?:^|\s)title="([^"]*)"/.exec(info)?.[1];
  out.start('pre', title ? [['data-title', title]] : null, map ? map[0] + 1 : 0);
  leaf(out, 'code', language ? [['class', `language-${language}`]] : null, content);
  out.end('pre');
  out.text('\n');
}

function writeFootnotePart({ type, meta }: Token, out: Sink): void {
  const number = Number(meta?.id) + 1;
  const reference = `fnref:${number}${meta?.subId ? `:${Number(meta.subId) + 1}` : ''}`;
  const attributes = (values: Record<string, string>): Attributes => Object.entries(values);
  switch (type) {
    case 'footnote_ref':
      out.start('sup', null);
      leaf(out, 'a', attributes({ href: `#fn:${number}`, id: reference, role: 'doc-noteref' }), String(number));
      return out.end('sup');
    case 'footnote_block_open':
      out.start('section', attributes({ class: 'footnotes', role: 'doc-endnotes' }));
      return out.start('ol', null);
    case 'footnote_open':
      return out.start('li', attributes({ id: `fn:${number}` }));
    case 'footnote_anchor':
      out.text(' ');
      // The variation selector keeps the arrow from being drawn as an emoji.
      return leaf(out, 'a', attributes({ href: `#${reference}`, role: 'doc-backlink' }), '\u21a9\ufe0e');
    case 'footnote_close':
      return out.end('li');
    case 'footnote_block_close':
      out.end('ol');
      return out.end('section');
  }
}
