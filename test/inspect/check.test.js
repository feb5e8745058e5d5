import { readdirSync, readFileSync } from 'node:fs';
import glob from 'fast-glob';
import t from 'tap';
import { check } from '../../dist/inspect/check.js';
import { Site } from '../../dist/site/site.js';
import { slowCompile } from '../../dist/xslt/slow-compile.js';
import { cocoon } from '../support/build.js';
import { makeSite, openSite, sitemap, sitemapOf, stylesheet } from '../support/site.js';

async function findings(t, files, options) {
  const { site } = openSite(t, files, options);
  const { errors, warnings } = await check(site);
  const shown = ({ problem: { location, message, hint } }) =>
    `${location.uri.replace(site.context, '')}:${location.line} ${message}${hint ? ` [${hint}]` : ''}`;
  return { errors: errors.map(shown), warnings: warnings.map(shown) };
}

/** Asserts that there are exactly these lines. */
function lines(t, actual, expected) {
  t.equal(actual.length, expected.length, actual.join('\n'));
  t.match(actual, expected);
}

t.test('check lists Java classes, missing files, hosts and unknown names, in mounted sitemaps too', async (t) => {
  const { errors, warnings } = await findings(t, {
    'sitemap.xmap': sitemap(
      `
      <map:match pattern="find"><map:generate type="find"/><map:serialize type="hmtl"/></map:match>
      <map:match pattern="a"><map:generate src="indx.xml"/><map:call resource="end"/></map:match>
      <map:match pattern="b/*"><map:read src="absent/{1}"/></map:match>
      <map:match pattern="c"><map:read src="http://solr.invalid/solr/select?q={request-param:q}"/></map:match>
      <map:match pattern="d"><map:read src="cocoon:/nowhere"/><map:read src="{globl:x}"/></map:match>
      <map:match pattern="e"><map:generate type="directory" src="."><map:parameter name="depth" value="two"/></map:generate><map:serialize/></map:match>
      <map:match pattern="s/*/**"><map:mount uri-prefix="s/{1}" src="sub/{1}/"/></map:match>`,
      `<map:generators><map:generator name="find" src="org.apache.cocoon.generation.SearchGenerator"/><map:generator name="idle" src="org.example.Idle"/></map:generators>`,
    ),
    'index.xml': '<a/>',
    'sub/one/sitemap.xmap': sitemap('<map:call pipeline="page"/>'),
  });
  lines(t, errors, [
    /^sitemap.xmap:1 the Java class \S+SearchGenerator .*use the search reader.*plugin/,
    'sitemap.xmap:2 no serializer is named "hmtl"; did you mean "html"?',
    'sitemap.xmap:3 no file "indx.xml" [did you mean "index.xml"?]',
    'sitemap.xmap:3 no resource is named "end"',
    /^sitemap.xmap:5 "http:\/\/solr.invalid" is on the network.*Solr.*--allow http:\/\/solr.invalid/,
    'sitemap.xmap:6 no input module is named "globl"; did you mean "global"?',
    'sitemap.xmap:6 no pipeline matches "cocoon:/nowhere"',
    'sitemap.xmap:7 the parameter "depth" is "two", but must be a whole number',
    'sub/one/sitemap.xmap:1 no pipeline is named "page"',
  ]);
  lines(t, warnings, [
    /^sitemap.xmap:1 the Java class org.example.Idle .*nothing uses it/,
    /^sitemap.xmap:4 no folder "absent\/" .*only if a page links/,
  ]);
});

