import t from 'tap';
import { build } from '../../dist/build/builder.js';
import { createHandler } from '../../dist/serve/handler.js';
import { makeSite, readFiles, sitemap, stylesheet, writeFiles } from '../support/site.js';

const page = (...links) => `<html><body>${links.map((href) => `<a href="${href}">x</a>`).join('')}</body></html>`;
const LONG = 'long'.repeat(55);

const SITE = {
  'sitemap.xmap': sitemap(
    `<map:match pattern=""><map:redirect-to uri="index.html"/></map:match>
    <map:match pattern="old"><map:redirect-to uri="about#team" permanent="yes"/></map:match>
    <map:match pattern="moved.html"><map:redirect-to uri="https://example.org/"/></map:match>
    <map:match pattern="list.html">
      <map:generate src="pages/about.xml"/>
      <map:transform src="list.xsl"><map:parameter name="page" value="{request-param:page}"/></map:transform>
      <map:serialize type="html"/>
    </map:match>
    <map:match pattern="bundle.html"><map:read type="bundle"/></map:match>
    <map:match pattern="*.css"><map:read src="{1}.css"/></map:match>
    <map:match pattern="feed"><map:generate src="pages/about.xml"/><map:serialize type="xml"/></map:match>
    <map:match pattern="**/"><map:generate src="pages/{1}/index.xml"/><map:serialize type="html"/></map:match>
    <map:match pattern="**.html"><map:generate src="pages/{1}.xml"/><map:serialize type="html"/></map:match>
    <map:match pattern="**"><map:generate src="pages/{1}.xml"/><map:serialize type="html"/></map:match>`,
    '<map:readers><map:reader name="bundle" src="./bundle.js"/></map:readers>',
  ),
  'bundle.js': `export default { kind: 'reader', params: {}, read({ reply }) {
    reply.file({ href: 'data/any-name.json', body: Buffer.from('[1]'), type: 'application/json' });
    return { body: Buffer.from('<p>bundle'), type: 'text/html' };
  } };`,
  'list.xsl': stylesheet(
    '<xsl:param name="page"/><xsl:template match="/"><html><a href="?page=3">page <xsl:value-of select="$page"/></a></html></xsl:template>',
  ),
  'site.css': 'a { background: url(feed) }',
  'pages/index.xml': page(
    'about#team',
    'a.php',
    'old',
    'moved.html',
    'list.html?page=2',
    'site.css?v=3',
    'docs/',
    'none',
  ),
  'pages/about.xml': `<html id="team"><a href="./a:b"/><a href="${LONG}"/><a href="bundle.html"/><a href="café"/></html>`,
  'pages/a.php.xml': page('/about', 'list.html?page=a/b&amp;x_y=1'),
  'pages/a:b.xml': page('feed'),
  'pages/café.xml': page('100%25'),
  'pages/100%.xml': page(),
  [`pages/${LONG}.xml`]: page('about'),
  'pages/docs/index.xml': page('../about', 'intro'),
  'pages/docs/intro.xml': page('./'),
};

function open(t, options) {
  const handler = createHandler(options);
  t.teardown(() => handler.close());
  return (path, init) => handler(new Request(`http://localhost${path}`, init));
}

/** Builds a site, and asks for each of its files from a server that has seen no other request. */
async function servesAsBuilt(t, files, options = {}, base = '/') {
  const folders = { ...makeSite(t, files), ...options };
  await build(folders);
  const built = readFiles(folders.dest);
  const served = {};
  for (const file of Object.keys(built)) {
    const response = await open(t, folders)(base + file.split('/').map(encodeURIComponent).join('/'));
    served[file] = response.status < 400 ? await response.text() : response.status;
  }
  t.strictSame(served, built);
  return Object.keys(built);
}

t.test('every file of the built folder is served with the same content, with no build first', async (t) => {
  const files = await servesAsBuilt(t, SITE);
  const renamed = ['about.html', 'a.php.html', 'a_b.html', 'old.html', 'list.html_page=2.html', 'feed.xml'];
  for (const file of [...renamed, 'docs/index.html', 'data/any-name.json', '100%.html'])
    t.ok(files.includes(file), file);
  t.ok(files.some((file) => /^(long)+l\w{0,3}[\da-f]{8}\.html$/.test(file)));
});

t.test('that holds under the options that change names', async (t) => {
  const naming = { confirmExtensions: false, defaultFilename: 'default.htm', exclude: ['feed'] };
  t.ok((await servesAsBuilt(t, SITE, naming)).includes('docs/default.htm'));
  await servesAsBuilt(t, SITE, { base: 'https://example.org/my docs/' }, '/my%20docs/');
});

