import t from 'tap';
import { articleOf, buildForrest, failuresOf, forrestSite, menuOf, siteOf } from '../support/forrest.js';
import { valuesOf, xdoc, XDOCS } from '../support/forrest.js';

const sitemap = (statements, components = '') =>
  `<map:sitemap xmlns:map="http://apache.org/cocoon/sitemap/1.0"><map:components>${components}</map:components>
   <map:pipelines><map:pipeline>${statements}</map:pipeline></map:pipelines></map:sitemap>`;
const linksTo = (...hrefs) => hrefs.map((href) => `<a href="${href}">x</a>`).join('\n');
const DOT = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>';

t.test(
  'site.xml gives the labels of links and a menu for each tab, and a book.xml the menu of its folder',
  async (t) => {
    const report = await buildForrest(t, {
      '@tabs.xml':
        '<tabs><tab id="" label="Home" dir=""/><tab id="g" label="Guide" dir="guide" indexfile="a.html"/></tabs>',
      '@site.xml': `<site xmlns="http://apache.org/forrest/linkmap/1.0" label="S" href="">
      <about label="About"><index label="Start" href="index.html"/><old label="Old" href="old/b.html"/>
        <secret label="Secret" href="secret.html" type="hidden"/></about>
      <guide label="Guide" href="guide/" tab="g">
        <index label="A" href="a.html"><top href="#Top"/></index><home label="Web" href="ext:org/web"/>
      </guide>
      <external-refs><org href="https://example.org/"><web href="web/"/></org></external-refs></site>`,
      '@secret.xml': xdoc('Secret'),
      '@guide/a.xml': xdoc(
        'A',
        `<section><title>Top</title>${linksTo('site:index', 'site:guide//top', 'ext:web')}</section>`,
      ),
      '@old/b.xml': xdoc('B'),
      '@old/book.xml':
        '<book><menu label="M"><menu-item label="B" href="b.html"/><menu-item label="Up" href="site:top"/></menu></book>',
    });
    const menu = (page) => valuesOf('href', menuOf(report.out[page]));
    t.same(failuresOf(report), []);
    t.same(valuesOf('href', articleOf(report.out['guide/a.html'])).slice(1), [
      '../index.html',
      '../guide/a.html#Top',
      'https://example.org/web/',
    ]);
    t.same(menu('index.html'), ['index.html', 'old/b.html']);
    t.same(menu('guide/a.html'), ['../guide/a.html', 'https://example.org/web/']);
    t.same(menu('old/b.html'), ['../old/b.html', '../guide/a.html#Top']);
    t.match(String(report.out['guide/a.html']), '<a href="../guide/a.html" aria-current="true">Guide</a>');
    t.match(articleOf(report.out['linkmap.html']), 'href="secret.html"');
  },
);

t.test('an unknown label and a malformed document name their file and line, and the rest builds', async (t) => {
  const site = forrestSite(t, {
    '@site.xml': siteOf('a', 'bad').replace(
      '</site>',
      '\n<loop label="L" href="site:loop"/><guide href="a.html"/></site>',
    ),
    '@a.xml': xdoc('A', `\n${linksTo('site:giude')}<xi:include href="part.xml"/>`),
    '@part.xml': `<p>\n\n\n${linksTo('ext:guide')}</p>`,
    '@bad.xml': xdoc('Bad', '\n\n<p>'),
  });
  const report = await site.build();
  t.equal(report.ok, false);
  t.match([...new Set(failuresOf(report))].sort(), [
    /^a\.xml:3 the link "site:giude" leads nowhere: .* did you mean "guide"\?$/,
    /^bad\.xml:4 /,
    /^part\.xml:4 the link "ext:guide" leads nowhere/,
    /^site\.xml:2 the link "site:loop" leads nowhere/,
  ]);
  const blamed = report.errors.filter(({ problem }) => problem.message.includes('giude'));
  t.same(
    blamed.map(({ uri }) => uri),
    ['a.html'],
  );
  t.ok(report.out['a.html'] && report.out['index.html']);
  site.edit({ [`${XDOCS}site.xml`]: '<site><giude label="A" href="a.html"/></site>', [`${XDOCS}part.xml`]: '<p/>' });
  t.equal((await site.build()).ok, true, 'mending it is noticed');
});

