import fc from 'fast-check';
import t from 'tap';
import { parse } from 'yaml';
import { splitFrontMatter } from '../../dist/components/formats/markdown/front-matter.js';
import { defaultLimits } from '../../dist/diagnostic/limits.js';
import { buildable } from '../support/build.js';
import { openSite, sitemap } from '../support/site.js';

const SITEMAP = sitemap(`
  <map:match pattern="list"><map:generate type="pages" src="pages"/><map:serialize type="xml"/></map:match>
  <map:match pattern="lit/*">
    <map:generate type="markdown" src="{1}"/><map:transform type="highlight"/><map:serialize type="xml"/>
  </map:match>
  <map:match pattern="*.md"><map:generate type="markdown" src="{0}"/><map:serialize type="xml"/></map:match>
  <map:match pattern="*.json"><map:generate type="json" src="{0}"/><map:serialize type="xml"/></map:match>
  <map:match pattern="*.yaml"><map:generate type="yaml" src="{0}"/><map:serialize type="xml"/></map:match>`);

const generate = (t, name, content, uri = name) => openSite(t, { 'sitemap.xmap': SITEMAP, [name]: content })(uri);
const inside = (name, { text, error }) =>
  error ?? new RegExp(`<${name}>([^]*)</${name}>`).exec(text)[1].replace(/(?<=>)\n+/g, '');
const bodyOf = async (t, markdown, uri) => inside('body', await generate(t, 'a.md', markdown, uri));
const note = (kind, title, content) =>
  `<div class="admonition ${kind}"><p class="admonition-title">${title}</p>${content}</div>`;

const SAMPLE = `# Tïtle

Some *text*,  \nwith \`<code>\`, [a link](b.md "B") and ![an *image*](c.png).[^1]

| a | b |
|---|--:|
| 1 | ~~2~~ |

- tight
- list

\`\`\`js title="a.js"
if (a < b) {}
\`\`\`

[^1]: A note.
`;

t.test('Markdown becomes HTML, with tables, footnotes and code', async (t) => {
  t.equal(
    await bodyOf(t, SAMPLE),
    '<h1 id="tïtle">Tïtle</h1><p>Some <em>text</em>,<br/>with <code>&lt;code&gt;</code>, ' +
      '<a href="b.md" title="B">a link</a> and <img src="c.png" alt="an image"/>.' +
      '<sup><a href="#fn:1" id="fnref:1" role="doc-noteref">1</a></sup></p>' +
      '<table><thead><tr><th>a</th><th style="text-align:right">b</th></tr></thead>' +
      '<tbody><tr><td>1</td><td style="text-align:right"><s>2</s></td></tr></tbody></table>' +
      '<ul><li>tight</li><li>list</li></ul>' +
      '<pre data-title="a.js"><code class="language-js">if (a &lt; b) {}\n</code></pre>' +
      '<section class="footnotes" role="doc-endnotes"><ol><li id="fn:1">' +
      '<p>A note. <a href="#fnref:1" role="doc-backlink">↩︎</a></p></li></ol></section>',
  );
});

t.test('HTML in Markdown nests as in a browser, and changes nothing around it', async (t) => {
  const html = '<div align=center>\n\n*a*<br>\n\n</div>\n\n';
  t.equal(await bodyOf(t, html + SAMPLE), `<div align="center"><p><em>a</em><br/></p></div>${await bodyOf(t, SAMPLE)}`);
});

t.test('a BOM, CRLF or UTF-16 changes nothing', async (t) => {
  const text = `---\ntitle: Ünï\nlist: [a]\n---\n${SAMPLE}`;
  const expected = (await generate(t, 'a.md', text)).text;
  const crlf = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  for (const saved of [crlf, Buffer.from(crlf, 'utf16le'), Buffer.from(crlf, 'utf16le').swap16()]) {
    t.equal((await generate(t, 'a.md', saved)).text, expected);
    t.match((await generate(t, 'pages/a.md', saved, 'list')).text, '<title>Ünï</title>');
  }
});

t.test('headings get the ids that GitHub gives, or their own', async (t) => {
  const body = await bodyOf(t, '## A `b`, c!\n## Same\n## Same\n## Other {#same-1}\n## ?');
  t.same(body.match(/(?<=id=")[^"]*/g), ['a-b-c', 'same', 'same-2', 'same-1', 'section']);
  t.match(body, '>Other</h2>');
});

