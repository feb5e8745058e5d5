import { isFilteredDescendant, isFromAfar } from './descendants.js';

// Finds the function calls in XPath 3.1 without parsing it. Whatever is not replaced stays as it was written.

const NCNAME = String.raw`[A-Za-z_\u00C0-\uFFFF][-.\w\u00B7\u00C0-\uFFFF]*`;
const NAME = String.raw`(?:Q\{[^{}]*\}|${NCNAME}:)?${NCNAME}`;
const TOKEN = new RegExp(String.raw`\s+|"[^"]*"|'[^']*'|\d+(?:\.\d*)?(?:[eE][-+]?\d+)?|=>|:=|::|\(:|${NAME}|[^]`, 'y');
const IS_NAME = new RegExp(`^${NAME}$`);
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

export interface Call {
  /** As written. */
  readonly name: string;
  readonly arity: number;
  /** The first argument, if it is a string literal. */
  readonly literal?: string;
  /** Whether it is inside a predicate. */
  readonly filtering: boolean;
}

/** Another function to call, with more arguments after the given ones; or an expression to stand for the call. */
export type Replacement = { readonly name: string; readonly more: readonly string[] } | string;

export interface Replacer {
  call(call: Call): Replacement | undefined;
  /** An expression for `descendant::name` that is quicker on a large tree. */
  descendants?(name: string): string | undefined;
  /** Whether it is a pattern, whose own steps must stay as they are. */
  readonly pattern?: boolean;
}

interface Token {
  text: string;
  /** The white space before it. */
  readonly space: string;
}

/** The tokens from `start` up to the end, or to a `}` that closes nothing. Comments become spaces. */
function tokensOf(text: string, start: number): [tokens: Token[], end: number] {
  const tokens: Token[] = [];
  let [at, space, depth] = [start, '', 0];
  while (at < text.length) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text)![0];
    if (token === '}' && depth-- === 0) break;
    if (token === '{') depth++;
    at = token === '(:' ? commentEnd(text, at) : at + token.length;
    if (token === '(:' || token.trim() === '') space = ' ';
    else {
      tokens.push({ text: token, space });
      space = '';
    }
  }
  return [tokens, at];
}

function commentEnd(text: string, start: number): number {
  let depth = 0;
  for (const { 0: mark, index } of text.slice(start).matchAll(/\(:|:\)/g)) {
    depth += mark === '(:' ? 1 : -1;
    if (depth === 0) return start + index + 2;
  }
  return text.length;
}

/** The number of arguments in the list that opens at `open`, and where it closes. */
function argumentsAt(tokens: readonly Token[], open: number): [count: number, close: number] {
  let [count, depth] = [1, 0];
  for (let i = open; i < tokens.length; i++) {
    const { text } = tokens[i]!;
    if (Object.hasOwn(CLOSERS, text)) depth++;
    else if (Object.values(CLOSERS).includes(text) && --depth === 0) return [i === open + 1 ? 0 : count, i];
    const binds = text === ',' && tokens[i + 1]?.text === '$' && ['in', ':='].includes(tokens[i + 3]?.text ?? '');
    if (text === ',' && depth === 1 && !binds) count++;
  }
  return [count, tokens.length - 1];
}

function replaced(tokens: Token[], replacer: Replacer): string {
  const written = tokens.map((token) => ({ ...token }));
  const texts = tokens.map(({ text }) => text);
  let predicates = 0;
  for (let i = 0; i < tokens.length; i++) {
    const [name, before, after] = [tokens[i]!.text, tokens[i - 1]?.text, tokens[i + 1]?.text];
    if (name === '[' || name === ']') predicates += name === '[' ? 1 : -1;
    const filtering = predicates > 0;
    const named = IS_NAME.test(name);
    if ((named || name === '*') && (filtering || !replacer.pattern) && isFilteredDescendant(texts, i)) {
      const found = named && isFromAfar(texts, i) ? replacer.descendants?.(name) : undefined;
      written[i - 1]!.text = found ? '' : 'descendant::';
      written[i]!.text = found ?? name;
    }
    if (!named || before === '$') continue;
    if (after === '#' && tokens[i + 2]) {
      const arity = Number(tokens[i + 2]!.text);
      // What is no arity is left for saxon-js to report.
      if (!Number.isInteger(arity) || arity > 99) continue;
      const to = replacer.call({ name, arity, filtering });
      if (typeof to !== 'object') continue;
      const call = `${to.name}(${[...Array<string>(arity).fill('?'), ...to.more].join(', ')})`;
      written[i]!.text = arity > 0 ? call : `(let $focus := . return function() { $focus ! ${call} })`;
      written[i + 1]!.text = written[i + 2]!.text = '';
    } else if (after === '(') {
      const [count, close] = argumentsAt(tokens, i + 1);
      const arrow = before === '=>';
      const [first = '', next = ''] = [tokens[i + 2]?.text, tokens[i + 3]?.text];
      const literal = !arrow && /^["']/.test(first) && /^[,)]$/.test(next) ? first.slice(1, -1) : undefined;
      const to = replacer.call({ name, arity: count + Number(arrow), literal, filtering });
      if (typeof to === 'string') {
        for (let j = i; j <= close; j++) written[j]!.text = j === i ? to : '';
        i = close;
      } else if (to) {
        written[i]!.text = to.name;
        if (to.more.length > 0) written[close]!.text = `${count > 0 ? ', ' : ''}${to.more.join(', ')})`;
      }
    }
  }
  return written.map(({ space, text }) => space + text).join('');
}

export function replaceInExpression(xpath: string, replacer: Replacer): string {
  const [tokens, end] = tokensOf(xpath, 0);
  return replaced(tokens, replacer) + xpath.slice(end);
}

/** The same for the expressions in an attribute or text value template. */
export function replaceInTemplate(template: string, replacer: Replacer, wrap = (xpath: string) => xpath): string {
  let [result, at] = ['', 0];
  for (let open; (open = template.indexOf('{', at)) >= 0;) {
    const [tokens, end] = template[open + 1] === '{' ? [undefined, open + 2] : tokensOf(template, open + 1);
    result += tokens ? template.slice(at, open + 1) + wrap(replaced(tokens, replacer)) : template.slice(at, end);
    at = end;
  }
  return result + template.slice(at);
}
