import { fileURLToPath } from 'node:url';
import t from 'tap';
import { parse } from 'yaml';
import { buildable } from '../support/build.js';
import { indexedPages } from '../support/search.js';
import { escaped, readFiles, sitemap, stylesheet } from '../support/site.js';

function docsSite(t, files, settings = {}) {
  const parameters = Object.entries({ search: 'false', ...settings }).map(
    ([name, value]) => `<map:parameter name="${name}" value="${escaped(value)}"/>`,
  );
  const block = `<map:block name="docs" src="docs" overrides="theme/">${parameters.join('')}</map:block>`;
  const content = Object.entries(files).map(([name, text]) => [/^theme\//.test(name) ? name : `content/${name}`, text]);
  const root = sitemap('<map:mount src="block:docs:/" uri-prefix=""/>', `<map:blocks>${block}</map:blocks>`);
  return buildable(t, { 'sitemap.xmap': root, ...Object.fromEntries(content) }, { strict: true, jobs: 1 });
}

/** The links of the `nav` with a class, as `text href`, with a star on the current one. */
function linksOf(html, name) {
  const [nav = ''] = new RegExp(`<nav[^>]* class="${name}"[^]*?</nav>`).exec(html) ?? [];
  return [...nav.matchAll(/<a [^>]*?href="([^"]*)"([^>]*)>([^]*?)<\/a>/g)].map(
    ([, href, rest, text]) => `${text.replace(/<.*?>/g, '')} ${href}${rest.includes('aria-current') ? ' *' : ''}`,
  );
}

const PAGES = {
  'index.md': '# Start\n\n[Go](guide/README.md) [on](/guide/2-b.md#part) ![](logo.svg)',
  'logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  CNAME: 'example.org',
  '.env': 'private',
  'zebra.md': '---\ntitle: Zebra crossing\nlabel: Zebra\n---\n[short](guide/first)',
  'ä b.html': '<title>Umlaut</title><h2>Same</h2><h2>Same</h2><h4>Deep</h4>',
  'secret.md': '---\nhidden: true\n---\n# Secret',
  'guide/README.md': '# The guide',
  'guide/10-a.md': '# Ten',
  'guide/2-b.md': '# Two\n## Part\n### Inner',
  'guide/first.md': '---\norder: 1\n---\n# First',
  'odd_ends/x.md': 'No heading',
};

t.test('folders give the menu, breadcrumbs and reading order, all with relative links', async (t) => {
  const { ok, out } = await docsSite(t, PAGES, {
    url: 'https://example.org/docs',
    edit: 'https://example.org/e/',
  }).build();
  const page = out['guide/2-b.html'];
  t.ok(ok);
  t.same(linksOf(page, 'menu'), [
    'Start ../index.html',
    'Umlaut ../%C3%A4%20b.html',
    'Zebra ../zebra.html',
    'The guide ../guide/index.html',
    'First ../guide/first.html',
    'Two ../guide/2-b.html *',
    'Ten ../guide/10-a.html',
    'x ../odd_ends/x.html',
  ]);
  t.match(page, '<span>Odd ends</span>');
  t.same(linksOf(page, 'breadcrumbs'), ['Home ../index.html', 'The guide ../guide/index.html']);
  t.same(linksOf(page, 'steps'), ['Previous First ../guide/first.html', 'Next Ten ../guide/10-a.html']);
  t.same(linksOf(page, 'contents'), ['Part #part', 'Inner #inner']);
  t.match(page, 'href="https://example.org/e/guide/2-b.md"');
  t.match(out['index.html'], '<a href="guide/index.html">Go</a> <a href="guide/2-b.html#part">on</a>');
  t.same(linksOf(out['ä b.html'], 'contents'), ['Same #same', 'Same #same-1']);
  t.match(linksOf(out['ä b.html'], 'menu')[1], / \*$/);
  t.hasProps(out, ['secret.html', '404.html', 'logo.svg', 'CNAME']);
  t.notOk(out['.env']);
  t.match(out['zebra.html'], '<a href="guide/first.html">short</a>');
  t.equal(out['sitemap.xml'].match(/<loc>https:\/\/example.org\/docs\/[^/]/g).length, 8);
  t.notMatch(out['sitemap.xml'], /secret|404/);
});

t.test('site.xml arranges the menu, and its top groups can be tabs', async (t) => {
  const xml = `<site><page href="index.md" label="Home"/>
    <group label="Learn" href="guide/"><page href="10-a.md"/><page href="/zebra.md"/><page href="https://example.org/a.md" label="Away"/></group>
    <group label="Rest"><others/></group></site>`;
  const { ok, out } = await docsSite(t, { ...PAGES, 'site.xml': xml }, { tabs: 'true' }).build();
  t.ok(ok);
  t.same(linksOf(out['zebra.html'], 'tabs'), ['Home index.html', 'Learn guide/10-a.html *', 'Rest %C3%A4%20b.html']);
  t.same(linksOf(out['zebra.html'], 'menu'), [
    'Ten guide/10-a.html',
    'Zebra zebra.html *',
    'Away https://example.org/a.md',
  ]);
  t.same(
    linksOf(out['odd_ends/x.html'], 'menu').map((link) => link.split(' ')[0]),
    ['Umlaut', 'The', 'First', 'Two', 'x'],
  );
});

t.test('a page that fails is named with its line, and the rest is built and searchable', async (t) => {
  const site = docsSite(t, { ...PAGES, 'zebra.md': '---\na: 1\n b: [\n---\n' }, { search: 'true' });
  const { broken, out } = await site.build();
  t.match(broken, {
    length: 1,
    0: { uri: 'zebra.html', problem: { location: { uri: /content\/zebra.md$/, line: 2 } } },
  });
  t.equal(linksOf(out['index.html'], 'menu').length, 8);
  t.ok(out['sitemap.xml']);
  t.equal(Object.keys(indexedPages(site.dest)).length, 7);
});

t.test('titles and settings stay text', async (t) => {
  const title = '</title><script>"&';
  const files = { 'index.md': `---\ntitle: '${title}'\n---\n`, 'javascript:a.md': 'text' };
  const site = docsSite(t, files, { title: '<b>', color: 'red}</style><i>', footer: '<u>', search: 'true' });
  const { ok, out } = await site.build();
  t.ok(ok);
  t.notMatch(out['index.html'].replace(/="[^"]*"/g, ''), /<script>"|<[biu]>|red}/);
  t.notMatch(out['index.html'], 'href="javascript:');
  t.equal(indexedPages(site.dest)['/index.html'].meta.title, title);
});

