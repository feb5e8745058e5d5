import type { Paragraph, Run, Style } from './definition.js';
import { attributeOf, type Child, type Element } from '../../../xml/tree.js';
import { classesOf, colourOf, type Frame } from './look.js';

const UNSEEN = new Set(['head', 'script', 'style', 'template', 'noscript', 'svg', 'button', 'select']);

const STYLES = new Map<string, Style>(
  Object.entries<Style>({
    'b strong': { bold: true },
    'i em cite var dfn': { italics: true },
    'del s strike': { decoration: 'lineThrough' },
    'u ins': { decoration: 'underline' },
    sup: { sup: true },
    sub: { sub: true },
  }).flatMap(([names, style]) => names.split(' ').map((name) => [name, style] as const)),
);
const CODE = new Set(['code', 'tt', 'kbd', 'samp']);
/** What the text font may lack. */
const SYMBOLS = /([^\0-\u017f\u0384-\u03ce\u0400-\u045f\u2013\u2014\u2018-\u201e\u2020-\u2022\u2026\u20ac\u2122]+)/;

/** The style inside an inline element. */
function styleIn(element: Element, style: Style): Style {
  const { local } = element.name;
  if (CODE.has(local) && style.font !== 'code')
    return { ...style, font: 'code', fontSize: 0.87 * (style.fontSize ?? 10) };
  const color = classesOf(element).includes('token') ? colourOf(element) : undefined;
  return color ? { ...style, color } : { ...style, ...STYLES.get(local) };
}

/** Inline nodes as one block of text, or nothing if they are blank. `verbatim` keeps their white space. */
export function textBlock(nodes: readonly Child[], frame: Frame, verbatim = false): Paragraph | undefined {
  const { destinations, accent } = frame.sheet;
  const runs: Run[] = [];
  const add = (text: string, style: Style, href: string | undefined): void => {
    for (const [at, piece] of (style.font === 'code' ? [text] : text.split(SYMBOLS)).entries()) {
      if (piece === '') continue;
      const run = { ...style, text: piece, ...(at % 2 === 1 && { font: 'symbols' }) };
      if (href !== undefined) destinations.link(Object.assign(run, { color: accent }), href);
      runs.push(run);
    }
  };
  const addWords = (text: string, style: Style, href: string | undefined): void => {
    const plain = text.replace(/\u00ad|\p{Variation_Selector}/gu, '');
    if (verbatim) return add(plain.replaceAll('\t', '    '), style, href);
    const spaced = plain.replace(/[ \t\r\n]+/g, ' ');
    add(/[ \n]$/.test(runs.at(-1)?.text ?? ' ') ? spaced.replace(/^ /, '') : spaced, style, href);
  };
  const visit = (node: Child, style: Style, href: string | undefined): void => {
    if (node.kind === 'text') addWords(node.value, style, href);
    if (node.kind !== 'element' || isUnseen(node)) return;
    const { local } = node.name;
    destinations.note(node);
    if (local === 'br') add('\n', style, undefined);
    if (local === 'img') addWords(attributeOf(node, 'alt') ?? '', { ...style, italics: true }, href);
    const inner = styleIn(node, style);
    for (const child of node.children) visit(child, inner, local === 'a' ? attributeOf(node, 'href') : href);
  };
  for (const node of nodes) visit(node, frame.style, undefined);
  while (runs.at(-1)?.text.trim() === '') runs.pop();
  const last = runs.at(-1);
  if (!last) return undefined;
  last.text = last.text.trimEnd();
  return { text: runs, id: destinations.take() };
}

export function isUnseen(element: Element): boolean {
  return UNSEEN.has(element.name.local) || attributeOf(element, 'hidden') !== undefined;
}
