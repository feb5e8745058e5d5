import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { defaultLimits } from '../../dist/diagnostic/limits.js';
import { parseXml } from '../../dist/xml/parse.js';
import { serialize } from '../../dist/xml/serialize.js';
import { textOf } from '../../dist/xml/tree.js';
import { cached } from '../../dist/xslt/saxon/cache.js';
import { compileWithSaxon } from '../../dist/xslt/saxon/index.js';
import { makeSite, openSite, readFiles, sitemap } from '../support/site.js';

// Each case compiles a stylesheet, which is slow on a busy machine.
t.setTimeout(300_000);

const ROUTES = sitemap(`
  <map:match pattern="part/*"><map:generate src="parts/{1}.xml"/><map:serialize type="xml"/></map:match>
  <map:match pattern="*">
    <map:generate src="doc.xml"/>
    <map:transform src="a.xsl"><map:parameter name="p" value="{1}"/></map:transform>
    <map:serialize type="xml"/>
  </map:match>`);

const DOC = '<doc><n k="x">b c</n><n k="y">a</n><n k="x">B</n><n>bb</n></doc>';

/** Declarations are on line 2 and the body on line 4. The function keeps it from the XSLT 1.0 compiler. */
const sheet = (body, declarations = '', version = '3.0') =>
  `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:saxon="http://saxon.sf.net/" xmlns:exsl="http://exslt.org/common" exclude-result-prefixes="#all">
  ${declarations}
  <xsl:template match="/"><o>
  ${body}
  </o></xsl:template><xsl:function name="f:unused"/></xsl:stylesheet>`;

const value = (xpath) => `<xsl:value-of select="${xpath}" separator="|"/>`;

const siteOf = (t, xsl, files = {}, options = {}) =>
  openSite(t, { 'sitemap.xmap': ROUTES, 'doc.xml': DOC, 'a.xsl': xsl, ...files }, options);

/** What is inside the result's root, or else the error. */
const inner = ({ text, error }) => error ?? text.replace(/^<o>|<\/o>$|^<o\/>$/g, '');
const run = async (t, ...site) => inner(await siteOf(t, ...site)('page'));

/** Compiles without a site, and gives a function that transforms. */
async function standalone(xsl, { functions = [], clock } = {}) {
  const sources = {
    base: 'test:/',
    limits: defaultLimits,
    resolve: (reference) => reference,
    xml: (uri) => parseXml(xsl, { uri }),
    sync: async (work) => work(sources),
    clock,
  };
  const stylesheet = await compileWithSaxon('test:/a.xsl', sources, { functions });
  return (params = {}) => stylesheet.transform({ input: parseXml(DOC, { uri: '' }), params, sources, functions });
}

t.test('every kind of read goes through the resolver', async (t) => {
  const files = {
    'parts/one.xml': '<p>1</p>',
    'parts/two.xml': '<!DOCTYPE p [<!ENTITY e "2">]><p>&e;</p>',
    'parts/sub/three.xml': '<p>3</p>',
    'parts/notes.txt': Buffer.from('é\r\nb\n', 'latin1'),
    'list.xml': '<collection><doc href="parts/two.xml"/><doc href="cocoon:/part/one"/></collection>',
    'a.json': '{"a": [5, 6]}',
  };
  const cases = {
    "doc('context://parts/two.xml'), document(('cocoon:/part/one', 'cocoon:/part/two'))": '2|1|2',
    "doc-available('cocoon:/part/one'), doc-available('cocoon:/part/no'), doc-available('no.xml')": 'true|false|false',
    "doc('parts/one.xml') is doc('./parts/../parts/one.xml')": 'true',
    "unparsed-text-lines('parts/notes.txt', 'iso-8859-1'), unparsed-text-available('no.txt')": 'é|b|false',
    "json-doc('a.json')?a?2, doc#1('parts/two.xml')": '6|2',
    "collection('parts?select=*.xml'), collection('parts/?select=t*.(xml|xsl);recurse=yes')": '1|2|3|2',
    "collection('parts?on-error=ignore'), collection('list.xml')": '1|2|2|1',
    "uri-collection('parts?select=*.txt') ! tokenize(., '/')[last()]": 'notes.txt',
    "saxon:evaluate('doc($p1)', 'cocoon:/part/two')": '2',
  };
  for (const [xpath, expected] of Object.entries(cases)) {
    t.equal(await run(t, sheet(value(xpath)), files), expected, xpath);
  }
});