t.test('editing the text of a page builds that page alone, and editing its title builds the menus', async (t) => {
  const site = docsSite(t, PAGES);
  await site.build();
  site.edit({ 'content/guide/10-a.md': '# Ten\n\nMore.' });
  t.match(await site.build(), { rendered: 1, out: { 'guide/10-a.html': 'More.' } });
  site.edit({ 'content/guide/10-a.md': '# Eleven\n\nMore.' });
  t.match((await site.build()).out['zebra.html'], 'Eleven');
});

t.test('a large menu holds only the groups around the page', async (t) => {
  const pages = Array.from({ length: 210 }, (_, n) => [`part${n % 10}/${n}-page.md`, `# P${n}`]);
  const { ok, out } = await docsSite(t, { 'index.md': '# Home', ...Object.fromEntries(pages) }).build();
  t.ok(ok);
  t.equal(linksOf(out['part3/13-page.html'], 'menu').length, 1 + 9 + 21);
  t.same(linksOf(out['part3/203-page.html'], 'steps')[1], 'Next P4 ../part4/4-page.html');
});

t.test('a site overrides one template, writes its own 404 page and asks for one PDF', async (t) => {
  const { ok, out } = await docsSite(t, {
    'index.md': '---\npdf: true\n---\n# Home',
    'other.md': '# Other',
    '404.md': '# Lost',
    'theme/styles/page.xsl': stylesheet(
      '<xsl:import href="block:super:/styles/page.xsl"/><xsl:template name="brand"><b>Ours</b></xsl:template>',
    ),
  }).build();
  t.ok(ok);
  t.match(out['404.html'], /<b>Ours<\/b>[^]*>Lost<\/h1>/);
  t.same(
    Object.keys(out).filter((name) => name.endsWith('.pdf')),
    ['index.pdf'],
  );
});

t.test('a site with no home page gets the list of its pages as one', async (t) => {
  const { ok, out } = await docsSite(t, { 'b.md': '# B', 'a/c.md': '# C' }).build();
  t.ok(ok);
  t.same(linksOf(out['index.html'], 'menu'), ['B b.html', 'C a/c.html']);
});

