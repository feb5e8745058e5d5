// The same Markdown pages as a site for each tool.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Ends every page. */
export const LAST_WORDS = 'That is all for this page.';

const PAGES_IN_FOLDER = 50;
const SYLLABLES = 'ka lo mi ne ru sa te vi po da fen gor hil jun bar cel'.split(' ');

const layout = (title, content) =>
  `<html lang="en"><head><title>${title}</title></head><body><header><a href="/index.html">Home</a></header>` +
  `<main><h1>${title}</h1>${content}</main></body></html>`;
const sitemap = (components, statements) =>
  `<map:sitemap xmlns:map="http://apache.org/cocoon/sitemap/1.0"><map:components>${components}</map:components>
   <map:pipelines><map:pipeline>${statements}</map:pipeline></map:pipelines></map:sitemap>`;

const eleventy = (engine) => ({
  'eleventy.config.mjs': `export default (config) => {
    config.addGlobalData('layout', 'page.liquid');
    config.addGlobalData('permalink', () => ({ page }) => page.filePathStem + '.html');
    const dir = { input: 'content', output: 'out', includes: '../layouts' };
    return { dir, markdownTemplateEngine: ${JSON.stringify(engine)} };
  };`,
  'layouts/page.liquid': `<!DOCTYPE html>${layout('{{ title | escape }}', '{{ content }}')}`,
});

/** What each tool needs beside `content/` to write `content/a/b.md` as `out/a/b.html`, with no highlighting. */
const SETUPS = {
  plain: {
    'sitemap.xmap': sitemap(
      '',
      `<map:match pattern="**.html">
         <map:generate type="markdown" src="content/{1}.md"/>
         <map:transform src="page.xsl"/>
         <map:serialize type="html5"/>
       </map:match>`,
    ),
    'page.xsl': `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:template match="html">
      ${layout('<xsl:value-of select="head/title"/>', '<xsl:copy-of select="body/node()"/>')}
      </xsl:template></xsl:stylesheet>`,
  },
  // Eleventy is at its fastest when it does not also read each page as a Liquid template, as it does by default.
  eleventy: eleventy(false),
  'eleventy-default': eleventy('liquid'),
  hugo: {
    'hugo.toml': `publishDir = "out"\nuglyURLs = true\ndisableKinds = ["taxonomy", "term", "rss", "sitemap", "section"]
      [markup.highlight]\ncodeFences = false\n`,
    'layouts/_default/single.html': `<!DOCTYPE html>${layout('{{ .Title }}', '{{ .Content }}')}`,
    'layouts/index.html': `<!DOCTYPE html>${layout('{{ .Title }}', '{{ .Content }}')}`,
  },
  docs: {
    'sitemap.xmap': sitemap(
      '<map:blocks><map:block name="docs" src="docs"/></map:blocks>',
      '<map:mount src="block:docs:/" uri-prefix=""/>',
    ),
  },
};

const pathOf = (number) => `part-${Math.floor(number / PAGES_IN_FOLDER)}/page-${number}`;

/** About 4 KB of prose, lists, code and a table, the same on every run. */
function page(number, count) {
  let state = number + 1;
  const random = (below) => (state = (state * 48271) % 2147483647) % below;
  const word = () => Array.from({ length: 1 + random(3) }, () => SYLLABLES[random(SYLLABLES.length)]).join('');
  const words = (length) => Array.from({ length }, word).join(' ');
  const link = () => `[${words(2)}](../${pathOf(random(count))}.html)`;
  const paragraph = () =>
    `${words(20)} **${words(2)}** ${words(15)},\n${link()} ${words(12)} \`${word()}\` ${words(18)}.`;
  const lines = (length, line) => Array.from({ length }, line).join('\n');
  return [
    `---\ntitle: ${words(3)}\ndescription: ${words(10)}\n---`,
    paragraph(),
    `## ${words(3)}`,
    paragraph(),
    lines(5, () => `- ${words(8)} *${word()}*`),
    paragraph(),
    `## ${words(3)}`,
    paragraph(),
    `\`\`\`js\n${lines(6, () => `const ${word()} = ${word()}('${words(2)}', ${random(100)});`)}\n\`\`\``,
    `### ${words(2)}`,
    paragraph(),
    `| ${word()} | ${word()} |\n| --- | --- |\n${lines(4, () => `| ${word()} | ${words(6)} |`)}`,
    `> ${words(25)}`,
    `${LAST_WORDS}\n`,
  ].join('\n\n');
}

/** Writes `count` pages, and a home page that links to each, as a site for a tool in `SETUPS`. */
export function writeMarkdownSite(folder, tool, count) {
  const write = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  };
  const numbers = Array.from({ length: count }, (_, number) => number);
  const links = numbers.map((number) => `- [Page ${number}](${pathOf(number)}.html)\n`).join('');
  write(`content/${tool === 'hugo' ? '_' : ''}index.md`, `---\ntitle: Home\n---\n\n${links}`);
  for (const number of numbers) write(`content/${pathOf(number)}.md`, page(number, count));
  for (const [name, content] of Object.entries(SETUPS[tool])) write(name, content);
}
