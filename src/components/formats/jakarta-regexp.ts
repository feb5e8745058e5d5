import { SiteError } from '../../diagnostic/site-error.js';
import { TimedRegExp } from '../../format/timed-regexp.js';
import type { PatternPart } from '../../pipeline/wildcard.js';

/** A piece of a pattern in the dialect of Jakarta Regexp, with the JavaScript that means the same. */
interface Token {
  readonly kind: 'character' | 'set' | 'capture' | 'open' | 'close' | 'bar' | 'repeat' | 'anchor' | 'reference';
  readonly source: string;
  /** What it stands for when a pattern is run backwards. */
  readonly text?: string;
}

const POSIX = new Map([
  ['alnum', '\\p{L}\\p{Nd}'],
  ['alpha', '\\p{L}'],
  ['blank', '\\p{Z}\\t'],
  ['cntrl', '\\p{Cc}'],
  ['digit', '\\p{Nd}'],
  ['graph', '\\p{S}'],
  ['lower', '\\p{Ll}'],
  ['print', '\\P{Cc}'],
  ['punct', '\\p{P}'],
  ['space', '\\s'],
  ['upper', '\\p{Lu}'],
  ['xdigit', '0-9a-fA-F'],
  ['javastart', '\\p{L}\\p{Nl}\\p{Sc}\\p{Pc}'],
  ['javapart', '\\p{L}\\p{Nl}\\p{Sc}\\p{Pc}\\p{Nd}\\p{Mn}\\p{Mc}'],
]);

const ALNUM = '[\\p{L}\\p{Nd}]';
/** Outside brackets these know all of Unicode, and inside them only ASCII. `_` is no part of a word for `\b`. */
const SHORTHANDS: Readonly<Record<string, Token>> = {
  w: { kind: 'set', source: '[\\p{L}\\p{Nd}_]' },
  W: { kind: 'set', source: '[^\\p{L}\\p{Nd}_]' },
  d: { kind: 'set', source: '\\p{Nd}' },
  D: { kind: 'set', source: '\\P{Nd}' },
  s: { kind: 'set', source: '\\s' },
  S: { kind: 'set', source: '\\S' },
  b: { kind: 'anchor', source: `(?:(?<=${ALNUM})(?!${ALNUM})|(?<!${ALNUM})(?=${ALNUM}))` },
  B: { kind: 'anchor', source: `(?:(?<=${ALNUM})(?=${ALNUM})|(?<!${ALNUM})(?!${ALNUM}))` },
};

const SIGNS = new Map<string, Token>([
  ['(', { kind: 'capture', source: '(' }],
  [')', { kind: 'close', source: ')' }],
  ['|', { kind: 'bar', source: '|' }],
  ['^', { kind: 'anchor', source: '^', text: '' }],
  ['$', { kind: 'anchor', source: '$', text: '' }],
  // Sites often write `about.html` for `about\.html`.
  ['.', { kind: 'set', source: '[^\\n]', text: '.' }],
]);

const CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };
const ESCAPE = String.raw`\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|0[0-7]{0,2}|[1-7][0-7]{1,2}|[^])`;
const IN_SET = new RegExp(String.raw`\[:\w+:\]|${ESCAPE}|[^]`, 'gu');
const TOKEN = new RegExp(
  String.raw`\[:\w+:\]|\[(?:\[:\w+:\]|\\[^]|[^\\\]])*\]|\(\?(?:<?[=!]|:)|(?:[*+?]|\{\d+(?:,\d*)?\})\??|${ESCAPE}|[^]`,
  'gu',
);

function characterOf(written: string): string {
  if (!written.startsWith('\\')) return written;
  if (/^\\[xu]./.test(written)) return String.fromCharCode(parseInt(written.slice(2), 16));
  if (/^\\[0-7]+$/.test(written)) return String.fromCharCode(parseInt(written.slice(1), 8));
  return CONTROLS[written.slice(1)] ?? written.slice(1);
}