t.test('admonitions are read as GitHub, VitePress and MkDocs write them', async (t) => {
  t.equal(
    await bodyOf(t, '> [!TIP]\n> One\n>\n> > two'),
    note('tip', 'Tip', '<p>One</p><blockquote><p>two</p></blockquote>'),
  );
  t.equal(await bodyOf(t, '> [!OTHER]\n> a'), '<blockquote><p>[!OTHER]\na</p></blockquote>');
  t.equal(
    await bodyOf(t, '!!! warning "*Mind*"\n    a\n\nb'),
    `${note('warning', '<em>Mind</em>', '<p>a</p>')}<p>b</p>`,
  );
  t.equal(
    await bodyOf(t, '::: note\n::: details More\n```\n:::\n```\n:::\na\n:::\nb'),
    `${note('note', 'Note', '<details><summary>More</summary><pre><code>:::\n</code></pre></details><p>a</p>')}<p>b</p>`,
  );
  t.equal(
    await bodyOf(t, '> [!NOTE]\n> ::: tip\n> > [!CAUTION]\n> > a\n\n- ::: cards\n  b\n- c'),
    note('note', 'Note', note('tip', 'Tip', note('caution', 'Caution', '<p>a</p>'))) +
      '<ul><li><div class="cards"><p>b</p></div></li><li>c</li></ul>',
  );
});

t.test('front matter goes into the head as it was written', async (t) => {
  const matter = '---\ntitle: "a <b>"\nversion: 1.10\ntags: [x, y]\nauthor:\n  name: N\nlinks:\n- to: z\n---\n# Other';
  t.equal(
    inside('head', await generate(t, 'a.md', matter)),
    '<title>a &lt;b&gt;</title><meta name="version" content="1.10"/><meta name="tags" content="x"/>' +
      '<meta name="tags" content="y"/><meta name="author.name" content="N"/><meta name="links.1.to" content="z"/>',
  );
  t.equal(inside('head', await generate(t, 'a.md', '---\n---\n# The *top*\n\n---\n')), '<title>The top</title>');
});

t.test('broken front matter names its file and line', async (t) => {
  const errorOf = async (matter) => (await generate(t, 'a.md', matter)).error;
  t.match(await errorOf('---\na: 1\ntitle: b: c\n---\n'), /^a.md:3 the front matter is not valid: nested mappings/);
  t.match(await errorOf('---\na: 1\na: 2\n---\n'), /^a.md:3 .* unique/);
  t.match(await errorOf('---\na: 1\nb: *c\n---\n'), /^a.md:3 .* unresolved alias/);
  t.match(await errorOf('---\na: &a [*a]\n---\n'), /^a.md:2 the front matter is nested too deeply/);
  t.equal(await errorOf('---\ntitle: a\n\ntext'), 'a.md:1 the front matter is never closed');
  t.match(await errorOf('---\n- a\n---\n'), /^a.md:2 the front matter must be lines/);
});

t.test('one-line fields mean what they mean to the YAML parser', async (t) => {
  const value = fc.string({ unit: fc.constantFrom(...'aaé1 :#"\'\\/-,[{&*!|>%\t\u00a0\u2028'), maxLength: 6 });
  const agrees = async (written) => {
    const yaml = `a: ${written}\n`;
    const read = splitFrontMatter(`---\n${yaml}---\n`, 'a.md', defaultLimits).then(
      ({ fields }) => fields[0]?.[1],
      String,
    );
    try {
      const { a } = parse(yaml, { schema: 'failsafe', logLevel: 'error' });
      return typeof a !== 'string' || a === (await read);
    } catch {
      return /^SiteError/.test(await read);
    }
  };
  await t.resolves(fc.assert(fc.asyncProperty(value, agrees), { seed: 1, numRuns: 2000 }));
});

t.test('code is highlighted in a known language and stays the same text', async (t) => {
  t.equal(
    await bodyOf(t, '```JS\nlet a = "</b>"\n```\n```unknown\nlet\n```', 'lit/a.md'),
    '<pre><code class="language-JS"><span class="token keyword">let</span> a <span class="token operator">=</span> ' +
      '<span class="token string">"&lt;/b&gt;"</span></code></pre><pre><code class="language-unknown">let\n</code></pre>',
  );
});

