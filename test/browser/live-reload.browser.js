import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { serve } from '../../dist/serve/server.js';
import { accessibilityViolations, launchBrowser, openPage } from '../support/browser.js';
import { makeSite, sitemap, stylesheet, writeFiles } from '../support/site.js';

const skin = (heading) =>
  stylesheet(`<xsl:template match="/">
    <html><head><link rel="stylesheet" href="site.css?v=1"/></head>
    <body><h1>${heading}</h1><xsl:copy-of select="*"/></body></html>
  </xsl:template>`);
const picture = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"/>`;

const SITE = {
  'sitemap.xmap': sitemap(`
    <map:match pattern="*.{css|svg}"><map:read src="{0}"/></map:match>
    <map:match pattern="list"><map:generate type="directory" src="pages"/><map:transform src="list.xsl"/><map:serialize type="html"/></map:match>
    <map:match pattern="*"><map:generate src="pages/{1}.xml"/><map:transform src="skin.xsl"/><map:serialize type="html"/></map:match>`),
  'skin.xsl': skin('Plain'),
  'list.xsl': stylesheet(
    '<xsl:template match="/"><html><p><xsl:value-of select="count(*/*)"/> pages</p></html></xsl:template>',
  ),
  'site.css': '@import "more.css"; p { color: rgb(1, 1, 1) }',
  'more.css': 'h1 { color: rgb(1, 1, 1) }',
  'dot.svg': picture(1),
  'pages/a.xml': '<p>first</p>',
  'pages/b.xml': '<p>other<img src="dot.svg" alt=""/></p>',
};

t.setTimeout(300_000);
const browser = await launchBrowser(t);

async function preview(t, files = {}) {
  const options = { ...makeSite(t, { ...SITE, ...files }), liveReload: true };
  const serving = await serve({ ...options, port: 0 });
  t.teardown(() => serving.close());
  /** Opens a page. `page.loads` counts how often it has loaded. */
  const open = async (path) => {
    const page = Object.assign(await openPage(t, browser), { loads: 0 });
    page.on('load', () => page.loads++);
    await page.goto(serving.url + path);
    return page;
  };
  return { open, edit: (files) => writeFiles(options.context, files), serving, options };
}

const shows = (page, text) => page.getByText(text).first().waitFor();
const hasColour = (page, tag, colour) =>
  page.waitForFunction(`getComputedStyle(document.querySelector('${tag}')).color === '${colour}'`);

t.test('an edited source reloads its page and no other, and an edited stylesheet reloads both', async (t) => {
  const { open, edit } = await preview(t);
  const [a, b] = [await open('a.html'), await open('b')];
  edit({ 'pages/a.xml': '<p>second</p>' });
  await shows(a, 'second');
  edit({ 'skin.xsl': `${skin('Plain')}<!-- changes no page -->` });
  await sleep(400);
  t.strictSame([a.loads, b.loads], [2, 1]);
  edit({ 'skin.xsl': skin('Bold') });
  await Promise.all([shows(a, 'Bold'), shows(b, 'Bold')]);
  t.strictSame([...a.errors, ...b.errors], []);
});

t.test('CSS is swapped without a reload, an imported sheet too', async (t) => {
  const { open, edit } = await preview(t);
  const page = await open('a.html');
  for (const red of [2, 3]) {
    edit({ 'site.css': `@import "more.css"; p { color: rgb(${red}, 0, 0) }` });
    await hasColour(page, 'p', `rgb(${red}, 0, 0)`);
    edit({ 'more.css': `h1 { color: rgb(${red}, 0, 0) }` });
    await hasColour(page, 'h1', `rgb(${red}, 0, 0)`);
  }
  await page.waitForFunction('document.querySelectorAll("link").length === 1');
  t.equal(page.loads, 1);
});

t.test('a page follows its images, and a listing its folder', async (t) => {
  const { open, edit } = await preview(t);
  const [b, list] = [await open('b.html'), await open('list.html')];
  edit({ 'dot.svg': picture(7) });
  await b.waitForFunction('document.images[0]?.naturalWidth === 7');
  t.equal(list.loads, 1);
  edit({ 'pages/c.xml': '<p/>' });
  await shows(list, '3 pages');
});

t.test('a page that breaks shows the cause, and comes back when it is mended', async (t) => {
  const { open, edit } = await preview(t);
  const page = await open('a.html');
  edit({ 'skin.xsl': skin('<xsl:call-template name="sidebar"/>') });
  await shows(page, 'This page fails');
  t.match(await page.locator('h1').innerText(), 'sidebar');
  t.match(await page.locator('mark').innerText(), '<xsl:call-template name="sidebar"/>');
  t.strictSame(await accessibilityViolations(page), []);
  edit({ 'skin.xsl': skin('Mended'), 'sitemap.xmap': '<map:' });
  await shows(page, 'sitemap.xmap:1');
  edit({ 'sitemap.xmap': SITE['sitemap.xmap'], 'cli.xconf': '<cocoon' });
  await shows(page, 'cli.xconf:1');
  edit({ 'cli.xconf': null });
  await shows(page, 'Mended');
});

t.test('a page that was not found appears once its source does', async (t) => {
  const { open, edit } = await preview(t);
  const page = await open('new.html');
  await shows(page, '404');
  t.strictSame(await accessibilityViolations(page), []);
  edit({ 'pages/new.xml': '<p>at last</p>' });
  await shows(page, 'at last');
});

t.test('an open page catches up with what changed while the server was down', async (t) => {
  const { open, edit, serving, options } = await preview(t);
  const page = await open('a.html');
  await serving.close();
  edit({ 'pages/a.xml': '<p>meanwhile</p>' });
  const again = await serve({ ...options, port: Number(new URL(serving.url).port) });
  t.teardown(() => again.close());
  await shows(page, 'meanwhile');
  t.equal(page.loads, 2);
});

const withReader = (code) => ({
  'sitemap.xmap': sitemap(
    '<map:match pattern="index.html"><map:read type="own"/></map:match>',
    '<map:readers><map:reader name="own" src="./own.js"/></map:readers>',
  ),
  'own.js': `export default { kind: 'reader', params: {}, async read({ reply, sources }) { ${code} } };`,
});

t.test('a page that differs at every request is not reloaded for that', async (t) => {
  const { open, edit } = await preview(
    t,
    withReader(`sources.volatile(); return { body: Buffer.from('<p>' + Math.random()), type: 'text/html' };`),
  );
  const pages = [await open('index.html'), await open('index.html')];
  edit({ 'unread.txt': 'x' });
  await sleep(500);
  t.strictSame(
    pages.map(({ loads }) => loads),
    [1, 1],
  );
});

t.test('a 404 does not wait for a long crawl, and gives way if that finds the file', async (t) => {
  const { open } = await preview(
    t,
    withReader(`await new Promise((resolve) => process.once('go on', resolve));
      reply.file({ href: 'added.html', body: Buffer.from('<p>found late'), type: 'text/html' });
      setInterval(() => process.emit('go on'), 20).unref();
      return { body: Buffer.from('<p>home'), type: 'text/html' };`),
  );
  const page = await open('added.html');
  await shows(page, '404');
  process.emit('go on');
  await shows(page, 'found late');
  t.equal(page.loads, 2);
});