function quoted(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

function posix(written: string): string {
  const members = POSIX.get(written.slice(2, -2));
  if (members === undefined) throw new SyntaxError(`there is no class ${written}`);
  return members;
}

function setMember(written: string): string {
  if (written.startsWith('[:')) return posix(written);
  return /^(-|\\[wds])$/i.test(written) ? written : quoted(characterOf(written));
}

function tokenOf(written: string): Token {
  if (written === '[') throw new SyntaxError('a "[" is never closed');
  if (written === '\\') throw new SyntaxError('it ends in a backslash');
  if (/^\[:\w+:\]$/.test(written)) return { kind: 'set', source: `[${posix(written)}]` };
  if (written.startsWith('[')) {
    const start = written.startsWith('[^') ? '[^' : '[';
    const members = (written.slice(start.length, -1).match(IN_SET) ?? []).map(setMember);
    // A hyphen beside a class is itself, which JavaScript refuses to assume.
    const isClass = (member = ''): boolean => !/^(\\u|-$)/.test(member);
    const plain = members.map((member, at) =>
      member === '-' && (isClass(members[at - 1]) || isClass(members[at + 1])) ? quoted('-') : member,
    );
    return { kind: 'set', source: `${start}${plain.join('')}]` };
  }
  if (written.startsWith('(?')) return { kind: 'open', source: written };
  if (/^([*+?]|\{\d)/.test(written)) return { kind: 'repeat', source: written };
  if (/^\\[1-9]$/.test(written)) return { kind: 'reference', source: written };
  const text = characterOf(written);
  const special = written.startsWith('\\') ? SHORTHANDS[written.slice(1)] : SIGNS.get(written);
  return special ?? { kind: 'character', source: quoted(text), text };
}

function tokensOf(pattern: string): Token[] {
  // Apache Cocoon takes an empty pattern to mean the empty text.
  return ((pattern || '^$').match(TOKEN) ?? []).map(tokenOf);
}

function sourceOf(tokens: readonly Token[]): string {
  return tokens.map(({ source }) => source).join('');
}

const compiled = new Map<string, RegExp>();

/** The expression for a pattern in the dialect of Jakarta Regexp, which Apache Cocoon uses. It is searched for. */
export function jakartaRegexp(pattern: string): RegExp {
  let expression = compiled.get(pattern);
  if (expression) return expression;
  try {
    expression = new TimedRegExp(sourceOf(tokensOf(pattern)), 'u', pattern);
  } catch (error) {
    const cause = (error as Error).message.replace(/^Invalid regular expression: .*: /s, '').toLowerCase();
    throw new SiteError(`"${pattern}" is not a regular expression: ${cause}`);
  }
  // Patterns that hold variables can be without number.
  if (compiled.size > 10_000) compiled.clear();
  compiled.set(pattern, expression);
  return expression;
}

/** The groups of a pattern by number, with the whole match as `0`. One that took no part is empty. */
export function matchRegexp(pattern: string, text: string): Record<string, string> | undefined {
  const groups = jakartaRegexp(pattern).exec(text);
  return groups ? Object.fromEntries(Array.from(groups, (group, number) => [number, group ?? ''])) : undefined;
}

/** The shape of a pattern that is only text and groups, none of which holds another that captures. */
export function regexpParts(pattern: string): PatternPart[] | undefined {
  jakartaRegexp(pattern);
  const tokens = tokensOf(pattern);
  const parts: PatternPart[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const { kind, text } = tokens[at] as Token;
    const last = parts.at(-1);
    if (kind === 'capture') {
      const end = groupEnd(tokens, at);
      const inside = tokens.slice(at + 1, end);
      if (inside.some((token) => token.kind === 'capture' || token.kind === 'reference')) return undefined;
      const isOptional = tokens[end + 1]?.source === '?';
      parts.push(groupPart(isOptional ? [...inside, SIGNS.get('|') as Token] : inside));
      at = isOptional ? end + 1 : end;
    } else if (text === undefined) return undefined;
    else if (last?.kind === 'text') parts[parts.length - 1] = { kind: 'text', text: last.text + text };
    else if (text !== '') parts.push({ kind: 'text', text });
  }
  return parts;
}

function groupEnd(tokens: readonly Token[], start: number): number {
  let depth = 0;
  return tokens.findIndex(({ kind }, at) => {
    if (at < start) return false;
    if (kind === 'capture' || kind === 'open') depth++;
    return kind === 'close' && --depth === 0;
  });
}

function groupPart(inside: readonly Token[]): PatternPart {
  if (inside.every(({ kind }) => kind === 'character' || kind === 'bar')) {
    const choices = [''];
    for (const { text } of inside) choices.push(text === undefined ? '' : `${choices.pop()}${text}`);
    return { kind: 'choice', choices };
  }
  const slashes = inside.some(
    ({ kind, source }) => (kind === 'set' || kind === 'character') && new RegExp(source, 'u').test('/'),
  );
  return { kind: 'run', slashes, accepts: new TimedRegExp(`^(?:${sourceOf(inside)})$`, 'u') };
}