t.test('the folders follow forrest.properties, and cli.xconf gives rules and URIs but no paths', async (t) => {
  const report = await buildForrest(t, {
    'forrest.properties': `top=doc\nproject.content-dir=\${top}\nproject.xdocs-dir=\${project.content-dir}/my pages \n
      project.configfile=\${project.home}/cli.xconf`,
    'cli.xconf': `<cocoon confirm-extensions="false"><context-dir>.</context-dir><dest-dir>../site</dest-dir>
      <broken-links type="xml" file="../brokenlinks.xml"/><exclude pattern="javadoc/**"/><exclude pattern="**.pdf"/>
      <uris follow-links="false"><uri type="append" src="alone.html" dest="../../build/site"/></uris></cocoon>`,
    'doc/my pages/index.xml': xdoc('Moved', linksTo('javadoc/index.html', 'a%20b.html')),
    'doc/my pages/a b.xml': xdoc('Spaced'),
    'doc/my pages/alone.xml': xdoc('Alone'),
  });
  t.same(failuresOf(report), []);
  t.match(articleOf(report.out['index.html']), 'Moved');
  t.ok(report.out['a b.html'] && report.out['alone.html']);
});

t.test('a property that is defined by itself stops the build', async (t) => {
  const files = { 'forrest.properties': 'project.build-dir=${a}\na=${project.build-dir}' };
  await t.rejects(buildForrest(t, files), /"project\.build-dir" is defined by itself/);
});

t.test('a folder with the layout needs no forrest.properties, and has its files, pictures and PDFs', async (t) => {
  const report = await buildForrest(t, {
    'forrest.properties': undefined,
    'src/documentation/skinconf.xml': `<skinconfig><project-name>Loom</project-name><vendor>Mill</vendor><year>2005</year>
      <project-logo>images/logo.png</project-logo><group-logo>images/group.gif</group-logo>
      <host-logo>https://example.org/host.png</host-logo>
      <extra-css>p { background: url(../images/group.gif), url('images/current.gif') }</extra-css></skinconfig>`,
    'src/documentation/resources/images/logo.svg': DOT,
    'src/documentation/resources/images/group.gif': 'GIF',
    'src/documentation/content/.htaccess': 'rules',
    'src/documentation/content/api/raw.html': '<a href="gone.html">',
    'src/documentation/content/index.html': 'hidden by the document',
    'src/documentation/content/CVS/Entries': 'left out',
    '@index.xml': xdoc('Home', linksTo('data.csv', 'LICENSE', 'api/')),
    '@data.csv': '1,2',
    '@LICENSE': 'free',
  });
  const text = (file) => String(report.out[file]);
  t.same(failuresOf(report), []);
  t.same(['.htaccess', 'api/raw.html', 'data.csv', 'LICENSE'].map(text), [
    'rules',
    '<a href="gone.html">',
    '1,2',
    'free',
  ]);
  t.notOk(report.out['CVS/Entries']);
  t.match(text('images/logo.png'), /^.PNG/);
  t.match(text('index.pdf'), /^%PDF/);
  t.match(
    text('index.html'),
    /<title>Home (·|&middot;) Loom<.*src="images\/logo\.png".*2005 .*Mill.*src="images\/group\.gif"/s,
  );
  t.notMatch(text('index.html'), 'host.png');
  t.match(text('skin/forrest.css'), 'article {p { background: url(../images/group.gif), none }}');
});

