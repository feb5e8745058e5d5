import type { TokenStream } from 'prismjs';
import { defineTransformer } from '../../pipeline/component.js';
import { optionalPackage } from '../../pipeline/optional-package.js';
import type { TreeBuilder } from '../../xml/builder.js';
import { addCopy, builderFor, startCopy } from '../../xml/copying.js';
import { nameOf, type Name } from '../../xml/name.js';
import { attributeOf, textOf, type Element, type Parent } from '../../xml/tree.js';

const prism = optionalPackage('prismjs', 'highlighting code', () => import('../formats/prism.js'));
const CLASS = nameOf('class');
/** Some grammars take quadratic time, and nobody reads this much code in colour. */
const LONGEST = 100_000;

export default defineTransformer({
  summary:
    'Highlights each `<pre><code class="language-NAME">` with Prism, as `<span class="token KIND">`. ' +
    'Code that holds markup, or is in an unknown language, stays as it is.',
  async transform(input, { sources }) {
    if (!holdsCode(input)) return input;
    const { tokenizerFor } = await prism(sources);
    const out = builderFor(input);
    const replace = (element: Element): boolean => {
      const language = languageOf(element);
      const tokenize = language === undefined ? undefined : tokenizerFor(language);
      if (!tokenize) return false;
      startCopy(out, element);
      addTokens(out, tokenize(textOf(element)), nameOf('span', element.name.uri));
      out.endElement();
      return true;
    };
    addCopy(out, input, { replace });
    return out.finish();
  },
});

function holdsCode(parent: Parent): boolean {
  return parent.children.some((node) => node.kind === 'element' && (languageOf(node) !== undefined || holdsCode(node)));
}

function languageOf(code: Element): string | undefined {
  if (code.name.local !== 'code' || code.parent.name.local !== 'pre') return undefined;
  if (!code.children.every((node) => node.kind === 'text' && node.value.length <= LONGEST)) return undefined;
  return /(?:^|\s)language-(\S+)/.exec(attributeOf(code, 'class') ?? '')?.[1];
}

function addTokens(out: TreeBuilder, tokens: TokenStream, span: Name): void {
  if (typeof tokens === 'string') return out.text(tokens);
  if (Array.isArray(tokens)) return tokens.forEach((token) => addTokens(out, token, span));
  out.startElement(span);
  out.attribute(CLASS, ['token', tokens.type, tokens.alias ?? []].flat().join(' '));
  addTokens(out, tokens.content, span);
  out.endElement();
}