t.test('a stylesheet reaches neither files outside the site nor JavaScript', async (t) => {
  const outside = { '../secret.xml': '<s/>' };
  for (const call of ['doc', 'document', 'unparsed-text', 'doc#1', 'collection']) {
    t.match(await run(t, sheet(value(`${call}('../secret.xml')`)), outside), /^a\.xsl:4 .*outside the site/, call);
  }
  const ixsl = 'Q{http://saxonica.com/ns/interactiveXSLT}eval';
  for (const xpath of [`${ixsl}('1')`, `${ixsl}#1('1')`, `saxon:evaluate('${ixsl}(''1'')')`]) {
    t.match(await run(t, sheet(value(xpath))), /cannot run JavaScript/, xpath);
  }
});

t.test('document() of a missing source is a warning, and of a malformed one an error', async (t) => {
  const page = await siteOf(t, sheet(value("count(document('no.xml'))")))('page');
  t.equal(inner(page), '0');
  t.match(page.warnings, [/^a\.xsl:4 .*no\.xml/]);
  t.match(await run(t, sheet(value("document('bad.xml')")), { 'bad.xml': '\n<a>' }), /^bad\.xml:2 /);
  t.equal((await siteOf(t, sheet(value("doc('no.xml')")))('page')).status, 500);
});

t.test('imports keep their own base, and may use entities or come from a pipeline', async (t) => {
  const module = (name, select) =>
    `<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:variable name="${name}" select="${select}"/></xsl:stylesheet>`;
  const imports = `<xsl:import href="lib/b.xsl"/><xsl:include href="cocoon:/part/c"/><xsl:include href="no.xsl" use-when="false()"/>`;
  const files = {
    'lib/b.xsl': `<!DOCTYPE x [<!ENTITY data "doc('d.xml')">]>${module('b', '&data;')}`,
    'lib/d.xml': '<d>beside b</d>',
    'parts/c.xml': module('c', '7'),
  };
  t.equal(await run(t, sheet(value('$b, $c'), imports), files), 'beside b|7');
  t.match(await run(t, sheet('', imports), { ...files, 'lib/b.xsl': module('b', '1 +') }), /^lib\/b\.xsl:1 /);
  t.match(await run(t, sheet('', '<xsl:import href="a.xsl"/>')), /^a\.xsl:2 a\.xsl imports .*itself/);
});

t.test('nodes know their IDs, entities and URIs', async (t) => {
  const doc = `<!DOCTYPE doc [<!ATTLIST n k ID #IMPLIED><!NOTATION g SYSTEM "g"><!ENTITY pic SYSTEM "i/a.gif" NDATA g>
    <!ENTITY more SYSTEM "sub/more.xml">]><doc><n k="x">1</n><n id="y"/><n xml:id="z">3</n>&more;</doc>`;
  const xpath = `id('z y x'), (unparsed-entity-uri('pic'), document-uri(/), base-uri(//m), static-base-uri()) ! substring-after(., '/site/')`;
  t.equal(
    await run(t, sheet(value(xpath)), { 'doc.xml': doc, 'sub/more.xml': '<m/>' }),
    '1|3|i/a.gif|doc.xml|sub/more.xml|a.xsl',
  );
});

t.test('a run is the same whatever ran before it', async (t) => {
  const declarations = `<xsl:param name="p"/><xsl:key name="own" match="n[@k = $p]" use="1"/>
    <xsl:key name="broken" match="n" use="xs:integer(.)"/>`;
  const body = `<xsl:if test="$p = 'y'">${value("doc('parts/a.xml')")}</xsl:if>
    ${value("key('own', 1, doc('parts/b.xml')), generate-id(doc('parts/b.xml')//n[2]), generate-id(//n[1]/@k)")}
    <xsl:try>${value("key('broken', 1, doc('parts/b.xml'))")}<xsl:catch select="local-name-from-QName($Q{http://www.w3.org/2005/xqt-errors}code)"/></xsl:try>`;
  const site = () => siteOf(t, sheet(body, declarations), { 'parts/a.xml': '<a/>', 'parts/b.xml': DOC });
  const used = site();
  t.match(inner(await used('y')), /^a\|d3/);
  t.equal(inner(await used('x')), inner(await site()('x')));
  t.equal(inner(await used('x')), 'b c|B|d2e4|d1e2a1FORG0001');
  const again = siteOf(t, sheet(value("doc('doc.xml') is /")));
  t.equal(inner(await again('x')), inner(await again('y')));
});

