import { createRequire } from 'node:module';
import type { default as MarkdownIt, Token } from 'markdown-it';
import footnotes from 'markdown-it-footnote';
import type { Limits } from '../../../diagnostic/limits.js';
import { parsedWithinLimits } from '../../../diagnostic/watched.js';
import { TreeBuilder } from '../../../xml/builder.js';
import { nameOf } from '../../../xml/name.js';
import type { Document } from '../../../xml/tree.js';
import { xmlText } from '../xml-text.js';
import { admonitions } from './admonitions.js';
import { writeTokens, type Sink } from './elements.js';
import { splitFrontMatter } from './front-matter.js';
import { identifyHeadings } from './headings.js';

// Its CommonJS build is one file, where its ES modules are more than fifty.
const markdownIt = createRequire(import.meta.url)('markdown-it') as typeof MarkdownIt;
const markdown = markdownIt({ html: true }).use(footnotes).use(admonitions);
const normalizeLink = markdown.normalizeLink.bind(markdown);
// Parsing each link as a URL took a tenth of the time, and most have nothing to escape.
markdown.normalizeLink = (link) => (/^[\w./#-]*$/.test(link) && !link.startsWith('//') ? link : normalizeLink(link));
const VOID = new Set(['br', 'hr', 'img']);

/** Parses Markdown into an HTML document in no namespace, with its title and front matter in the `head`. */
export async function parseMarkdown(text: string, uri: string, limits: Limits): Promise<Document> {
  const { fields, body } = await splitFrontMatter(xmlText(text), uri, limits);
  const tokens = parsedWithinLimits(body, uri, () => markdown.parse(body, {}));
  const heading = identifyHeadings(tokens);
  const title = fields.find(([name]) => name === 'title')?.[1] || heading;
  const out = new TreeBuilder(uri);
  out.startElement(nameOf('html'));
  out.element('head', {}, () => {
    if (title) out.element('title', {}, title);
    for (const [name, content] of fields) if (name !== 'title') out.element('meta', { name, content });
  });
  out.startElement(nameOf('body'));
  if (body.includes('<') && hasMarkup(tokens)) {
    // The author's tags may open in one token and close in another, so only an HTML parser can nest them.
    const { addHtml } = await import('../html-tree.js');
    addHtml(out, htmlOf(tokens), { uri, namespace: '', limits });
  } else {
    writeTokens(tokens, treeSink(out));
  }
  out.endElement();
  out.endElement();
  return out.finish();
}

function hasMarkup(tokens: readonly Token[]): boolean {
  return tokens.some(
    ({ type, children }) => type.startsWith('html_') || (type === 'inline' && hasMarkup(children ?? [])),
  );
}

function treeSink(out: TreeBuilder): Sink {
  return {
    start(tag, attributes, line = 0) {
      out.startElement(nameOf(tag), undefined, line, line > 0 ? 1 : 0);
      if (attributes) for (const [name, value] of attributes) out.attribute(nameOf(name), String(value));
    },
    end: () => out.endElement(),
    text: (text) => out.text(text),
    markup: (html) => out.text(html),
  };
}

function htmlOf(tokens: readonly Token[]): string {
  const { escapeHtml } = markdown.utils;
  let html = '';
  writeTokens(tokens, {
    start(tag, attributes) {
      html += `<${tag}${(attributes ?? []).map(([name, value]) => ` ${name}="${escapeHtml(String(value))}"`).join('')}>`;
    },
    end: (tag) => void (html += VOID.has(tag) ? '' : `</${tag}>`),
    text: (text) => void (html += escapeHtml(text)),
    markup: (markup) => void (html += markup),
  });
  return html;
}
