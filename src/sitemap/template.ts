import { SiteError, type Location } from '../diagnostic/site-error.js';

/** An attribute's text with its `{…}` expressions. */
export type Template = readonly Piece[];

export type Piece =
  | string
  /** `{1}`, `{../name}` or `{/1}`. */
  | { readonly kind: 'variable'; readonly path: string }
  /** `{name:key}`. The names `sitemap` and `#anchor` stand for variables, and any other for an input module. */
  | { readonly kind: 'call'; readonly name: string; readonly key: Template };

const MOST_NESTING = 32;

/** In a `pattern`, a brace group with `|` is a choice, and is left for the matcher. */
export function parseTemplate(text: string, location: Location, isPattern = false): Template {
  let at = 0;
  const fail = (cause: string): never => {
    throw new SiteError(`${cause} in "${text}"`, { location, hint: 'write \\{ and \\} for plain braces' });
  };

  const pieces = (depth: number): Template => {
    if (depth > MOST_NESTING) fail('braces are nested too deeply');
    const result: Piece[] = [];
    let plain = '';
    while (at < text.length && (depth === 0 || text[at] !== '}')) {
      const choice = isPattern && text[at] === '{' ? /^\{[^{}:]*\|[^{}:]*\}/.exec(text.slice(at))?.[0] : undefined;
      if (choice) {
        plain += choice;
        at += choice.length;
      } else if (text[at] === '{') {
        if (plain) result.push(plain);
        plain = '';
        result.push(expression(depth));
      } else {
        if (text[at] === '\\' && (text[at + 1] === '{' || text[at + 1] === '}')) at++;
        plain += text[at++];
      }
    }
    return plain ? [...result, plain] : result;
  };

  const expression = (depth: number): Piece => {
    const [head = '', name = '', end] = /^\{([^{}:]*)([:}])/.exec(text.slice(at)) ?? [];
    if (!end) fail('a "{" starts no variable');
    at += head.length;
    if (end === '}') return { kind: 'variable', path: name };
    const key = pieces(depth + 1);
    if (text[at++] !== '}') fail('a "{" is never closed');
    return { kind: 'call', name, key };
  };

  return pieces(0);
}

/** A template's text, if it holds no expression. */
export function plainText(template: Template): string | undefined {
  const first = template[0] ?? '';
  return template.length <= 1 && typeof first === 'string' ? first : undefined;
}

/** Every page and every stage notes the pattern that led to it. */
const shown = new WeakMap<Template, string>();

/** A template as it would be written. */
export function showTemplate(template: Template): string {
  let text = shown.get(template);
  if (text === undefined) shown.set(template, (text = template.map(showPiece).join('')));
  return text;
}

function showPiece(piece: Piece): string {
  if (typeof piece === 'string') return piece;
  return piece.kind === 'variable' ? `{${piece.path}}` : `{${piece.name}:${showTemplate(piece.key)}}`;
}
