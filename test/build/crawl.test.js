import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { buildable, buildSite } from '../support/build.js';
import { sitemap, sitemapOf, stylesheet } from '../support/site.js';

const READ_ALL = '<map:match pattern="**"><map:read src="www/{1}"/></map:match>';
const page = (pattern, src, type = 'html') =>
  `<map:match pattern="${pattern}"><map:generate src="${src}"/><map:serialize type="${type}"/></map:match>`;
const redirect = (pattern, uri) => `<map:match pattern="${pattern}"><map:redirect-to uri="${uri}"/></map:match>`;
const links = (...hrefs) => `<p>${hrefs.map((href) => `<a href="${href}">x</a>`).join('')}</p>`;
const hrefs = (html) => [...html.matchAll(/href="([^"]*)"/g)].map(([, href]) => href);
const messages = (findings) => findings.map(({ uri, problem }) => `${uri}: ${problem.message}`);

t.test('the crawl starts at the home page and follows links through HTML and CSS', async (t) => {
  const { out, ok } = await buildSite(t, {
    'sitemap.xmap': sitemap(READ_ALL),
    'www/index.html': `<link rel="stylesheet" href="look.css?v=2">${links('in/a%20b.html', 'https://example.org/x')}`,
    'www/in/a b.html': '<!-- <img src="hidden.png"> -->',
    'www/look.css': 'p { background: url(dot.png) }',
    'www/dot.png': 'dot',
    'www/unlinked.html': '',
  });
  t.same(Object.keys(out), ['dot.png', 'in/a b.html', 'index.html', 'look.css']);
  t.ok(ok);
});

t.test('an empty src is the folder, and does not publish the sitemap', async (t) => {
  const files = { 'sitemap.xmap': sitemap('<map:match pattern="*"><map:read src="{1}"/></map:match>') };
  t.same((await buildSite(t, { ...files, 'index.html': 'home' })).out, { 'index.html': 'home' });
});

t.test('a home page that is meant to exist and fails is broken, though index.html builds', async (t) => {
  const { broken } = await buildSite(t, {
    'sitemap.xmap': sitemap(page('', 'home.xml') + READ_ALL),
    'www/index.html': '',
  });
  t.same(messages(broken), [': no file "home.xml"']);
});

t.test('a renamed page and a query that is read get files of their own, and links follow them', async (t) => {
  const { out } = await buildSite(t, {
    'sitemap.xmap': sitemap(page('about', 'a.xml') + page('list', '{request-param:of}.xml') + READ_ALL),
    'www/index.html': links('about#top', '/list?of=a', 'about?utm=1'),
    'a.xml': '<p>a</p>',
  });
  t.same(Object.keys(out), ['about.html', 'index.html', 'list_of=a.html']);
  t.same(hrefs(out['index.html']), ['about.html#top', '/list_of=a.html', 'about.html']);
});

