import { isTokenAtKeyword, isTokenBadURL, isTokenFunction, isTokenString, isTokenURL } from '@csstools/css-tokenizer';
import { isTokenWhiteSpaceOrComment, tokenize } from '@csstools/css-tokenizer';

/** CSS with each `url()` and `@import` replaced. A reference that `replace` gives nothing for leads nowhere. */
export function withCssReferences(css: string, replace: (reference: string) => string | undefined): string {
  if (!/[(@]/.test(css)) return css;
  const quoted = (reference: string): string => JSON.stringify(replace(reference) ?? '#');
  let awaitsReference = false;
  const pieces = tokenize({ css }).map((token) => {
    if (isTokenWhiteSpaceOrComment(token)) return token[1];
    const isReference = awaitsReference;
    awaitsReference = (isTokenFunction(token) || isTokenAtKeyword(token)) && /^(url|import)$/i.test(token[4].value);
    if (isTokenBadURL(token)) return 'none';
    if (isTokenURL(token)) return token[4].value.startsWith('#') ? token[1] : `url(${quoted(token[4].value)})`;
    return isReference && isTokenString(token) ? quoted(token[4].value) : token[1];
  });
  return pieces.join('');
}