t.test('white space is stripped from every source, and from no other stylesheet’s', async (t) => {
  const doc = '<doc> <a> </a><b> </b><c xml:space="preserve"> <a> </a></c></doc>';
  const counts = value("count(//text()), count(doc('doc.xml')//text())");
  const strip = '<xsl:strip-space elements="*"/><xsl:preserve-space elements="b"/>';
  t.equal(await run(t, sheet(counts, strip), { 'doc.xml': doc }), '3|3');
  t.equal(await run(t, sheet(counts), { 'doc.xml': doc }), '5|5');
});

t.test('text sorts by code point, unless the sort speaks of language', async (t) => {
  const sorted = (settings) => `<xsl:for-each select="//n"><xsl:sort ${settings}/>${value('.')},</xsl:for-each>`;
  t.equal(await run(t, sheet(sorted(''))), 'B,a,b c,bb,');
  t.equal(await run(t, sheet(sorted('lang="en"'))), 'a,B,bb,b c,');
  t.equal(await run(t, sheet(sorted('lang="sv"')), { 'doc.xml': '<d><n>ä</n><n>z</n></d>' }), 'z,ä,');
  const named = '<saxon:collation name="urn:c" lang="en" alphanumeric="yes"/>';
  t.equal(
    await run(t, sheet(sorted('collation="urn:c"'), named), { 'doc.xml': '<d><n>a10</n><n>a9</n></d>' }),
    'a9,a10,',
  );
});

t.test('the clock is asked only by a stylesheet that uses it, and dates are in UTC', async (t) => {
  const zone = process.env.TZ;
  process.env.TZ = 'Asia/Tokyo';
  t.teardown(() => (zone === undefined ? delete process.env.TZ : (process.env.TZ = zone)));
  const dates = "current-dateTime(), xs:dateTime('2001-01-01T00:00:00') eq xs:dateTime('2001-01-01T00:00:00Z')";
  const dated = await standalone(sheet(value(dates)), { clock: () => new Date(1e12) });
  t.equal(textOf(dated().tree), '2001-09-09T01:46:40Z|true');
  const undated = await standalone(sheet(value('1')), { clock: () => t.fail('the clock was asked') });
  t.equal(textOf(undated().tree), '1');
});

t.test('messages and further documents are handed back', async (t) => {
  const declarations = `<xsl:output name="page" method="html" use-character-maps="m"/>
    <xsl:character-map name="m"><xsl:output-character character="x" string="&amp;times;"/></xsl:character-map>`;
  const body = `<xsl:message>seen <b>it</b></xsl:message><xsl:text disable-output-escaping="yes">&lt;br/></xsl:text>
    <xsl:result-document href="{1}.html" format="page" indent="{'no'}"><p>2x3</p></xsl:result-document>
    <exsl:document href="b.txt" method="text">b</exsl:document>`;
  const { tree, messages, documents } = (await standalone(sheet(body, declarations)))();
  const written = (tree) => Buffer.from(serialize(tree, { method: 'xml', 'omit-xml-declaration': 'yes' })).toString();
  t.equal(written(tree), '<o><br/></o>');
  t.match(messages, [{ message: 'seen it', location: { line: 5 } }]);
  t.same(
    documents.map(({ href, output, tree }) => [href, output, written(tree)]),
    [
      ['1.html', { method: 'html', indent: 'no' }, '<p>2&times;3</p>'],
      ['b.txt', { method: 'text' }, 'b'],
    ],
  );
});

