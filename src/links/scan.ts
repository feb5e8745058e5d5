import { essence, isHtml } from '../pipeline/mime-table.js';
import { cssLinks } from './css.js';
import { outlineMarkup, type Outline, type Region } from './markup.js';
import { pageText, type PageText, type Syntax } from './page-text.js';
import { placeSpans, valueOf } from './references.js';
import type { Span } from './span.js';

export interface PageLinks {
  /** The links, unescaped and trimmed, in the page's order. */
  links: string[];
  /** The value of `<base href>`. */
  base?: string;
  /** What a fragment may name. Undefined for a type whose fragments cannot be checked. */
  anchors?: string[];
}

const namedEscapes: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Whether a response of this type can hold links. */
export function holdsLinks(type: string | undefined): boolean {
  return type !== undefined && syntaxOf(type) !== undefined;
}

/** Finds the links of a response. */
export function scanLinks(body: Uint8Array, type: string): PageLinks {
  const syntax = syntaxOf(type);
  if (!syntax) return { links: [] };
  const page = pageText(body, type, syntax);
  const { regions, base, anchors } = outline(page, syntax);
  const links = new Set<string>();
  for (const region of regions) {
    for (const { link } of spansIn(page, region)) if (link !== '') links.add(link);
  }
  const result: PageLinks = { links: [...links] };
  if (base !== undefined) result.base = base;
  if (isHtml(type)) result.anchors = [...new Set(anchors)];
  return result;
}

/** Changes each link for which `replace` gives another, and no other byte. */
export function rewriteLinks(
  body: Uint8Array,
  type: string,
  replace: (link: string) => string | undefined,
): Uint8Array {
  const syntax = syntaxOf(type);
  if (!syntax) return body;
  const page = pageText(body, type, syntax);
  const parts: Uint8Array[] = [];
  let copied = 0;
  for (const region of outline(page, syntax).regions) {
    const changed = spansIn(page, region).flatMap((span) => {
      const link = span.link === '' ? undefined : replace(span.link);
      return link === undefined || link === span.link ? [] : [{ ...span, link }];
    });
    if (changed.length === 0) continue;
    for (const { link, start, end, escape } of placeSpans(changed, page, region.start, region.end, region.expand)) {
      parts.push(body.subarray(copied, start * page.bytesPerUnit), page.encode(escapeIn(page, region, escape(link))));
      copied = end * page.bytesPerUnit;
    }
  }
  return parts.length === 0 ? body : Buffer.concat([...parts, body.subarray(copied)]);
}

function syntaxOf(type: string): Syntax | undefined {
  const name = essence(type);
  if (name === 'text/html') return 'html';
  if (name === 'text/css') return 'css';
  return /[/+]xml$|^text\/(?:xsl|vnd\.wap\.wml)$/.test(name) ? 'xml' : undefined;
}

function outline(page: PageText, syntax: Syntax): Outline {
  if (syntax !== 'css') return outlineMarkup(page, syntax === 'xml');
  const start = /^(?:\xef\xbb\xbf|\ufeff)?/.exec(page.units)?.[0].length ?? 0;
  return { regions: [{ start, end: page.units.length, find: cssLinks, expand: undefined, bare: false }], anchors: [] };
}

function spansIn(page: PageText, { start, end, find, expand }: Region): Span[] {
  return find(valueOf(page, start, end, expand));
}

function escapeIn(page: PageText, { start, expand, bare }: Region, text: string): string {
  if (!expand) return text;
  const special = bare ? /[&<>"'`\t\n\f\r ]/g : page.units[start - 1] === "'" ? /[&<>']/g : /[&<>"]/g;
  return text.replace(special, (character) => namedEscapes[character] ?? `&#${character.charCodeAt(0)};`);
}