t.test(
  'a broken link is reported with every page that has it, in the format that the file name asks for',
  async (t) => {
    const site = buildable(t, {
      'sitemap.xmap': sitemap(READ_ALL),
      'www/index.html': links('b.html', 'lost&amp;.html'),
      'www/b.html': links('lost&amp;.html'),
    });
    const reportIn = async (name) => {
      const { ok } = await site.build({ brokenLinks: join(site.context, '..', name) });
      t.notOk(ok);
      return readFileSync(join(site.context, '..', name), 'utf8');
    };
    t.match(JSON.parse(await reportIn('r.json')), [
      {
        uri: 'lost&.html',
        message: /^sitemap.xmap:1:\d+: no file "www\/lost&.html"$/,
        referrers: ['b.html', 'index.html'],
      },
    ]);
    t.match(await reportIn('r.xml'), /<link uri="lost&amp;.html" message="[^>]*>\s*<referrer uri="b.html"\/>/);
    t.match(await reportIn('r.txt'), /^lost&.html\n.*\n {2}linked by b.html\n {2}linked by index.html\n$/);
  },
);

t.test('a missing fragment and a link above the root are warnings, which fail a strict build', async (t) => {
  const site = buildable(t, {
    'sitemap.xmap': sitemap(redirect('old.html', 'b.html') + READ_ALL),
    'www/index.html': links('b.html#%C3%A9', 'b.html#top', 'old.html#gone', '#here', '..%2Fup.html'),
    'www/b.html': '<p id="é">',
  });
  const { ok, warnings } = await site.build();
  t.ok(ok);
  t.same(messages(warnings).sort(), [
    'index.html: a link leads to "#gone", but "old.html" has no such id',
    'index.html: a link leads to "#here", but "index.html" has no such id',
    'index.html: the link "..%2Fup.html" climbs above the root of the site',
  ]);
  t.match(await site.build({ strict: true }), { ok: false, files: 3, broken: [] });
});

t.test('an anchor is found though it is written with escapes, or is one of very many', async (t) => {
  const many = Array.from({ length: 1000 }, (_, index) => `<b id="s${index}"/>`).join('');
  const { out, warnings } = await buildSite(t, {
    'sitemap.xmap': sitemap(page('*.html', '{1}.xml')),
    'index.xml': `<p><a name="é"/>${links('#é', 'b.html#über', 'b.html#s7:~:text=x', 'b.html#ü')}</p>`,
    'b.xml': `<p><a name="über"/>${many}</p>`,
  });
  t.match(out['b.html'], 'name="%C3%BCber"');
  t.same(messages(warnings), ['index.html: a link leads to "#ü", but "b.html" has no such id']);
});

t.test('redirects give forwarding pages, unless a static host makes them itself', async (t) => {
  const { out, broken } = await buildSite(
    t,
    {
      'sitemap.xmap': sitemap(
        redirect('', 'index.html') +
          redirect('docs', 'docs/') +
          redirect('docs/', 'intro.html#a') +
          redirect('guide', 'guide/one.html') +
          redirect('away.html', 'https://example.org/?a=&quot;&lt;') +
          redirect('ring.html', 'ring.html') +
          READ_ALL,
      ),
      'www/index.html': links('docs', 'guide', 'away.html', 'ring.html'),
      'www/docs/intro.html': '<p id="a">',
      'www/guide/one.html': '',
    },
    { confirmExtensions: false },
  );
  t.same(Object.keys(out), [
    'away.html',
    'docs/index.html',
    'docs/intro.html',
    'guide/index.html',
    'guide/one.html',
    'index.html',
  ]);
  t.match(out['docs/index.html'], 'content="0; url=intro.html#a"');
  t.match(out['guide/index.html'], 'content="0; url=one.html"');
  t.match(out['away.html'], 'url=https://example.org/?a=&quot;');
  t.same(messages(broken), ['ring.html: redirects go round in a loop: "ring.html" to "ring.html"']);
});

t.test('of two URIs that need one name, the one that sorts first is written', async (t) => {
  const { out, errors, broken } = await buildSite(
    t,
    {
      'sitemap.xmap': sitemap(page('a:b', '1.xml', 'text') + page('x', '1.xml', 'text') + page('**', '2.xml', 'text')),
      '1.xml': '<p>one</p>',
      '2.xml': '<p>two</p>',
    },
    { uris: ['a_b', 'a:b', 'x/y', 'x', 'same?v=1', 'same'], confirmExtensions: false },
  );
  t.same(out, { a_b: 'one', same: 'two', x: 'one' });
  t.same(messages(errors), [
    'a_b: "a:b" and "a_b" would write different content to "a_b"',
    'x/y: "x" and "x/y" need "x" both as a file and as a folder',
  ]);
  t.same(broken, []);
});

t.test('files that are each other’s folders at several depths are each reported once', async (t) => {
  const { out, errors } = await buildSite(
    t,
    { 'sitemap.xmap': sitemap(page('**', '1.xml', 'text')), '1.xml': '<p>one</p>' },
    { uris: ['a/b/c', 'a/b', 'a', 'a/d', 'ab/c', 'e/f', 'e/f/g'], confirmExtensions: false },
  );
  t.same(Object.keys(out), ['a', 'ab/c', 'e/f']);
  t.same(
    errors.map(({ uri }) => uri),
    ['a/b', 'a/b/c', 'a/d', 'e/f/g'],
  );
});

t.test('files that a stylesheet adds are written, followed and kept inside the destination', async (t) => {
  const { out, broken } = await buildSite(
    t,
    {
      'sitemap.xmap': sitemap(`
        <map:match pattern="*.html"><map:generate src="{1}.xml"/><map:transform src="split.xsl"/><map:serialize/></map:match>
        ${READ_ALL}`),
      'split.xsl': stylesheet(`
        <xsl:template match="/*" xmlns:exsl="http://exslt.org/common">
          <a href="{@to}" xsl:extension-element-prefixes="exsl">
            <exsl:document href="{@to}" method="html"><img src="dot.png"/></exsl:document>
          </a>
        </xsl:template>`),
      'good.xml': '<doc to="parts/one.html"/>',
      'bad.xml': '<doc to="../one.html"/>',
      'www/parts/dot.png': '',
    },
    { uris: ['good.html', 'bad.html'] },
  );
  t.same(Object.keys(out), ['good.html', 'parts/dot.png', 'parts/one.html']);
  t.same(messages(broken), ['bad.html: the added file "../one.html" is outside the site']);
});

t.test('a crawl without end stops at a limit and names the pattern', async (t) => {
  const files = (href) => ({
    'sitemap.xmap': sitemap(`<map:match pattern="**day*.html">
      <map:generate src="a.xml"/>
      <map:transform src="next.xsl"><map:parameter name="n" value="{2}"/></map:transform>
      <map:serialize/></map:match>`),
    'a.xml': '<a/>',
    'next.xsl': stylesheet(`<xsl:param name="n"/><xsl:template match="/"><a href="${href}"/></xsl:template>`),
  });
  const calendar = await buildSite(t, files('day{$n + 1}.html'), {
    uris: ['day1.html'],
    limits: { 'crawl-growth': 20 },
  });
  t.match(calendar, { ok: false, files: 22, errors: [{ problem: { message: /"\*\*day\*.html".*crawl-growth/ } }] });
  const growing = await buildSite(t, files('more/day1.html'), { uris: ['day1.html'], limits: { 'uri-length': 30 } });
  t.match(growing, { ok: false, files: 5, errors: [{ problem: { message: /"\*\*day\*.html".*uri-length/ } }] });
});

t.test('a long chain of pages that each have a source is no crawl without end', async (t) => {
  const chain = Array.from({ length: 30 }, (_, n) => [`www/${n}.html`, n < 29 ? links(`${n + 1}.html`) : '']);
  const files = { 'sitemap.xmap': sitemap(READ_ALL), ...Object.fromEntries(chain) };
  t.match(await buildSite(t, files, { uris: ['0.html'], limits: { 'crawl-growth': 5 } }), { ok: true, files: 30 });
});

t.test('--all runs matchers backwards through parts, selectors, choices, regexps and mounts', async (t) => {
  const { out, ok } = await buildSite(
    t,
    {
      'sitemap.xmap': sitemapOf(`<map:pipelines>
        <map:pipeline internal-only="true">${page('body/**', 'text/{1}.xml')}</map:pipeline>
        <map:pipeline>
          <map:match pattern="book/*/*.html">
            <map:aggregate element="p"><map:part src="text/{1}/menu.inc"/><map:part src="cocoon:/body/{1}/{2}"/></map:aggregate>
            <map:serialize/>
          </map:match>
          <map:match pattern="either/*.html"><map:select type="resource-exists">
            <map:when test="new/{1}.xml"><map:generate src="new/{1}.xml"/></map:when>
            <map:otherwise><map:generate src="old/{1}.xml"/></map:otherwise>
          </map:select><map:serialize/></map:match>
          <map:match pattern="**img/*.{gif|png}"><map:read src="pictures/{2}.{3}"/></map:match>
          <map:match type="regexp" pattern="^year(\\d+)\\.html$"><map:generate src="years/{1}.xml"/><map:serialize/></map:match>
          ${page('fixed.html', 'old/o.xml')}${page('sourceless.html', 'absent.xml')}
          <map:match pattern="sites/*/**"><map:mount uri-prefix="sites/{1}" src="sub/{1}/"/></map:match>
        </map:pipeline></map:pipelines>`),
      ...Object.fromEntries(
        [
          'text/c/menu.inc',
          'text/c/p 1.xml',
          'new/n.xml',
          'old/o.xml',
          'years/2001.xml',
          'years/notes.xml',
          'sub/s/in.xml',
        ].map((name) => [name, '<p/>']),
      ),
      'pictures/a.png': '',
      'pictures/b.jpg': '',
      'sub/s/sitemap.xmap': sitemap(page('*.html', '{1}.xml')),
    },
    { all: true },
  );
  t.same(Object.keys(out), [
    'book/c/p 1.html',
    'either/n.html',
    'either/o.html',
    'fixed.html',
    'img/a.png',
    'sites/s/in.html',
    'year2001.html',
  ]);
  t.ok(ok);
});

t.test('cli.xconf gives groups, places and filters, and flags win over it', async (t) => {
  const site = buildable(t, {
    'sitemap.xmap': sitemap(READ_ALL),
    'cli.xconf': `<cocoon><exclude pattern="**draft*"/>
      <uris name="manual" src-prefix="m/" dest="book"><uri src="a.html"/></uris>
      <uris name="one" type="replace" dest="copy.htm"><uri src="top.html"/></uris></cocoon>`,
    'www/m/a.html': links('b.html', 'draft.html', '../top.html'),
    'www/m/b.html': '',
    'www/top.html': links('m/a.html'),
  });
  t.same(Object.keys((await site.build({ group: 'manual', followLinks: false })).out), ['book/a.html']);
  t.match(await site.build(), { ok: true, written: ['book/b.html', 'copy.htm'] });
  await t.rejects(site.build({ group: 'manuel' }), { message: /did you mean "manual"/ });
  site.edit({ 'cli.xconf': '<cocoon>\n<exlude pattern="x"/></cocoon>' });
  await t.rejects(site.build(), { problem: { message: /did you mean "exclude"/, location: { line: 2 } } });
  site.edit({ 'cli.xconf': '<cocoon><uri src="top.html" dest="../out2"/></cocoon>' });
  await t.rejects(site.build(), { message: /outside the destination/ });
});

t.test('workers give the same files and the same report as one thread', async (t) => {
  const pages = Array.from({ length: 400 }, (_, n) => [`${n}.xml`, links(`p${(n * 7) % 401}`, `p${n + 1}#x`)]);
  const site = buildable(
    t,
    {
      'sitemap.xmap': sitemap(
        '<map:match pattern="p*"><map:generate src="{1}.xml"/><map:transform src="id.xsl"/><map:serialize/></map:match>',
      ),
      'id.xsl': stylesheet(
        '<xsl:template match="/*"><p id="{generate-id()}"><xsl:copy-of select="*"/></p></xsl:template>',
      ),
      ...Object.fromEntries(pages),
    },
    { uris: ['p0'], cache: false },
  );
  const alone = await site.build({ jobs: 1 });
  t.equal(alone.files, 400);
  t.same(JSON.stringify(await site.build({ jobs: 3, dest: `${site.dest}3` })), JSON.stringify(alone));
});

t.test('a host in <base href> is taken for the address of the site, unless the settings name one', async (t) => {
  const files = {
    'sitemap.xmap': sitemap(page('about', 'a.xml') + READ_ALL),
    'www/index.html': `<base href="http://old.invalid/site/">${links('in/a.html', 'about', 'lost.html')}`,
    'www/in/a.html': `<base href="http://old.invalid/site/in/a.html">${links('b.html', '/site/c.html', '/other')}`,
    'www/in/b.html': '',
    'www/c.html': '',
    'a.xml': '<p/>',
  };
  const { out, broken, warnings } = await buildSite(t, files);
  t.same(Object.keys(out), ['about.html', 'c.html', 'in/a.html', 'in/b.html', 'index.html']);
  t.same(hrefs(out['index.html']).slice(1), ['in/a.html', 'about.html', 'lost.html']);
  t.same(broken, []);
  t.match(warnings, [{ problem: { hint: '--base http://old.invalid/site/ ' } }]);
  const named = await buildSite(t, files, { base: 'http://old.invalid/site/' });
  t.same([messages(named.broken), named.warnings], [['lost.html: no file "www/lost.html"'], []]);
  t.same(Object.keys((await buildSite(t, files, { base: 'https://new.invalid/' })).out), ['index.html']);
});

t.test('a missing source comes with the file that was most likely meant', async (t) => {
  const optional = `<map:match pattern="*.png"><map:act type="resource-exists" src="img/{0}"><map:read src="img/{../0}"/></map:act></map:match>`;
  const { broken } = await buildSite(t, {
    'sitemap.xmap': sitemap(page('**.html', 'xml/{1}.xml') + optional),
    'xml/index.xml': links('abuot.html', 'dot.png', 'unlike/index.html'),
    'xml/about.xml': '<p/>',
  });
  t.same(
    broken.map(({ problem }) => problem.hint),
    ['did you mean "about.xml"?', 'the sitemap looked for "img/dot.png", which does not exist', undefined],
  );
});
