import sharp from 'sharp';
import t from 'tap';
import { extractText, getDocumentProxy } from 'unpdf';
import { openSite, sitemap } from '../support/site.js';

const SITEMAP = sitemap(`
  <map:match pattern="**.pdf"><map:generate type="html" src="{1}.html"/><map:serialize type="pdf"/></map:match>
  <map:match pattern="**"><map:read src="{1}"/></map:match>`);

async function pdfOf(t, html, files = {}) {
  const get = openSite(t, { 'sitemap.xmap': SITEMAP, 'in/a.html': html, ...files });
  const answer = await get('in/a.pdf');
  t.equal(answer.error, undefined);
  const pdf = await getDocumentProxy(new Uint8Array(answer.body));
  const { text: pages } = await extractText(pdf);
  return { ...answer, get, pdf, pages, text: pages.join(' ').replace(/\s+/g, ' ') };
}

const numbered = (count, make) => Array.from({ length: count }, (_, number) => make(`w${number}x`)).join('');

t.test('a PDF has the text, bookmarks and links of its page, and the same bytes each time', async (t) => {
  const { pdf, text, type, body, get } = await pdfOf(
    t,
    `<title>T</title><base href="https://example.org/in/a.html"><script>unseen</script>
     <h1>Top</h1><p>Жук → <b>bold</b> <a href="b.html">out</a> <a href="#constructor">in</a> <a href="#none">no</a>
     <h2 id="constructor">One</h2><h3 id="constructor">Deep</h3><h2>Two</h2><ul><li>item<ol><li>inner</ol></ul>
     <dl><dt>term<dd>meaning</dl><pre>a &lt; b</pre><p hidden>unseen</p>`,
  );
  t.equal(type, 'application/pdf');
  t.match(text, /^Top Жук → bold out in no One Deep Two item.* inner.* term meaning a < b 1 \/ 1$/);
  const shape = (items) => items.map(({ title, items }) => [title, ...shape(items)]);
  t.same(shape(await pdf.getOutline()), [['Top', ['One', ['Deep']], ['Two']]]);
  const [out, inner, ...others] = await (await pdf.getPage(1)).getAnnotations();
  t.equal(out.url, 'https://example.org/in/b.html');
  t.ok(await pdf.getDestination(inner.dest));
  t.same(others, []);
  t.ok(body.equals((await get('in/a.pdf')).body));
});

t.test('nothing is lost from blocks that are longer than a page', async (t) => {
  const cases = {
    code: `<h2>H</h2><pre>${numbered(150, (word) => `${word}\n`)}</pre>`,
    cell: `<h2>H</h2><table><tr><th>a<th>b<tr><td>c<td>${numbered(150, (word) => `<p>${word}`)}</table>`,
    rows: `<h2>H</h2><table><tr><th>a${numbered(150, (word) => `<tr><td>${word}`)}</table>`,
    spans: `<table>${numbered(150, (word) => `<tr><td rowspan=2>${word}<td colspan=3>a<tr><td>b`)}<tr></table>`,
    note: `<h2>H</h2><div class="admonition note"><ul>${numbered(150, (word) => `<li>${word}`)}</ul></div>`,
    headings: `${numbered(149, (word) => `<h2>${word}</h2>`)}<p>w149x`,
  };
  for (const [name, html] of Object.entries(cases)) {
    const { text, pages } = await pdfOf(t, html);
    t.equal(new Set(text.match(/w\d+x/g)).size, 150, name);
    t.ok(pages.length > 1);
  }
});

t.test('empty and odd markup gives a PDF too', async (t) => {
  const html =
    '<h1></h1><ul></ul><ul><li></ul><table></table><table><tr><td></table><pre></pre><blockquote></blockquote>end';
  t.match((await pdfOf(t, html)).text, 'end');
  t.equal((await pdfOf(t, '')).text, '1 / 1');
});

t.test('images come through the sitemap, and one that cannot be had shows its words', async (t) => {
  const gif = await sharp({ create: { width: 3, height: 2, channels: 3, background: 'red' } })
    .gif()
    .toBuffer();
  const { body, text, warnings } = await pdfOf(
    t,
    '<p>a <a href="x"><img src="../b c.gif" alt="shown"></a> <img src="none.png" alt="missing"> <img src="bad.png" alt="damaged">',
    { 'b c.gif': gif, 'in/bad.png': 'not an image' },
  );
  t.match(body.toString('latin1'), /\/Subtype \/Image[^>]*\/Width 3\n\/Height 2/);
  t.match(text, /^a missing damaged/);
  t.match(warnings, [/"bad.png" is left out of the PDF/]);
});

t.test('letters that the fonts lack give a warning', async (t) => {
  t.match((await pdfOf(t, '<p>a 漢')).warnings, [/cannot show "漢"/]);
  t.same((await pdfOf(t, '<p>é ß Ω ʻ')).warnings, []);
});
