import { renameSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import t from 'tap';
import { buildable, buildSite, startCocoon } from '../support/build.js';
import { readFiles, sitemap, stylesheet } from '../support/site.js';

const PAGES = '<map:match pattern="**.html"><map:generate src="{1}.xml"/><map:serialize type="html"/></map:match>';
const page = (...links) => `<html>${links.map((link) => `<a href="${link}"/>`).join('')}</html>`;

const XML = {
  'sitemap.xmap': sitemap(
    `
    <map:match pattern="index.html"><map:generate src="café.xml"/>
      <map:transform src="page.xsl"><map:parameter name="p" value="{properties:mot} {properties:lieu}"/></map:transform>
      <map:serialize type="html"/></map:match>
    <map:match pattern="*.txt"><map:generate src="café.xml"/><map:serialize type="text"/></map:match>`,
    '<map:input-modules><map:component-instance name="properties" class="org.apache.cocoon.components.modules.input.PropertiesFileModule"><file src="site.properties"/></map:component-instance></map:input-modules>',
  ),
  'café.xml': '<l>\n<i>zèbre</i>\n<i>Ärger</i>\n<i>Izmir</i>\n<i>ile</i>\n</l>',
  'page.xsl': stylesheet(`<xsl:param name="p"/><xsl:template match="/"><html><xsl:value-of select="$p"/> façade
    <xsl:for-each select="//i"><xsl:sort/><xsl:value-of select="."/></xsl:for-each>
    <xsl:value-of select="format-number(1234.5, '#,##0.00')"/>
    <xsl:value-of xmlns:date="http://exslt.org/dates-and-times" select="concat(date:date-time(), date:month-name())"/></html></xsl:template>`),
  'cli.xconf': '<cocoon>\n<uri src="index.html"/>\n<uri src="été.txt"/>\n<uri-file>uris.txt</uri-file>\n</cocoon>',
};
const TEXT = { 'uris.txt': '# liste\nnoël.txt\n\nlast.txt\n', 'site.properties': 'mot = déjà \\\n  vu\nlieu=là\n' };
const each = (files, save) => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)]));

process.env.SOURCE_DATE_EPOCH = '1709251100';
const { out: plain, ok } = await buildSite(t, { ...XML, ...TEXT });
t.ok(ok);
t.same(Object.keys(plain), ['index.html', 'last.txt', 'noël.txt', 'été.txt']);