t.test('the skeleton builds with --strict as its workflow does, its own pipeline being searchable too', async (t) => {
  const files = readFiles(fileURLToPath(new URL('../../site-skeleton', import.meta.url)));
  const site = buildable(t, files, { strict: true, define: { url: 'https://example.org/a' } });
  const { ok, out } = await site.build();
  t.ok(ok);
  t.match(out['sitemap.xml'], '<loc>https://example.org/a/releases.html</loc>');
  t.match(indexedPages(site.dest)['/releases.html'], {
    meta: { title: 'Releases' },
    content: /^Releases. Version 1.1.0/,
  });
  t.match(out['guide/writing.pdf'], /^%PDF/);
  const { steps } = parse(files['.github/workflows/site.yml']).jobs.build;
  t.ok(steps.some(({ run }) => /cocoon build --strict/.test(run)));
});

/** Each finding as `file:line message (hint)`. */
const shown = (findings) =>
  findings.map(({ problem: { location, message, hint } }) => {
    const place = [location?.uri.split('/site/').at(-1), location?.line].filter(Boolean).join(':');
    return `${place} ${message}${hint ? ` (${hint})` : ''}`;
  });

t.test('a link that leads nowhere names its line, the missing file and the one that was meant', async (t) => {
  const site = docsSite(t, {
    ...PAGES,
    'guide/links.md':
      '# L\n\n![](../logo.svgg)\n\n[a](frist.md) <b>b</b>\n[c](README.md#none) [d]\n\n[d]: <../no such.md>',
    'site.xml': '<site>\n<page href="gone.md"/><others/></site>',
  });
  const expected = [
    'content/site.xml:2 no file "content/gone.md"',
    'content/guide/links.md:5 no file "content/guide/frist.md" (did you mean "first.md"?)',
    'content/guide/links.md:3 no file "content/logo.svgg" (did you mean "logo.svg"?)',
    'content/guide/links.md:8 no file "content/no such.md"',
  ];
  const { broken, warnings } = await site.build();
  t.same(shown(broken), expected);
  t.same(shown(warnings), ['content/guide/links.md:6 a link leads to "#none", but "guide/index.html" has no such id']);
  t.same(shown((await site.build()).broken), expected, 'from the cache too');
});

t.test('a value that the block would pass over is a warning', async (t) => {
  const files = {
    'index.md': '---\ntitle: x\norder: first\nhidden: yes\nown: any\ncontents: 3\n---\n',
    'a.html': '<title>A</title>\n<meta name="pdf" content="1">',
  };
  t.same(shown((await docsSite(t, files).build()).warnings), [
    'content/a.html:2 pdf is "1", but must be true or false',
    'content/index.md:3 order is "first", but must be a number',
    'content/index.md:4 hidden is "yes", but must be true or false',
  ]);
  const { warnings, ok } = await docsSite(t, { 'index.md': '' }, { tabs: 'on' }).build({ strict: true });
  t.ok(ok, '--strict allows it');
  t.same(new Set(shown(warnings)), new Set([` the docs block's setting tabs is "on", but must be true or false`]));
});

t.test('an override in the wrong place is a warning, unless another file uses it', async (t) => {
  const original = '<xsl:import href="block:super:/styles/page.xsl"/>';
  const site = docsSite(t, { 'index.md': '', 'theme/page.xsl': stylesheet(original), 'theme/notes.txt': '' });
  t.ok((await site.build({ strict: true })).ok, '--strict allows it');
  t.same(
    new Set(shown((await site.build()).warnings)),
    new Set([
      'theme/page.xsl this file replaces nothing, as the block "docs" has no "page.xsl" ' +
        '(to replace its "styles/page.xsl", move this file to theme/styles/page.xsl)',
    ]),
  );
  site.edit({
    'theme/page.xsl': null,
    'theme/own/head.xsl': stylesheet(''),
    'theme/styles/page.xsl': stylesheet(`${original}<xsl:import href="../own/head.xsl"/>`),
  });
  t.same((await site.build()).warnings, []);
});

t.test('a page with no title takes the whole name of its file, and a link to a folder needs no slash', async (t) => {
  const files = {
    'index.md': '[a](one) [b](one/two)',
    'v1.2.md': 'text',
    'one/index.md': '# 1',
    'one/two/README.md': '# 2',
  };
  const { broken, out } = await docsSite(t, files).build();
  t.same(broken, []);
  t.match(out['v1.2.html'], '<h1>v1.2</h1>');
  t.match(linksOf(out['index.html'], 'menu'), { 1: 'v1.2 v1.2.html' });
});
