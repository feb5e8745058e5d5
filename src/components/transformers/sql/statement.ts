import { SiteError } from '../../../diagnostic/site-error.js';

export type Value = string | number | Uint8Array | null;

/** SQL as written, or a value to put there. */
export type Piece = string | { readonly value: Value };

/** SQL whose every value is a named parameter. */
export interface Statement {
  readonly sql: string;
  readonly values: Record<string, Value>;
}

/** Stands for a value while the SQL is split up. No XML text holds it. */
const MARK = '\0';
const TOKENS = /'(?:[^']|'')*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[^]*?\*\/|\?\d*|\0/g;

/** Outside quotes, Cocoon would have pasted the text in, and a number would have been one. */
function unquoted(value: Value): Value {
  return typeof value === 'string' && Number.isFinite(Number(value)) && String(Number(value)) === value
    ? Number(value)
    : value;
}

/**
 * Cocoon pastes values into the SQL, so sites write `like '%VALUE%'`. That becomes `like ('%' || @v1 || '%')`, and no
 * value can change the statement. `numbered` gives the value of each `?`.
 */
export function statementOf(pieces: readonly Piece[], numbered: (position: number) => Value): Statement {
  const pending = pieces.flatMap((piece) => (typeof piece === 'string' ? [] : [piece.value]));
  const values: Statement['values'] = {};
  let [count, position] = [0, 0];
  const bind = (value: Value = null): string => {
    values[`@v${++count}`] = value;
    return `@v${count}`;
  };
  const text = pieces.map((piece) => (typeof piece === 'string' ? piece : MARK)).join('');
  const sql = text.replace(TOKENS, (token) => {
    if (token === MARK) return ` ${bind(unquoted(pending.shift() ?? null))} `;
    if (token.startsWith('?')) return `${bind(numbered((position = Number(token.slice(1)) || position + 1)))} `;
    if (!token.includes(MARK)) return token;
    if (!token.startsWith("'")) throw new SiteError('a value cannot stand in a quoted name or a comment');
    return `(${token.replaceAll(MARK, () => `' || ${bind(pending.shift() ?? '')} || '`)})`;
  });
  return { sql, values };
}