t.test('the colours of one language do not depend on which others were used before', async (t) => {
  const code = '```java\n/** @param a */\n```';
  const before = await bodyOf(t, code, 'lit/a.md');
  t.match(await bodyOf(t, code.replace('java', 'javadoc'), 'lit/a.md'), 'token keyword');
  t.equal(await bodyOf(t, code, 'lit/a.md'), before);
});

t.test('JSON and YAML give the XML of XPath 3.1, in the order written', async (t) => {
  const expected =
    '<map xmlns="http://www.w3.org/2005/xpath-functions"><array key="b"><number>12345678901234567890</number><null/>' +
    '<map><boolean key="&lt;">true</boolean></map></array><string key="1">no</string></map>';
  t.equal(
    (await generate(t, 'a.json', '\ufeff{"b": [12345678901234567890, null, {"<": true}], "1": "no"}')).text,
    expected,
  );
  t.equal((await generate(t, 'a.yaml', 'b:\n- 12345678901234567890\n- ~\n- "<": true\n1: no\n')).text, expected);
});

t.test('the lines of YAML may end in CRLF or CR', async (t) => {
  const read = async (end) => (await generate(t, 'a.yaml', ['a: 1', 'b: |', '  x', '  y', ''].join(end))).text;
  for (const end of ['\r\n', '\r']) t.match(await read(end), '<string key="b">x\ny\n</string>');
});

t.test('broken JSON or YAML names its file and line', async (t) => {
  t.equal((await generate(t, 'a.json', '{\n"a": 1\n"b": 2}')).error, 'a.json:3 the JSON is not valid: comma expected');
  t.match((await generate(t, 'a.json', '['.repeat(1e5))).error, /^a.json:1 the JSON is nested too deeply/);
  t.match((await generate(t, 'a.yaml', 'a: 1\n---\nb: 2')).error, /^a.yaml:2 .* second document/);
  const doubling = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join('\n');
  t.match((await generate(t, 'a.yaml', `a0: &a0 x\n${doubling}`)).error, /^a.yaml:1 .* alias count/);
});

t.test('a list of pages reads a title in the legacy encoding that its page is in', async (t) => {
  const listed = async (html) => (await generate(t, 'pages/a.html', Buffer.from(html, 'latin1'), 'list')).text;
  t.match(await listed('<title>\x93caf\xe9\x94</title>'), '<title>“café”</title>');
  t.match(await listed('<meta charset="koi8-r"><title>\xed\xc9\xd2</title>'), '<title>Мир</title>');
});

t.test('a list of pages reads titles and front matter whose lines end in CRLF or CR', async (t) => {
  for (const end of ['\r\n', '\r']) {
    for (const heading of ['# A', 'A\n==']) {
      const page = `---\norder: 2\n---\nIntro\n\n${heading}\ntext`.replaceAll('\n', end);
      t.match((await generate(t, 'pages/a.md', page, 'list')).text, '<title>A</title><meta name="order" content="2"/>');
    }
  }
});

t.test('a list of pages has their titles, and depends on no more of them', async (t) => {
  const pages = {
    'pages/a b.md': '---\norder: 2\n---\nIntro\n\n# A\ntext',
    'pages/broken.md': '---\n[\n---\n',
    'pages/code.md': '```\n# no title\n```',
    'pages/sub/c.html': '<h1>C <i>d</i></h1>text',
    'pages/other.txt': '',
  };
  const site = buildable(t, { 'sitemap.xmap': SITEMAP, ...pages }, { uris: ['list'] });
  t.equal(
    inside('pages', { text: (await site.build()).out['list.xml'] }),
    '<page name="a b.md" path="a%20b.md"><title>A</title><meta name="order" content="2"/></page>' +
      '<page name="broken.md" path="broken.md"/><page name="code.md" path="code.md"/><file name="other.txt" path="other.txt"/>' +
      '<folder name="sub" path="sub/"><page name="c.html" path="sub/c.html"><title>C d</title></page></folder>',
  );
  site.edit({ 'pages/a b.md': `${pages['pages/a b.md']} more`, 'pages/sub/c.html': '<h1>C <i>d</i></h1>other' });
  t.equal((await site.build()).rendered, 0);
  site.edit({ 'pages/a b.md': pages['pages/a b.md'].replace('# A', '# B') });
  t.match((await site.build()).out['list.xml'], '<title>B</title>');
});