t.test('that holds for the groups of cli.xconf', async (t) => {
  const files = await servesAsBuilt(t, {
    ...SITE,
    'cli.xconf': `<cocoon>
      <uris name="manual" src-prefix="docs/" dest="manual/"><uri src="intro"/></uris>
      <uris name="one"><uri type="replace" src="feed" dest="news/all.rss"/></uris>
    </cocoon>`,
  });
  t.strictSame(files, ['manual/index.html', 'manual/intro.html', 'news/all.rss']);
});

t.test('where two URIs could give a file, the one that the site links to is served', async (t) => {
  await servesAsBuilt(t, {
    'sitemap.xmap': sitemap(`
      <map:match pattern=""><map:read src="home.html"/></map:match>
      <map:match pattern="about"><map:read src="about.html"/></map:match>
      <map:match pattern="**"><map:read src="other.html"/></map:match>`),
    'home.html': page('about'),
    'about.html': 'linked',
    'other.html': 'not linked',
  });
});

t.test('the original URIs answer too, and a redirect is one of HTTP', async (t) => {
  const get = open(t, { ...makeSite(t, SITE), base: '/site/' });
  const moved = async (path) => get(path).then(({ status, headers }) => `${status} ${headers.get('location')}`);
  t.match(await (await get('/site/docs/intro')).text(), 'href="./"');
  t.match(await (await get('/site/list.html?page=7')).text(), '<a href="list.html_page=3.html">page 7</a>');
  t.equal(await moved('/site/old'), '301 /site/about#team');
  t.equal(await moved('/site/moved.html'), '302 https://example.org/');
  t.equal(await moved('/site/'), '302 /site/index.html');
  t.equal(await moved('/site/docs?a=1'), '301 /site/docs/?a=1');
  t.equal(await moved('/'), '302 /site/');
  t.equal((await get('/about.html')).status, 404);
});

t.test('a view can be asked of a page by either name', async (t) => {
  const views =
    '<map:views><map:view name="raw" from-position="first"><map:serialize type="xml"/></map:view></map:views>';
  const map = SITE['sitemap.xmap'].replace('<map:pipelines>', `${views}$&`);
  const get = open(t, makeSite(t, { ...SITE, 'sitemap.xmap': map }));
  for (const path of ['/a.php', '/list.html', '/list.html_page=2.html', '/a_b.html']) {
    t.match((await get(`${path}?cocoon-view=raw`)).headers.get('content-type'), 'text/xml', path);
  }
});

t.test('each request sees the sources and the settings as they are', async (t) => {
  const folders = makeSite(t, SITE);
  const get = open(t, folders);
  const home = async () => (await get('/index.html')).text();
  t.match(await home(), 'href="none"');
  writeFiles(folders.context, { 'pages/none.xml': page() });
  t.match(await home(), 'href="none.html"');
  writeFiles(folders.context, { 'cli.xconf': '<cocoon' });
  t.match(await home(), /500 This page fails.*cli\.xconf:1/s);
  writeFiles(folders.context, { 'cli.xconf': '<cocoon confirm-extensions="false"/>' });
  t.match(await home(), 'href="none"');
});

t.test('fifty first requests share their work, and a link’s target is routed but not run', async (t) => {
  const get = open(
    t,
    makeSite(t, {
      'sitemap.xmap': sitemap(
        `<map:match pattern="shared"><map:generate src="page.xml"/><map:transform type="count"/><map:serialize type="xml"/></map:match>
        <map:match pattern="target"><map:generate src="page.xml"/><map:transform type="count"/><map:serialize type="html"/></map:match>
        <map:match pattern="*.html"><map:generate src="cocoon:/shared"/><map:serialize type="html"/></map:match>`,
        '<map:transformers><map:transformer name="count" src="./count.js"/></map:transformers>',
      ),
      'count.js': `export default { kind: 'transformer', params: {}, async transform(tree) {
        process.emit('counted');
        await new Promise((resolve) => setTimeout(resolve, 5));
        return tree;
      } };`,
      'page.xml': page('target'),
    }),
  );
  let runs = 0;
  process.on('counted', () => runs++);
  const texts = await Promise.all(Array.from({ length: 50 }, async (_, n) => (await get(`/${n}.html`)).text()));
  t.ok(texts.every((text) => text.includes('href="target.html"')));
  t.equal(runs, 1);
});
