import type { default as MarkdownIt, StateBlock, StateCore, Token } from 'markdown-it';
import { capitalized } from '../../../format/capitalized.js';

type State = StateBlock | StateCore;

const KINDS = new Set(['note', 'info', 'tip', 'important', 'warning', 'caution', 'danger', 'fixme']);
const ALERT = /^\[!([a-z]+)\][ \t]*(.*)\n?/i;
const FENCED = /^(:{3,})[ \t]*([a-z][\w-]*)(?:\[(.*)\]|[ \t]+(.*?))?[ \t]*$/i;
const INDENTED = /^(!!!|\?\?\?)[ \t]+([a-z][\w-]*)(?:[ \t]+"(.*)")?[ \t]*$/i;
const CODE_FENCE = /^(`{3,}(?=[^`]*$)|~{3,})/;

/** Admonitions as GitHub (`> [!NOTE]`), VitePress (`::: note`) and MkDocs (`!!! note`) write them. */
export function admonitions(markdown: MarkdownIt): void {
  const interrupts = { alt: ['paragraph', 'reference', 'blockquote', 'list'] };
  markdown.block.ruler.before('fence', 'fenced_admonition', fenced, interrupts);
  markdown.block.ruler.before('fence', 'indented_admonition', indented, interrupts);
  markdown.core.ruler.after('block', 'alert', alerts);
}

function alerts(state: StateCore): void {
  const { tokens } = state;
  for (let at = 0; at < tokens.length; at++) {
    const quote = tokens[at];
    if (quote?.type !== 'blockquote_open' || tokens[at + 1]?.type !== 'paragraph_open') continue;
    const first = tokens[at + 2] as Token;
    const [marker, kind = '', title] = ALERT.exec(first.content) ?? [];
    if (!marker || !KINDS.has(kind.toLowerCase())) continue;
    let end = at + 1;
    while (tokens[end]?.level !== quote.level) end++;
    const { opening, closing } = frame(state, kind.toLowerCase(), title || undefined);
    first.content = first.content.slice(marker.length);
    tokens[end] = closing;
    tokens.splice(at, first.content === '' ? 4 : 1, ...opening);
  }
}

function fenced(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  if (state.src[startOf(state, start)] !== ':' || indentOf(state, start) >= 4) return false;
  const [, colons, name = '', bracketed, title = bracketed] = FENCED.exec(lineOf(state, start)) ?? [];
  if (!colons || silent) return colons !== undefined;
  let last = start + 1;
  let depth = 1;
  for (let code = ''; last < end && (state.isEmpty(last) || indentOf(state, last) >= 0); last++) {
    const line = lineOf(state, last).trimEnd();
    if (code !== '') code = line.startsWith(code) && /^(`+|~+)$/.test(line) ? '' : code;
    else if (FENCED.test(line)) depth++;
    else if (/^:{3,}$/.test(line) && --depth === 0) break;
    else code = CODE_FENCE.exec(line)?.[0] ?? '';
  }
  enclose(state, frame(state, name.toLowerCase(), title || undefined), start + 1, last);
  state.line = depth === 0 ? last + 1 : last;
  return true;
}

function indented(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  if (!'!?'.includes(state.src[startOf(state, start)] ?? ' ') || indentOf(state, start) >= 4) return false;
  const [, marker, name = '', title] = INDENTED.exec(lineOf(state, start)) ?? [];
  if (!marker || silent) return marker !== undefined;
  let last = start + 1;
  while (last < end && (state.isEmpty(last) || indentOf(state, last) >= 4)) last++;
  const kind = KINDS.has(name.toLowerCase()) ? name.toLowerCase() : 'note';
  state.blkIndent += 4;
  enclose(state, frame(state, marker === '???' ? 'details' : kind, title ?? capitalized(name)), start + 1, last);
  state.blkIndent -= 4;
  state.line = last;
  return true;
}

interface Frame {
  readonly opening: readonly Token[];
  readonly closing: Token;
}

/** The tokens around an admonition's content. Any other name gives a `div` of that class. */
function frame(
  state: State,
  name: string,
  title = KINDS.has(name) || name === 'details' ? capitalized(name) : '',
): Frame {
  const token = (tag: string, nesting: 1 | -1, className?: string): Token => {
    const made = new state.Token(nesting === 1 ? 'admonition_open' : 'admonition_close', tag, nesting);
    made.block = true;
    // Above every level of a blockquote, whose end is found by its level.
    made.level = Infinity;
    if (className) made.attrSet('class', className);
    return made;
  };
  const [tag, titleTag] = name === 'details' ? ['details', 'summary'] : ['div', 'p'];
  const opening = [token(tag, 1, KINDS.has(name) ? `admonition ${name}` : tag === 'div' ? name : undefined)];
  if (title !== '') {
    const words = Object.assign(new state.Token('inline', '', 0), { content: title, children: [], level: Infinity });
    opening.push(token(titleTag, 1, tag === 'div' ? 'admonition-title' : undefined), words, token(titleTag, -1));
  }
  return { opening, closing: token(tag, -1) };
}

function enclose(state: StateBlock, { opening, closing }: Frame, from: number, to: number): void {
  const { lineMax, tight } = state;
  state.tokens.push(...opening);
  state.lineMax = to;
  state.level++;
  state.md.block.tokenize(state, from, to);
  state.level--;
  Object.assign(state, { lineMax, tight });
  state.tokens.push(closing);
}

function startOf(state: StateBlock, line: number): number {
  return (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0);
}

function lineOf(state: StateBlock, line: number): string {
  return state.src.slice(startOf(state, line), state.eMarks[line]);
}

function indentOf(state: StateBlock, line: number): number {
  return (state.sCount[line] ?? 0) - state.blkIndent;
}