t.test('a site’s functions take and give nodes and values', async (t) => {
  const functions = [
    { namespace: 'urn:site', name: 'parents', call: ([nodes]) => nodes.map((node) => node.parent) },
    { namespace: 'urn:site', name: 'types', call: (args) => args.map((arg) => typeof arg).join() },
    { namespace: 'urn:site', name: 'fail', call: () => JSON.parse('{') },
  ];
  const calls = `Q{urn:site}parents(//n[2]/@k) is //n[2], Q{urn:site}parents($v//b) is $v/a, Q{urn:site}types(1, 'a', true()),
    function-available('Q{urn:site}types')`;
  const body = `<xsl:variable name="v"><a><b/></a></xsl:variable>${value(calls)}`;
  t.equal(textOf((await standalone(sheet(body), { functions }))().tree), 'true|true|number,string,boolean|true');
  t.throws(await standalone(sheet(value('Q{urn:site}fail()')), { functions }), /^fail\(\) failed: /);
  t.equal(await run(t, sheet(value("function-available('Q{urn:site}types')"))), 'false');
});

t.test('what Java Saxon allows is allowed', async (t) => {
  const loop = `<xsl:template name="down"><xsl:param name="n"/><xsl:if test="$n = 0">end</xsl:if>
    <xsl:if test="$n > 0"><xsl:call-template name="down"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template></xsl:if></xsl:template>`;
  const start = '<xsl:call-template name="down"><xsl:with-param name="n" select="20000"/></xsl:call-template>';
  t.equal(await run(t, sheet(start, loop)), 'end', 'a tail call takes no stack');
  const unused = `<xsl:variable name="d" select="doc('no.xml')"/><xsl:if test="/none">${value('$d')}</xsl:if>`;
  t.equal(await run(t, sheet(unused)), '', 'a variable that is not used cannot fail');
  const old = `<xsl:for-each select="//b"><xsl:number level="multiple" count="*" format="1.1 "/></xsl:for-each>
    <xsl:value-of select="d/text()"/><xsl:value-of select="floor(//b)"/>`;
  t.equal(await run(t, sheet(old, '', '1.0'), { 'doc.xml': '<d>x<a/><b>2.5</b>y</d>' }), '1.2 x2', 'the rules of 1.0');
  const made = `serialize(json-to-xml('[1]')/*/*), count(snapshot(//n[2])/../*), saxon:parse('&lt;a>p&lt;/a>'), saxon:line-number(/*)`;
  t.match(await run(t, sheet(value(made))), /^&lt;number xmlns=.*&gt;1&lt;\/number&gt;\|1\|p\|1$/);
});

t.test('the shortcuts give what saxon-js alone gives', async (t) => {
  const doc = `<d xmlns:q="urn:q"><r i="1"><c>1</c><c q:a="x">2<!--c--></c>t</r><?p v?><r i="2"><c>3</c><r><c>1</c></r></r><q:e/></d>`;
  const axes =
    'self child descendant descendant-or-self parent ancestor ancestor-or-self attribute following preceding following-sibling preceding-sibling';
  const paths = axes
    .split(' ')
    .flatMap((axis) => ['node()', '*[1]', '*[last()]', 'c[. = 1]', 'q:*'].map((test) => `${axis}::${test}`));
  const others = [
    ...['//c[2]', '//c[@q:a]', '(//c)[position() > 2]', '//r[c = "3"]/@i | //c[. != "1"]', '//c[. = //@i]'],
    ...[
      'replace(name(), "(c)|(r)", "$2-$1")',
      'tokenize("a1b2c", concat("[", string-length(name()), "]"))',
      'matches(., "\\d$")',
    ],
    ...['concat(name(), 1.5, @i)', 'translate(string(), "12", "x")', 'contains(name(), "r")', 'substring(., 1.5, 2)'],
  ];
  const patterns = ['r[1]/c', 'r//c[2]', '/d/r[last()]', 'r/@i[. = 2]', 'c[. = 1]', 'text()[1] | comment()'];
  const show = (xpath) =>
    `<x><xsl:value-of select='(${xpath}) ! (if (. instance of node()) then name() || "=" || . else .)'/></x>`;
  const xsl = sheet(
    `<xsl:for-each select="//node() | //@*" xmlns:q="urn:q">
      ${[...paths, ...others].map((xpath) => `<xsl:variable name="v" select='${xpath}'/>${show('$v')}`).join('')}
      <xsl:apply-templates select="." mode="m"><xsl:with-param name="t" select="position()" tunnel="yes"/></xsl:apply-templates>
    </xsl:for-each>`,
    `<xsl:mode name="m" on-no-match="deep-skip"/>${patterns
      .map(
        (match, i) =>
          `<xsl:template match="${match}" mode="m" priority="${i}"><xsl:param name="t" tunnel="yes"/><m n="${i} {$t}"/><xsl:next-match/></xsl:template>`,
      )
      .join('')}`,
  );
  const site = siteOf(t, xsl, { 'doc.xml': doc });
  const command = fileURLToPath(import.meta.resolve('xslt3'));
  const alone = execFileSync(process.execPath, [command, '-xsl:a.xsl', '-s:doc.xml'], { cwd: site.context });
  const parts = (text) => String(text).match(/<x\b.*?(\/>|<\/x>)|<m .*?\/>/g);
  t.same(parts((await site('page')).text), parts(alone));
});

