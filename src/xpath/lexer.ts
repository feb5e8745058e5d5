/** A piece of an expression. Whether a name or `*` is an operator is left to the parser. */
export interface Token {
  readonly kind: 'name' | 'variable' | 'string' | 'number' | 'symbol' | 'end';
  /** A string's is without its quotes, and a variable's without its `$`. */
  readonly text: string;
  readonly offset: number;
}

const START =
  'A-Za-z_\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u1FFF\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uDFFF\\uF900-\\uFFFD';
const NCNAME = `[${START}][\\u0300-\\u036F${START}\\d.\\xB7\\u203F\\u2040-]*`;
const QNAME = new RegExp(`^${NCNAME}(?::${NCNAME})?$`);
const NAME = new RegExp(`${NCNAME}(?::(?:${NCNAME}|\\*))?`, 'y');
const NUMBER = /\d+(?:\.\d*)?|\.\d+/y;
// Xalan lets spaces stand inside an operator and after `$`.
const SYMBOL = /::|\.\.|\/\s*\/|[!<>]\s*=|./sy;
const VARIABLE = new RegExp(`\\$\\s*${NCNAME}(?::${NCNAME})?`, 'y');

/** Whether `text` is an XML name with at most one prefix. */
export function isQualifiedName(text: string): boolean {
  return QNAME.test(text);
}

/** Splits an expression. Any character that starts no token is a symbol, which the parser will refuse. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  const endOf = (pattern: RegExp, from: number): number => {
    pattern.lastIndex = from;
    return pattern.test(source) ? pattern.lastIndex : 0;
  };
  for (let offset = 0, end; offset < source.length; offset = end) {
    const first = source.charAt(offset);
    if (first === ' ' || first === '\n' || first === '\t' || first === '\r') {
      end = offset + 1;
    } else if (first >= 'A' && (end = endOf(NAME, offset))) {
      tokens.push({ kind: 'name', text: source.slice(offset, end), offset });
    } else if (first === '$' && (end = endOf(VARIABLE, offset))) {
      tokens.push({ kind: 'variable', text: source.slice(offset + 1, end).trimStart(), offset });
    } else if ((first === '"' || first === "'") && (end = source.indexOf(first, offset + 1) + 1)) {
      tokens.push({ kind: 'string', text: source.slice(offset + 1, end - 1), offset });
    } else if (first >= '.' && first <= '9' && (end = endOf(NUMBER, offset))) {
      tokens.push({ kind: 'number', text: source.slice(offset, end), offset });
    } else {
      end = endOf(SYMBOL, offset);
      tokens.push({ kind: 'symbol', text: end > offset + 1 ? first + source.charAt(end - 1) : first, offset });
    }
  }
  return tokens;
}
