import t from 'tap';
import { buildSite } from '../support/build.js';
import { openSite, stylesheet } from '../support/site.js';

const styled = (href, xml) =>
  `<?xml version="1.0"?><!-- <a> --><?xml-stylesheet type="text/xsl" href="${href}"?>${xml}`;
const PAGE = stylesheet(`<xsl:output doctype-system="about:legacy-compat"/><xsl:template match="/*">
  <html><head><title>é</title></head><body><xsl:copy-of select="node()"/></body></html></xsl:template>`);

t.test(
  'a folder of XML that names its stylesheets builds into HTML, with the links between them changed',
  async (t) => {
    const { out, ok } = await buildSite(t, {
      'index.xml': styled(
        'page.xsl',
        '<doc><a href="in/a.xml#top"/><a href="data.xml"/><a href="feed.xml"/><a href="both.xml"/></doc>',
      ),
      'in/a.xml': Buffer.from(`\uFEFF${styled('/page.xsl', '<doc><a href="/index.xml"/></doc>')}`, 'utf16le'),
      'unlinked.xml': styled('page.xsl', '<doc/>'),
      'both.xml': styled('page.xsl', '<doc>styled</doc>'),
      'both.html': '<a href=in/a.xml>plain',
      'feed.xml': styled('page.xsl', '<rss/>'),
      'data.xml': '<data/>',
      'page.xsl': PAGE,
      '.git/config': '',
    });
    t.ok(ok);
    t.same(
      Object.keys(out).filter((name) => name.endsWith('.html')),
      ['both.html', 'both.xml.html', 'in/a.html', 'index.html', 'unlinked.html'],
    );
    t.same(out['index.html'].match(/(?<=href=")[^"]*/g), ['in/a.html#top', 'data.xml', 'feed.xml', 'both.xml.html']);
    t.match(out['index.html'], /^<!DOCTYPE html SYSTEM "about:legacy-compat">[^]*charset=UTF-8[^]*é/);
    t.match(out['in/a.html'], 'href="/index.html"');
    t.match(out['both.html'], /^<a href="?in\/a.html"?>plain$/);
    t.equal(out['data.xml'], '<data/>');
    t.notOk(out['.git/config']);
  },
);

t.test('a page that is not well-formed, or lacks its stylesheet, is named while the rest builds', async (t) => {
  const { out, broken } = await buildSite(t, {
    'a.xml': styled('page.xsl', '<doc>'),
    'b.xml': styled('absent.xsl', '<doc/>'),
    'c.xml': styled('xhtml.xsl', '<doc/>'),
    'page.xsl': PAGE,
    'xhtml.xsl': stylesheet(
      '<xsl:template match="/"><html xmlns="http://www.w3.org/1999/xhtml"><head/><body><div/></body></html></xsl:template>',
    ),
  });
  t.match(broken, [
    { uri: 'a.html', problem: { location: { uri: /a.xml$/, line: 1 } } },
    { uri: 'b.html', problem: { message: 'no file "absent.xsl"', location: { uri: /b.xml$/ } } },
  ]);
  t.match(out['c.html'], /charset="?UTF-8[^]*<div><\/div>/i);
});

t.test('a folder that is no site is told where the site is, or how to become one', async (t) => {
  const hint = async (files) => (await openSite(t, files)('')).problem.hint;
  t.match(await hint({ '../sitemap.xmap': '' }), /^it lies inside a site: pass -c \S*cocoon-\w+$/);
  t.match(
    await hint({ 'src/web/sitemap.xmap': '', 'src/web/a/sitemap.xmap': '' }),
    /^a site lies below it: pass -c \S*web$/,
  );
  t.match(await hint({ 'main.xmap': '' }), /"main.xmap" is the site's sitemap/);
  t.match(await hint({ 'notes/a.md': '' }), /Markdown files, run "cocoon init"/);
  t.match(await hint({ 'README.md': '' }), /^name the folder/);
});