t.test('an error names its file, line and cause', async (t) => {
  const cases = [
    [
      value('uper-case(.)'),
      '',
      /^a\.xsl:4 unknown function uper-case\(\) in "uper-case\(\.\)".*did you mean "upper-case"/,
    ],
    ['<xsl:call-template name="sidebar"/>', '<xsl:template name="side-bar"/>', /^a\.xsl:4 .*did you mean "side-bar"/],
    ['', '<xsl:template match="a[["/>', /^a\.xsl:2 .* in "a\[\["/],
    ['', '<xsl:import href="no.xsl" use-when="true()"/>', /^a\.xsl:2 no file "no\.xsl"/],
    [value('xs:integer(//n[1])'), '', /^a\.xsl:4 supplied value "b c" is not a valid xs:integer/],
    ['<xsl:message terminate="yes">No way</xsl:message>', '', /^a\.xsl:4 stopped by xsl:message: No way$/],
    ['<xsl:apply-templates select="."/>', '', /^a\.xsl:[34] templates or functions call each other too deeply/],
    [
      '<xsl:call-template name="a"/>',
      '<xsl:template name="a"><xsl:call-template name="a"/></xsl:template>',
      /^a\.xsl:2 the template "a" calls itself without end/,
    ],
  ];
  for (const [body, declarations, expected] of cases) t.match(await run(t, sheet(body, declarations)), expected);
});

t.test('a compiled stylesheet serves the same content in another folder, and a damaged one is replaced', async (t) => {
  const work = makeSite(t, {}).dest;
  const xsl = sheet(value("doc('parts/a.xml')"));
  const build = (text) => run(t, xsl, { 'parts/a.xml': `<a>${text}</a>` }, { work });
  const kept = () => Object.keys(readFiles(work)).filter((name) => name.endsWith('.sef'));
  t.equal(await build('first'), 'first');
  const file = join(work, kept()[0]);
  const [content, { ino }] = [readFileSync(file, 'utf8'), statSync(file)];
  t.equal(await build('second'), 'second');
  t.equal(statSync(file).ino, ino, 'it is not written again');
  writeFileSync(file, content.replace('parts/a.xml"', 'parts/b.xml"'));
  t.equal(await build('third'), 'third');
  t.equal(readFileSync(file, 'utf8'), content);
  t.equal(await run(t, sheet(value('2')), {}, { work }), '2');
  t.equal(kept().length, 2);
});

t.test('those who want one stylesheet at once compile it once, whatever locks were left behind', async (t) => {
  const folder = t.testdir({ 'dead.lock': '2147483646', 'old.lock': String(process.pid), file: '' });
  utimesSync(join(folder, 'old.lock'), 0, 0);
  let compiles = 0;
  const compile = async () => ({ stylesheet: { N: `package ${++compiles}` }, reusable: true });
  const all = await Promise.all([1, 2, 3].map(() => cached(folder, 'new', compile)));
  t.same(all, Array(3).fill({ N: 'package 1' }));
  await t.rejects(cached(folder, 'bad', () => Promise.reject(new Error('no'))));
  await Promise.all([cached(folder, 'dead', compile), cached(folder, 'old', compile)]);
  t.same(readdirSync(folder).sort(), ['dead.sef', 'file', 'new.sef', 'old.sef']);
  t.same(await cached(join(folder, 'file'), 'x', compile), { N: 'package 4' }, 'an unusable folder costs only time');
});
