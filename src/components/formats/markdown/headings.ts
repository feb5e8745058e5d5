import type { Token } from 'markdown-it';

const GIVEN_ID = /\{[ \t]*#([^\s{}]+)[ \t]*\}$/;

/** Gives each heading an id: the one in a closing `{#id}`, else GitHub's. Returns the text of the first `h1`. */
export function identifyHeadings(tokens: readonly Token[]): string | undefined {
  const headings: { token: Token; given: string | undefined; text: string }[] = [];
  tokens.forEach((token, at) => {
    if (token.type !== 'heading_open') return;
    const words = tokens[at + 1]?.children ?? [];
    const last = words.at(-1);
    const given = last?.type === 'text' ? GIVEN_ID.exec(last.content) : null;
    if (last && given) last.content = last.content.slice(0, given.index).trimEnd();
    headings.push({ token, given: given?.[1], text: plainText(words) });
  });
  const taken = new Set(headings.map(({ given }) => given));
  const repeats = new Map<string, number>();
  for (const { token, given, text } of headings) {
    const slug = text.toLowerCase().replace(/[^\p{L}\p{M}\p{N}\p{Pc} -]/gu, '') || 'section';
    const stem = slug.replaceAll(' ', '-');
    let id = given ?? stem;
    while (given === undefined && taken.has(id)) {
      repeats.set(stem, (repeats.get(stem) ?? 0) + 1);
      id = `${stem}-${repeats.get(stem)}`;
    }
    taken.add(id);
    token.attrSet('id', id);
  }
  return headings.find(({ token }) => token.tag === 'h1')?.text.trim();
}

/** The words of inline tokens, without their markup. */
export function plainText(tokens: readonly Token[]): string {
  let text = '';
  for (const { type, content } of tokens) {
    if (type === 'text' || type === 'text_special' || type === 'code_inline') text += content;
    else if (type === 'softbreak' || type === 'hardbreak') text += ' ';
  }
  return text;
}
