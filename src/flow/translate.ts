import { tokenizer, tokTypes as is, type Token } from 'acorn';
import { SiteError } from '../diagnostic/site-error.js';

/** The global that translated code calls. */
export const RUNTIME = '__cocoon';

/** The index of the bracket that closes the one at `open`. */
function closing(tokens: readonly Token[], open: number): number {
  let index = open;
  for (let depth = 0; index < tokens.length; index++) {
    depth += Number(tokens[index]?.type === is.parenL) - Number(tokens[index]?.type === is.parenR);
    if (depth === 0) break;
  }
  return index;
}

/**
 * A script as V8 can run it, line for line. A stopped script must not go on, so each `catch` and `finally` starts
 * with a guard. Rhino's `for each` and `catch (e if …)` become their standard forms.
 */
export function translate(source: string, uri: string, firstLine = 1): string {
  const tokens: Token[] = [];
  try {
    for (const token of tokenizer(source, { ecmaVersion: 'latest', locations: true })) tokens.push(token);
  } catch {
    // V8 reports the same fault, in the words of all other syntax errors.
  }
  const text = (token: Token | undefined): string => (token ? source.slice(token.start, token.end) : '');
  const edits = new Map<Token | undefined, string>();
  tokens.forEach((token, index) => {
    const next = tokens[index + 1];
    if (token.type === is._catch || token.type === is._finally) {
      const close = next?.type === is.parenL ? closing(tokens, index + 1) : index;
      const [condition, brace] = [tokens[index + 3], tokens[close + 1]];
      if (brace?.type !== is.braceL) return;
      if (close === index || condition?.type !== is._if) return void edits.set(brace, `{${RUNTIME}.guard();`);
      edits.set(condition, `){${RUNTIME}.guard();if(!(`).set(brace, `)throw ${text(tokens[index + 2])};`);
    } else if (token.type === is._for && text(next) === 'each') {
      const close = closing(tokens, index + 2);
      const word = tokens.slice(index, close).find(({ type }) => type === is._in);
      edits.set(next, '').set(word, `of ${RUNTIME}.values(`).set(tokens[close], '))');
    } else if (
      token.type === is.dot &&
      tokens
        .slice(index + 1, index + 4)
        .map(text)
        .join('') === 'length()'
    ) {
      edits.set(next, '__length');
    } else if (text(token) === 'async' && isAsync(tokens, index)) {
      const location = { uri, line: firstLine - 1 + (token.loc?.start.line ?? 1) };
      throw new SiteError('a flow script cannot be async', { location, hint: 'the cocoon object waits by itself' });
    }
  });
  let [result, from] = ['', 0];
  for (const token of tokens.filter((one) => edits.has(one))) {
    result += source.slice(from, token.start) + edits.get(token);
    from = token.end;
  }
  return result + source.slice(from);
}

function isAsync(tokens: readonly Token[], index: number): boolean {
  const next = tokens[index + 1];
  if (next?.type === is.parenL) return tokens[closing(tokens, index + 1) + 1]?.type === is.arrow;
  return (
    (next?.type === is._function || next?.type === is.name) && next.loc?.start.line === tokens[index]?.loc?.end.line
  );
}
