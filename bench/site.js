import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const VOLUME = 50;
const NOTES = 8;

/** A page's path without its extension: it is built from `content/PATH.xml` into `PATH.html`. */
export const pathOfPage = (number) => `v${Math.floor(number / VOLUME)}/a${number}`;

/**
 * Writes the benchmark site, the same bytes every time. Each page has a source of about 12 KB, is joined with the
 * contents of its volume of 50, and passes two stylesheets, which are marked with `version`.
 */
export function writeSite(folder, pages, version = '1.0') {
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  cpSync(new URL('site', import.meta.url), folder, { recursive: true });
  for (const name of ['article.xsl', 'layout.xsl']) {
    write(name, readFileSync(join(folder, name), 'utf8').replace('version="1.0"', `version="${version}"`));
  }
  const { words, article } = author(pages);
  const volumes = [];
  for (let first = 0; first < pages; first += VOLUME) {
    const entries = times(Math.min(VOLUME, pages - first), (index) => {
      const title = words(3);
      write(`content/${pathOfPage(first + index)}.xml`, article(title));
      return see(first + index, title);
    });
    write(`content/${dirname(pathOfPage(first))}/contents.xml`, `<contents>${entries}</contents>\n`);
    volumes.push(`<point>${see(first, `Volume ${volumes.length + 1}`)}</point>`);
  }
  write('content/index.xml', `<article><head>Volumes</head><points>${volumes.join('')}</points></article>\n`);
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const see = (number, text) => `<see page="${pathOfPage(number)}.html">${text}</see>`;

/** Makes up text from a fixed seed. */
function author(pages) {
  let state = 1;
  const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const vocabulary = Array.from({ length: 3000 }, () => times(2 + below(9), () => 'aeiouübdgklmnrst'[below(16)]));
  const words = (count) => times(count, () => ` ${vocabulary[below(vocabulary.length)]}`).slice(1);
  const paragraph = () =>
    `<p>${words(13)} <i>${words(2)}</i> ${words(11)} <cite note="n${below(NOTES)}"/> ${words(9)} ` +
    `${see(below(pages), words(2))} <kbd>${words(1)}</kbd> ${words(11)}.</p>\n`;
  const insets = [
    () => `<grid>${times(5, () => `<line>${times(4, () => `<box>${words(2)}</box>`)}</line>`)}</grid>`,
    () => `<points>${times(6, () => `<point>${words(8)}</point>`)}</points>`,
    () => `<listing>while (x &lt; y)\n  ${words(12)};</listing>`,
    () => `<aside>${words(30)}</aside>`,
  ];
  const part = (inner = '') =>
    `<part><head>${words(3)}</head>\n${times(2, paragraph)}${insets[below(insets.length)]()}\n${inner}</part>\n`;
  const article = (title) => {
    const notes = times(NOTES, (number) => `<note name="n${number}">${words(2)}</note>`);
    return `<article><head>${title}</head><notes>${notes}</notes>\n${times(3, () => part(part() + part()))}</article>\n`;
  };
  return { words, article };
}