t.test("a project's sitemap and locationmap work with Forrest's modules and stylesheets", async (t) => {
  const report = await buildForrest(t, {
    'forrest.properties': `project.sitemap=sitemap.xmap
      project.required.plugins=org.apache.forrest.plugin.output.pdf-0.3, org.example.wiki,org.example.pod`,
    'sitemap.xmap': sitemap(
      `<map:match pattern="*.xml"><map:act type="kind" src="{properties:content.xdocs}{1}.xml">
         <map:generate src="{project:content.xdocs}{../1}.xml"/>
         <map:transform src="{properties:resources.stylesheets}/{sourcetype}.xsl">
           <map:parameter name="skin" value="{forrest:skin}"/>
         </map:transform>
         <map:transform src="{forrest:stylesheets}/faq2document.xsl"/>
         <map:serialize type="xml-document"/>
       </map:act></map:match>
       <map:match pattern="feed.xml">
         <map:generate src="{lm:project.index.xml}"/><map:transform src="{lm:transform.rss.document}"/><map:serialize/>
       </map:match>`,
      `<map:actions><map:action name="kind" src="org.apache.forrest.sourcetype.SourceTypeAction">
         <sourcetype name="riddle"><document-element local-name="riddle"/></sourcetype></map:action></map:actions>`,
    ),
    'src/documentation/resources/stylesheets/riddle.xsl': `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
      <xsl:import href="lm://transform.xml.copyover.helper"/><xsl:param name="skin"/>
      <xsl:template match="riddle"><faqs title="{$skin}"><faq><xsl:apply-templates/></faq></faqs></xsl:template></xsl:stylesheet>`,
    'src/documentation/content/locationmap.xml': `<locationmap xmlns="http://apache.org/forrest/locationmap/1.0"><locator>
      <match pattern="project.far/*.xml"><select><location src="{properties:home}no/{1}.xml"/>
        <location src="{properties:home}elsewhere/{1}.xml"/></select></match>
      <match pattern="wiki.*"><location src="https://example.org/{1}"/></match></locator></locationmap>`,
    'elsewhere/a.xml': xdoc('Far', linksTo('lm:wiki.Page')),
    '@riddle.xml': '<riddle><question>What?</question></riddle>',
    '@site.xml': siteOf('riddle', 'far/a', 'feed'),
  });
  t.match(articleOf(report.out['riddle.html']), /<h1>pelt<.*1\. What\?/);
  t.match(articleOf(report.out['far/a.html']), 'href="https://example.org/Page"');
  t.match(failuresOf(report), [
    /^sitemap\.xmap:12 ".*rss-to-document\.xsl" is a file of Forrest's own that has no equiv/,
  ]);
  t.same(
    report.warnings.map(({ problem }) => [problem.location.line, problem.message]),
    [[2, 'the Forrest plugins org.example.wiki, org.example.pod have no equivalent here']],
  );
});

t.test('an edit to a document builds that page again, and not the others', async (t) => {
  const site = forrestSite(t, {
    '@site.xml': siteOf('a', 'b', 'c'),
    '@a.xml': xdoc('A'),
    '@b.xml': xdoc('B'),
    '@c.xml': xdoc('C'),
  });
  await site.build();
  site.edit({ [`${XDOCS}a.xml`]: xdoc('A', '<p>More</p>') });
  const { written, rendered } = await site.build();
  t.same(written, ['a.html']);
  t.equal(rendered, 4, 'with the three lists of pages');
});

t.test('a root sitemap can wire the block to change a setting, and a cli.xconf beside it adds options', async (t) => {
  const report = await buildForrest(t, {
    'sitemap.xmap': sitemap(
      '<map:mount src="block:forrest:/" uri-prefix=""/>',
      '<map:blocks><map:block name="forrest" src="forrest"><map:parameter name="title" value="Ours"/></map:block></map:blocks>',
    ),
    'cli.xconf': '<cocoon><exclude pattern="later.html"/></cocoon>',
    '@index.xml': xdoc('Home', linksTo('later.html', 'api/index.html')),
  });
  t.same(failuresOf(report), []);
  t.match(String(report.out['index.html']), '<span>Ours</span>');
  t.notOk(report.out['index.pdf'], 'skinconf.xml still counts');
});

t.test('a document in the chosen language comes first, and a missing one names the file to write', async (t) => {
  const files = { '@index.de.xml': xdoc('Anfang', linksTo('gone.html')) };
  const report = await buildForrest(t, files, { define: { 'user.language': 'de' } });
  t.match(String(report.out['index.html']), /<html lang="de">.*<h1>Anfang/s);
  t.match(report.broken, [{ referrers: ['index.html'], problem: { message: `no file "${XDOCS}gone.xml"` } }]);
  t.notMatch(JSON.stringify(report.broken), 'xmap', 'and no sitemap that the project cannot change');
});

t.test('an entry of site.xml that starts with two slashes is on another host', async (t) => {
  const report = await buildForrest(t, {
    '@site.xml': '<site label="S"><a label="Away" href="//example.org/a.html"/></site>',
  });
  t.same(failuresOf(report), []);
  t.match(menuOf(report.out['index.html']), 'href="//example.org/a.html"');
});
