import { tokenizer, tokTypes as is, type Token } from 'acorn';

const OPENERS = [is.parenL, is.braceL, is.bracketL, is.dollarBraceL];
const CLOSERS = [is.parenR, is.braceR, is.bracketR];

/**
 * Code in which each `while` and each counting `for` evaluates `check` before its condition. A timeout covers a
 * function only up to its first `await`, so this is what stops an endless loop after one.
 */
export function withLoopChecks(code: string, check: string): string {
  if (!/\bwhile\s*\(|\bfor\s*\([^]*;/.test(code)) return code;
  const tokens = [...tokenizer(code, { ecmaVersion: 'latest' })];
  let [result, from] = ['', 0];
  tokens.forEach(({ type }, index) => {
    if ((type !== is._while && type !== is._for) || tokens[index + 1]?.type !== is.parenL) return;
    if (tokens[index - 1]?.type === is.dot || tokens[index - 1]?.type === is.questionDot) return;
    const before = type === is._while ? index + 1 : firstSemicolon(tokens, index + 1);
    const end = tokens[before]?.end;
    if (end === undefined || end < from) return;
    result += code.slice(from, end) + check + (tokens[before + 1]?.type === is.semi ? ',true' : ',');
    from = end;
  });
  return result + code.slice(from);
}

/** The index of the first semicolon directly inside the bracket at `open`, or -1. */
function firstSemicolon(tokens: readonly Token[], open: number): number {
  for (let index = open + 1, depth = 1; depth > 0 && index < tokens.length; index++) {
    const { type } = tokens[index] as Token;
    if (type === is.semi && depth === 1) return index;
    depth += Number(OPENERS.includes(type)) - Number(CLOSERS.includes(type));
  }
  return -1;
}