t.test('check reads stylesheets, also those that a variable names', async (t) => {
  const { errors, warnings } = await findings(t, {
    'sitemap.xmap': sitemap(`<map:match pattern="*"><map:generate src="a.xml"/><map:transform src="xsl/{1}.xsl"/>
      <map:transform src="good.xsl"><map:parameter name="titel" value=""/></map:transform><map:serialize mimetype="a/b"/></map:match>`),
    'a.xml': '<a/>',
    'good.xsl': stylesheet('<xsl:param name="title"/>'),
    'xsl/includes.xsl': stylesheet('<xsl:include href="../config/config.xsl"/>'),
    'config/config.tmpl.xsl': '',
    'xsl/wrong.xsl': stylesheet('<xsl:template match="/"><xsl:call-template name="absent"/></xsl:template>'),
    'xsl/java.xsl': stylesheet(`<xsl:variable name="host" select="'https://index.invalid/'"/>
      <xsl:template match="/" xmlns:m="xalan://java.lang.Math" xmlns:s="http://exslt.org/strings">
        <a b="{m:random()}" c="{s:tokenize('m:none()')}"/>
        <xsl:if test="function-available('m:abs')"><xsl:value-of select="m:abs(1)"/></xsl:if>
        <xsl:copy-of select="document(concat($host, .)) | document('gone.xml')"/></xsl:template>`),
  });
  lines(t, errors, [
    /^xsl\/includes.xsl:1 no file "config\/config.xsl" \["config.tmpl.xsl" beside it looks like its template/,
    /^xsl\/java.xsl:3 the extension function m:random\(\) .*EXSLT math/,
    /^xsl\/java.xsl:5 "https:\/\/index.invalid" is on the network/,
    /^xsl\/wrong.xsl:1 no template named "absent"/,
  ]);
  lines(t, warnings, [
    'sitemap.xmap:2 nothing takes the parameter "titel"; did you mean "title"?',
    'sitemap.xmap:2 the attribute "mimetype" is ignored; did you mean "mime-type"?',
    'xsl/java.xsl:5 no file "xsl/gone.xml"',
  ]);
});

t.test('check follows a mount table, and says where a missing file may be found', async (t) => {
  const { errors } = await findings(t, {
    'sitemap.xmap': sitemap(
      '<map:match type="mount-table" pattern="table.xml"><map:mount uri-prefix="{uri-prefix}" src="{src}"/></map:match>',
    ),
    'table.xml': '<mount-table><mount uri-prefix="" src="maps/main.xmap"/></mount-table>',
    'maps/main.xmap': sitemap(`<map:generate src="links_list.xml"/>
      <map:generate src="xml/{1}.xml"/>
      <map:transform src="config.xsl"/>
      <map:transform src="moved.xsl"/>
      <map:transform src="context://stylesheets/system/xml2html.xslt"/>`),
    'maps/links_lists.xsl': '',
    'config/config.tmpl.xsl': '',
    'xsl/moved.xsl': '',
  });
  t.same(errors.slice(0, 4), [
    'maps/main.xmap:1 no file "maps/links_list.xml"',
    'maps/main.xmap:2 no folder "maps/xml/"',
    'maps/main.xmap:3 no file "maps/config.xsl" ["config/config.tmpl.xsl" looks like its template: copy that to "maps/config.xsl" and fill it in]',
    'maps/main.xmap:4 no file "maps/moved.xsl" [a file of that name is at "xsl/moved.xsl"]',
  ]);
  lines(t, errors.slice(4), [/^maps\/main.xmap:5 no file .*top of the Cocoon installation/]);
});

t.test('a match is hidden only by an earlier one that takes all its paths and always answers', async (t) => {
  const match = (pattern, body = '<map:read src="a"/>') => `\n<map:match pattern="${pattern}">${body}</map:match>`;
  const { warnings } = await findings(t, {
    'sitemap.xmap': sitemapOf(`<map:pipelines>
<map:pipeline internal-only="true">${match('*.xml')}</map:pipeline><map:pipeline>${[
      match('a.xml'),
      match('*.html'),
      match('%name%-{a|b}.html'),
      match('**.html'),
      match('*.css', '<map:act type="resource-exists" src="{0}"><map:read src="a"/></map:act>'),
      match('a.css'),
      match('/top'),
    ].join('')}</map:pipeline></map:pipelines>`),
    a: '',
  });
  lines(t, warnings, [
    'sitemap.xmap:6 no request reaches the pattern "%name%-{a|b}.html"',
    /^sitemap.xmap:10 .*leading slash/,
  ]);
});

t.test('a numbered variable that nothing captures is flagged', async (t) => {
  const { warnings } = await findings(t, {
    'sitemap.xmap': sitemap(`
<map:match pattern="a/*"><map:read src="{0}{1}{2}"/></map:match>
<map:match pattern="b/%x%/{c|d}/*"><map:match pattern="b/**"><map:redirect-to uri="{../3}{request-param:{3}}"/></map:match></map:match>
<map:match pattern="c/*"><map:act type="resource-exists" src="{1}"><map:read src="{1}"/></map:act></map:match>
<map:match type="regexp" pattern="^d(?:x)(.)\\((.)"><map:read src="{2}{3}"/></map:match>
<map:match pattern="e"><map:match type="request-parameter" pattern="q"><map:read src="{1}"/></map:match></map:match>`),
  });
  t.same(warnings, [
    'sitemap.xmap:2 {2} is always empty: the pattern "a/*" captures only {1}',
    'sitemap.xmap:3 {3} is always empty: the pattern "b/**" captures only {1} [did you mean {../3}?]',
    'sitemap.xmap:4 {1} is always empty: it refers to an action that captures nothing [did you mean {../1}?]',
    'sitemap.xmap:5 {3} is always empty: the pattern "^d(?:x)(.)\\((.)" captures only {1} to {2}',
  ]);
});

t.test('in a folder with no sitemap, check reads the stylesheets that the files name', async (t) => {
  const styled = (href) => `<?xml-stylesheet type="text/xsl" href="${href}"?><a/>`;
  const { errors } = await findings(t, {
    'a.xml': styled('good.xsl'),
    'plain.xml': '<a/>',
    'deep/er/b.xml': styled('/wrong.xsl'),
    'deep/c.xml': styled('../god.xsl'),
    'good.xsl': stylesheet(''),
    'wrong.xsl': stylesheet('<xsl:template match="/"><xsl:call-template name="absent"/></xsl:template>'),
  });
  lines(t, errors, [/^deep\/c.xml:\w+ no file "god.xsl" .*"good.xsl"/, /^wrong.xsl:1 no template named "absent"/]);
});

t.test('check takes the stylesheets that a build has compiled, and adds none', async (t) => {
  const match = (name) =>
    `<map:match pattern="${name}"><map:generate src="${name}.xsl"/><map:transform src="${name}.xsl"/><map:serialize/></map:match>`;
  const sheet = (select) => stylesheet(`<xsl:template match="/"><p a="{${select}}"/></xsl:template>`, '2.0');
  const page = openSite(t, {
    'sitemap.xmap': sitemap(['a', 'b', 'c'].map(match).join('')),
    'a.xsl': sheet('1 to 2'),
    'b.xsl': sheet('1 to 3'),
    'c.xsl': sheet('1 to $none'),
  });
  await page('a');
  const state = () => glob.sync('**', { cwd: page.context, dot: true, stats: true }).map(({ stats }) => stats.mtimeMs);
  const before = state();
  let compiles = 0;
  slowCompile.on('start', () => compiles++);
  const { errors } = await check(new Site({ ...page.site.options, cache: 'read' }));
  t.equal(compiles, 2);
  t.match(errors, [{ problem: { message: /none/, location: { uri: /c\.xsl$/ } } }]);
  t.same(state(), before, 'nothing is written');
});

const SITE = {
  'sitemap.xmap': sitemap(`
<map:match pattern="part/*"><map:generate src="{1}.xml"/><map:serialize/></map:match>
<map:match pattern="*"><map:generate src="cocoon:/part/{1}"/>
<map:transform src="page.xsl"/><map:serialize/></map:match>`),
  'page.xsl': stylesheet('<xsl:template match="/"><html><xsl:copy-of select="*"/></html></xsl:template>'),
  'about.xml': '<p>us</p>',
};

t.test('the check command has JSON and an exit status, and writes nothing', async (t) => {
  const { context } = makeSite(t, SITE);
  t.match(cocoon(['check'], { cwd: context }), { status: 0, stdout: /1 sitemap and 1 stylesheet: nothing stands/ });
  t.same(readdirSync(context).sort(), Object.keys(SITE).sort());
  const failed = cocoon(['check', '--json', '-c', makeSite(t, { 'sitemap.xmap': SITE['sitemap.xmap'] }).context]);
  t.equal(failed.status, 1);
  t.match(JSON.parse(failed.stdout), {
    ok: false,
    errors: [{ problem: { location: { file: 'sitemap.xmap', line: 4 } } }],
  });
});

t.test('explain shows lines, variables, stages and files, and the XML after any stage', async (t) => {
  const { context: cwd } = makeSite(t, SITE);
  const { stdout } = cocoon(['explain', 'about'], { cwd });
  t.match(stdout, /sitemap.xmap:3 +match "\*" +\{1\}="about"[^]*cocoon:\/\/part\/about\n +sitemap.xmap:2 +match/);
  t.match(stdout, /3 +sitemap.xmap:4 +xslt page.xsl +<html>, 3 nodes +\d+ ms/);
  t.match(stdout, /read +about.xml\n[^]*written as about.html/);
  t.match(cocoon(['explain', 'about', '--stage', '1'], { cwd }).stdout, /\?>\s*<p>us<\/p>\s*$/);
  t.match(cocoon(['explain', 'cocoon:/part/lost'], { cwd }), {
    status: 1,
    stdout: /failed[^]*absent +lost.xml/,
    stderr: /no file "lost.xml"/,
  });
});

t.test('the schema takes every sitemap of this project, and refuses a misspelt one', async (t) => {
  const root = new URL('../..', import.meta.url);
  const names = glob.sync('**/*.xmap', { cwd: root.pathname, ignore: ['node_modules', 'build'] });
  const get = openSite(t, {
    'sitemap.xmap': sitemap(
      '<map:match pattern="**"><map:generate src="all/{1}"/><map:transform type="validate" src="sitemap.xsd"/><map:serialize/></map:match>',
    ),
    'sitemap.xsd': readFileSync(new URL('docs/schema/sitemap.xsd', root)),
    'all/misspelt': sitemap('<map:read scr="a"/>'),
    ...Object.fromEntries(names.map((name) => [`all/${name}`, readFileSync(new URL(name, root))])),
  });
  t.ok(names.length > 3);
  for (const name of names) t.equal((await get(name)).error, undefined, name);
  t.match((await get('misspelt')).error, /scr/);
});

t.test('a build that writes nothing points to check, and tells once what also fails its error page', async (t) => {
  const page = '<map:generate src="a.xml"/><map:transform src="page.xsl"/><map:serialize/>';
  const { context: cwd } = makeSite(t, {
    'sitemap.xmap': sitemap(`${page}<map:handle-errors>${page}</map:handle-errors>`),
    'a.xml': '<a/>',
    'page.xsl': stylesheet('<xsl:include href="config.xsl"/>'),
  });
  const { stdout, stderr } = cocoon(['build'], { cwd });
  t.match(stdout, '"cocoon check"');
  t.equal(stderr.match(/no file "config.xsl"/g).length, 1);
});

t.test('a match with no pattern, for a matcher in Java, leaves the rest of its sitemap usable', async (t) => {
  const { errors } = await findings(t, {
    'sitemap.xmap': sitemap('<map:match type="site"><map:read src="a"/></map:match>'),
    a: '',
  });
  lines(t, errors, ['sitemap.xmap:1 no matcher is named "site"']);
});

t.test('a function that a missing module may define is not taken for an extension', async (t) => {
  const { errors } = await findings(t, {
    'sitemap.xmap': sitemap('<map:transform src="a.xsl"/>'),
    'a.xsl': stylesheet(`<xsl:include href="lost.xsl"/>
      <xsl:variable name="v" xmlns:my="urn:my" xmlns:m="java:java.lang.Math" select="my:f() + m:random()"/>`),
  });
  lines(t, errors, ['a.xsl:1 no file "lost.xsl"', 'a.xsl:2 the extension function m:random()']);
});

t.test('check passes over what runs only if an absent file exists', async (t) => {
  const { errors } = await findings(t, {
    'sitemap.xmap': sitemap(`<map:select type="resource-exists">
      <map:when test="own.xml"><map:generate src="own.xml"/></map:when>
      <map:when test="a.xml"><map:generate src="wanted.xml"/></map:when>
      <map:otherwise><map:generate src="fallback.xml"/></map:otherwise></map:select>
      <map:match pattern="*"><map:act type="resource-exists" src="old/{1}"><map:generate src="old/{../1}"/></map:act></map:match>`),
    'a.xml': '<a/>',
  });
  lines(t, errors, [/no file "wanted.xml"/, /no file "fallback.xml"/]);
  const docs = await findings(t, {
    'sitemap.xmap': sitemap(
      '<map:mount src="block:docs:/" uri-prefix=""/>',
      '<map:blocks><map:block name="docs" src="docs"/></map:blocks>',
    ),
    'content/index.md': '# Home',
  });
  t.same(docs, { errors: [], warnings: [] }, 'the docs block needs no site.xml');
});

t.test('check warns of a statement with no prefix, and of map:param for map:parameter', async (t) => {
  const { warnings } = await findings(t, {
    'sitemap.xmap':
      sitemap(`<map:match pattern="a"><map:generate src="cocoon:/b"><map:param name="n" value="1"/></map:generate>
      <transform src="a.xsl"/><note>Not a statement.</note>
      <map:transform src="a.xsl"><map:param name="n" value="1"/></map:transform><map:serialize/></map:match>
      <map:match pattern="b"><map:read src="a.xsl"/></map:match>`),
    'a.xsl': stylesheet(''),
  });
  lines(t, warnings, [/:2 <transform> is ignored.*<map:transform>/, /:3 map:param .*did you mean map:parameter/]);
});

t.test('check warns of a match with no serializer, unless one further down can end it', async (t) => {
  const { warnings } = await findings(t, {
    'sitemap.xmap': sitemap(`<map:match pattern="a.xml"><map:generate src="a.xml"/></map:match>
      <map:match pattern="*.xml"><map:serialize type="xml"/></map:match>
      <map:match pattern="b"><map:generate src="a.xml"/></map:match>
      <map:match pattern="c"><map:generate src="a.xml"/><map:serialize/></map:match>`),
    'a.xml': '<a/>',
  });
  lines(t, warnings, [/:3 the pipeline for "b" has no serializer/]);
});