t.test(
  'a byte order mark, Windows or old Mac line ends, UTF-16 and a legacy encoding give the same site',
  async (t) => {
    const ways = {
      bom: (text) => `\ufeff${text}`,
      crlf: (text) => text.replaceAll('\n', '\r\n'),
      cr: (text) => text.replaceAll('\n', '\r'),
      utf16le: (text) => iconv.encode(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
      utf16be: (text) => iconv.encode(`\ufeff${text}`, 'utf16be'),
    };
    for (const [way, save] of Object.entries(ways))
      t.same((await buildSite(t, each({ ...XML, ...TEXT }, save))).out, plain, way);
    for (const encoding of ['ISO-8859-1', 'windows-1252', 'macintosh']) {
      const files = each(XML, (text) => iconv.encode(`<?xml version="1.0" encoding="${encoding}"?>${text}`, encoding));
      t.same((await buildSite(t, { ...files, ...TEXT })).out, plain, encoding);
    }
  },
);

t.test(
  'properties may be in ISO-8859-1, as in Java; a URI list in a legacy encoding is refused at its line',
  async (t) => {
    const legacy = (name) => buildSite(t, { ...XML, ...TEXT, [name]: Buffer.from(TEXT[name], 'latin1') });
    t.same((await legacy('site.properties')).out, plain);
    await t.rejects(legacy('uris.txt'), { problem: { location: { line: 2 }, hint: /^save the list as UTF-8/ } });
  },
);

t.test('the folder’s name, the locale and the time zone change no byte', async (t) => {
  const places = {
    'my site #1 (100%) é%20': { LANG: 'tr_TR.UTF-8', LC_ALL: 'tr_TR.UTF-8', TZ: 'Pacific/Kiritimati' },
    "e\u0301 [a] $& {1} '": { LANG: 'sv_SE.ISO-8859-1', LC_ALL: 'C', TZ: 'America/St_Johns' },
  };
  for (const [name, env] of Object.entries(places)) {
    const { context } = buildable(t, { ...XML, ...TEXT });
    const cwd = join(context, '..', name);
    renameSync(context, cwd);
    t.match(await startCocoon(['build', '--strict', '--jobs', '2'], { cwd, env }).ended, { status: 0 });
    t.same(readFiles(join(cwd, 'build/site')), plain);
  }
});

t.test('a Unicode collation that names no known language does not follow the locale', async (t) => {
  const order = (settings) => `compare('ä', 'z', 'http://www.w3.org/2013/collation/UCA?${settings}')`;
  const select = ['strength=primary', 'lang=xx', 'lang=sv'].map(order).join();
  const { context: cwd } = buildable(t, {
    'sitemap.xmap': sitemap(PAGES.replace('<map:serialize', '<map:transform src="order.xsl"/>$&')),
    'index.xml': page(),
    'order.xsl': stylesheet(`<xsl:template match="/"><p><xsl:value-of select="${select}"/></p></xsl:template>`, '3.0'),
  });
  await startCocoon(['build'], { cwd, env: { LC_ALL: 'sv_SE.UTF-8' } }).ended;
  t.match(readFiles(join(cwd, 'build/site'))['index.html'], '<p>-1 -1 1</p>');
});

t.test('backslashes separate folders, and a drive letter is reported as a path', async (t) => {
  const read = (pattern, src) => `<map:match pattern="${pattern}"><map:read src="${src}"/></map:match>`;
  const report = await buildSite(t, {
    'sitemap.xmap': sitemap(read('a.txt', 'texts\\a.txt') + read('b.txt', 'C:\\site\\b.txt') + PAGES),
    'index.xml': page('a.txt', 'b.txt', 'sub\\page.html', 'C:\\site\\c.html'),
    'sub/page.xml': page('..\\index.html'),
    'texts/a.txt': 'a',
  });
  t.same(Object.keys(report.out), ['a.txt', 'index.html', 'sub/page.html']);
  t.match(report.broken, [{ uri: 'b.txt', problem: { message: /C:\/site\/b\.txt" is outside the site/ } }]);
  t.equal(report.broken.length, 1);
});

t.test(
  'a name that Windows reserves or trims is kept, with a warning',
  { skip: process.platform === 'win32' },
  async (t) => {
    const names = ['CON.txt', 'aux/a.txt', 'com1.a.txt', 'v1./a.txt', 'console.txt', 'v1.0/con-a.txt'];
    const { out, warnings } = await buildSite(
      t,
      { 'sitemap.xmap': sitemap('<map:match pattern="**"><map:read src="a.txt"/></map:match>'), 'a.txt': '' },
      { uris: names },
    );
    t.same(Object.keys(out), names.toSorted());
    t.same(
      warnings.map(({ problem }) => /^Windows .* named "(.*)"/.exec(problem.message)[1]),
      ['CON.txt', 'aux', 'com1.a.txt', 'v1.'],
    );
  },
);

t.test('decomposed names find their source, and every link to one finds the composed file', async (t) => {
  const links = [
    'e\u0301/ü.html?v=1#top',
    'e%CC%81/u%CC%88.html',
    'é/ü.html',
    'read.htm',
    'https://example.org/e\u0301',
  ];
  const { out, ok } = await buildSite(t, {
    'sitemap.xmap': sitemap(`${PAGES}<map:match pattern="*.htm"><map:read src="{1}.htm"/></map:match>`),
    'index.xml': page(...links),
    'read.htm': '<a href="e\u0301/u\u0308.html">',
    'e\u0301/u\u0308.xml': page(),
  });
  const linksIn = (file) => [...out[file].matchAll(/href="(.*?)"/g)].map(([, link]) => decodeURI(link));
  t.ok(ok);
  t.same(Object.keys(out), ['index.html', 'read.htm', 'é/ü.html']);
  t.same(linksIn('index.html'), ['é/ü.html?v=1#top', 'é/ü.html', 'é/ü.html', 'read.htm', links.at(-1)]);
  t.same(linksIn('read.htm'), ['é/ü.html']);
});

t.test('each name of a path is found whether it is composed or not, on disk and in the reference', async (t) => {
  const { out, broken } = await buildSite(t, {
    'sitemap.xmap': sitemap(`${PAGES}<map:match pattern="a.txt"><map:read src="o\u0308.txt"/></map:match>`),
    'index.xml': page('é/ü.html', 'a.txt'),
    'é/u\u0308.xml': page(),
    'ö.txt': 'text',
  });
  t.same(broken, []);
  t.same(Object.keys(out), ['a.txt', 'index.html', 'é/ü.html']);
});
