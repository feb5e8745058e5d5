import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import t from 'tap';
import { textOf } from '../../dist/xml/tree.js';
import { compileWithSaxon } from '../../dist/xslt/saxon/index.js';
import { compileWith, xmlOf } from '../support/engine.js';
import { makeSite, openSite, readFiles, sitemap } from '../support/site.js';

// Compiling takes a second or more, so the cases share stylesheets: each is a branch, which the parameter `p` chooses.

const ROUTES = sitemap(`
  <map:match pattern="part/*"><map:generate src="parts/{1}.xml"/><map:serialize type="xml"/></map:match>
  <map:match pattern="*">
    <map:generate src="doc.xml"/>
    <map:transform src="a.xsl"><map:parameter name="p" value="{1}"/></map:transform>
    <map:serialize type="xml"/>
  </map:match>`);

const DOC = '<doc><n k="x">b c</n><n k="y">a</n><n k="x">B</n><n>bb</n></doc>';
const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
const IXSL = 'Q{http://saxonica.com/ns/interactiveXSLT}';

/** Declarations are on line 2 and every body on line 4. The function keeps it from the XSLT 1.0 compiler. */
const sheet = (bodies, declarations = '') =>
  `<xsl:stylesheet version="3.0" ${XSL} xmlns:f="urn:f" xmlns:err="http://www.w3.org/2005/xqt-errors" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:saxon="http://saxon.sf.net/" xmlns:exsl="http://exslt.org/common" exclude-result-prefixes="#all">
  <xsl:param name="p"/>${declarations.replaceAll('\n', '')}
  <xsl:template match="/"><o>
  ${bodies.map((body, i) => `<xsl:if test="$p = '${i}'">${body.replaceAll('\n', '')}</xsl:if>`).join('')}
  </o></xsl:template><xsl:function name="f:unused"/></xsl:stylesheet>`;

const value = (xpath) => `<xsl:value-of select="${xpath}" separator="|"/>`;
const sorted = (select, settings) =>
  `<xsl:for-each select="${select}"><xsl:sort ${settings}/>${value('.')},</xsl:for-each>`;
const module = (name, select) =>
  `<xsl:stylesheet version="2.0" ${XSL}><xsl:variable name="${name}" select="${select}"/></xsl:stylesheet>`;

const siteOf = (t, xsl, files = {}, options = {}) =>
  openSite(t, { 'sitemap.xmap': ROUTES, 'doc.xml': DOC, 'a.xsl': xsl, ...files }, options);

/** What is inside the result's root, or else the error. */
const inner = ({ text, error }) => error ?? text.replace(/^<o>|<\/o>$|^<o\/>$/g, '');

const FILES = {
  'parts/one.xml': '<p>1</p>',
  'parts/two.xml': '<!DOCTYPE p [<!ENTITY e "2">]><p>&e;</p>',
  'parts/sub/three.xml': '<p>3</p>',
  'parts/notes.txt': Buffer.from('é\r\nb\n', 'latin1'),
  'parts/c.xsl.xml': module('c', '7'),
  'list.xml': '<collection><doc href="parts/two.xml"/><doc href="cocoon:/part/one"/></collection>',
  'a.json': '{"a": [5, 6]}',
  'bad.xml': '\n<a>',
  '../secret.xml': '<s/>',
  'lib/b.xsl': `<!DOCTYPE x [<!ENTITY data "doc('d.xml')">]>${module('b', '&data;')}`,
  'lib/d.xml': '<d>beside b</d>',
  'lib/refs.xml': '<r href="d.xml"/>',
  'ids.xml': `<!DOCTYPE doc [<!ATTLIST n k ID #IMPLIED><!NOTATION g SYSTEM "g"><!ENTITY pic SYSTEM "i/a.gif" NDATA g>
    <!ENTITY more SYSTEM "lib/d.xml">]><doc><n k="x">1</n><n id="y"/><n xml:id="z">3</n>&more;</doc>`,
  'space.xml': '<s> <a> </a><b> </b><c xml:space="preserve"> <a> </a></c></s>',
};

const DECLARATIONS = `<xsl:import href="lib/b.xsl"/><xsl:include href="cocoon:/part/c.xsl"/>
  <xsl:include href="no.xsl" use-when="false()"/><xsl:strip-space elements="*"/><xsl:preserve-space elements="*:b"/>
  <saxon:collation name="urn:c" lang="en" alphanumeric="yes"/><xsl:key name="k" match="n" use="@k"/>
  <xsl:template name="endless"><e><xsl:call-template name="endless"/></e></xsl:template>
  <xsl:template name="down"><xsl:param name="n"/><xsl:if test="$n = 0">end</xsl:if><xsl:if test="$n > 0">
  <xsl:call-template name="down"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template></xsl:if></xsl:template>`;

/** Each behaviour has pairs of an expression, or of instructions, and the result or error. */
const BEHAVIOURS = {
  'every kind of read goes through the resolver': [
    ["doc('context://parts/two.xml'), document(('cocoon:/part/one', 'cocoon:/part/two'))", '2|1|2'],
    [
      "doc-available('cocoon:/part/one'), doc-available('cocoon:/part/no'), doc-available('no.xml')",
      'true|false|false',
    ],
    ["doc('parts/one.xml') is doc('./parts/../parts/one.xml')", 'true'],
    ["document(doc('lib/refs.xml')//@href), document('d.xml', doc('lib/refs.xml'))", 'beside b|beside b'],
    ["document('')/*/@version, document('ids.xml#z')", '3.0|3'],
    ["unparsed-text-lines('parts/notes.txt', 'iso-8859-1'), unparsed-text-available('no.txt')", 'é|b|false'],
    ["json-doc('a.json')?a?2, doc#1('parts/two.xml'), 'parts/two.xml' => doc (: c :) ()", '6|2|2'],
    ['collection()', /needs the URI/],
    ["collection('parts?select=(one|two).xml'), collection('parts/?select=t*.(xml|xsl);recurse=yes')", '1|2|3|2'],
    ["collection('parts?on-error=ignore')/p, collection('list.xml')", '1|2|2|1'],
    ["uri-collection('parts?select=*.txt') ! tokenize(., '/')[last()]", 'notes.txt'],
    ["saxon:evaluate('doc($p1), name(*)', 'cocoon:/part/two')", '2|doc'],
    [
      `<e a="{{doc()}}{doc('cocoon:/part/two')}" xsl:expand-text="yes">{doc('list.xml')/name(*)}</e>`,
      '<e a="{doc()}2">collection</e>',
    ],
  ],
  'what saxon-js reads by itself goes through the resolver too': [
    [
      `<xsl:source-document href="parts/two.xml">${value(". is doc('parts/two.xml'), .")}</xsl:source-document>`,
      'true|2',
    ],
    [`<xsl:source-document href="cocoon:/part/one">${value('.')}</xsl:source-document>`, '1'],
    [`<xsl:source-document href="../secret.xml">${value('.')}</xsl:source-document>`, /outside the site/],
  ],
  'a stylesheet reaches neither files outside the site nor JavaScript': [
    ...['doc', 'document', 'unparsed-text', 'doc#1', 'collection'].map((call) => [
      `${call}('../secret.xml')`,
      /^a\.xsl:4 .*outside the site/,
    ]),
    ...[`${IXSL}eval('1')`, `${IXSL}eval#1('1')`, `saxon:evaluate('${IXSL}eval(''1'')')`].map((xpath) => [
      xpath,
      /cannot run JavaScript/,
    ]),
    [`<xsl:evaluate xpath="'${IXSL}eval(''1'')'"/>`, /cannot run JavaScript/],
    ["Q{http://saxonica.com/ns/globalJS}parseInt('1')", /cannot run JavaScript/],
    [`count(function-lookup(QName('${IXSL.slice(2, -1)}', 'eval'), 1)), environment-variable('PATH')`, '0'],
    ['transform(map {})', /transform\(\) .*is not available/],
  ],
  'only document() forgives a missing source, and nothing a malformed one': [
    ["count(document('no.xml'))", '0'],
    ["doc('no.xml')", /^a\.xsl:4 .*no\.xml/],
    ["document('bad.xml')", /^bad\.xml:2 /],
  ],
  'imports keep their own base, and may use entities or come from a pipeline': [['$b, $c', 'beside b|7']],
  'nodes know their IDs, entities and URIs': [
    [
      `doc('ids.xml') ! (id('z y x'), (unparsed-entity-uri('pic'), document-uri(.), base-uri(//d), static-base-uri())
        ! substring-after(., '/site/'))`,
      '1|3|i/a.gif|ids.xml|lib/d.xml|a.xsl',
    ],
    [`<xsl:variable name="v"><a id="x">1</a><a xml:id="y">2</a></xsl:variable>${value("id('x y', $v)")}`, '2'],
  ],
  'a filter after // counts among siblings, if it counts at all': [
    ["count(//n[@k = 'x']), count(//*[not(@k)][. != 'bb']), //n[@k][2], count(//*[count(self::*[1 = 1])])", '2|1|a|2'],
    ['count(//*[position() = 1]), count(//*[if (. = .) then 1 else 2]), count(//*[. = . and last() = 1])', '2|2|1'],
  ],
  'a filter after // finds the elements of its name in any tree': [
    [
      `<xsl:variable name="v"><e k="1"><e k="2"/><f:e k="3"/><e xmlns="urn:d" k="4"/></e></xsl:variable>
${value('$v//e[@k]/@k, $v//f:e[@k]/@k, ($v/e, $v/e/@k)//e[@k]/@k')}
<xsl:value-of xpath-default-namespace="urn:d" select="$v//e[@k]/@k"/>`,
      '1|2|3|24',
    ],
  ],
  'xsl:catch sees the code and the cause of a failed read': [
    ...[
      ["doc('no.xml')", 'FODC0002', /^no file "no.xml"$/],
      ["unparsed-text('no.txt')", 'FOUT1170', /^no file "no.txt"$/],
      ["parse-xml('no')", 'FODC0006', /^the text to parse is not XML/],
    ].map(([read, code, expected]) => [
      `<xsl:try select="${read}"><xsl:catch errors="*:${code}" select="$err:description"/></xsl:try>`,
      expected,
    ]),
  ],
  'white space is stripped from every source': [["count(doc('space.xml')//text())", '3']],
  'text sorts by code point, unless the sort speaks of language': [
    [sorted('//n', ''), 'B,a,b c,bb,'],
    [sorted('//n', 'lang="en"'), 'a,B,bb,b c,'],
    [sorted("'ä', 'z'", 'lang="sv"'), 'z,ä,'],
    [sorted("'a10', 'a9'", 'collation="urn:c"'), 'a9,a10,'],
    ["compare('a', 'A', 'http://saxon.sf.net/collation?ignore-case=yes')", '0'],
  ],
  'what Java Saxon allows is allowed': [
    [
      "parse-xml('&lt;a xmlns:q=''urn:q''/>')/a ! (namespace-uri-for-prefix('q', .), resolve-QName('q:b', .))",
      'urn:q|q:b',
    ],
    [`<xsl:variable name="d" select="doc('no.xml')"/><xsl:if test="/none">${value('$d')}</xsl:if>`, ''],
    [
      `<xsl:variable name="unused" select="xs:integer(//n)"/><xsl:variable name="x" select="1"/>
<xsl:variable name="y" select="$x"/><xsl:variable name="x" select="2"/><xsl:variable name="d" select="doc('no.xml')"/>
<xsl:variable name="e" select="$d/*"/><xsl:choose><xsl:when test="/none">${value('$e')}</xsl:when>
<xsl:otherwise>${value('$x, $y')}</xsl:otherwise></xsl:choose>`,
      '2|1',
    ],
    [
      `<xsl:variable name="d" select="doc('no.xml')/*"/>
<xsl:if test="/none">${value('$d')}</xsl:if>.<xsl:if test="/other">${value('$d')}</xsl:if>`,
      '.',
    ],
    [
      `format-time(xs:time('15:04:00'), '[h] [P] [PN] [P,*-2] [[P]]'), format-time((), '[P]'),
        format-dateTime(xs:dateTime('2001-01-01T00:00:00'), '[Pn]', 'en', (), ())`,
      '3 p.m. P.M. pm [P]|a.m.',
    ],
    ['$p instance of xs:untypedAtomic', 'true'],
    ['<xsl:call-template name="down"><xsl:with-param name="n" select="300"/></xsl:call-template>', 'end'],
    [`<xsl:variable name="d" select="doc('no.xml')"/>${value('$d')}`, /^a\.xsl:4 .*no\.xml/],
    [
      `<xsl:for-each select="//n[2]" version="1.0"><xsl:number level="multiple" count="*" format="1.1 "/>
<xsl:value-of select="../n/text()"/><xsl:value-of select="floor(doc('ids.xml')//n)"/></xsl:for-each>`,
      '1.2 b c1',
    ],
    [
      "count(snapshot(//n[2])/../*), saxon:parse('&lt;a>p&lt;/a>'), saxon:line-number(/*), exsl:node-set(/)//n[2]",
      '1|p|1|a',
    ],
    ["serialize(json-to-xml('[1]')/*/*)", /^&lt;number xmlns=.*&gt;1&lt;\/number&gt;$/],
    [
      "serialize(//n[1]), parse-xml-fragment('a&lt;b/>') ! (count(text()), count(b))",
      '&lt;n k="x"&gt;b c&lt;/n&gt;|1|1',
    ],
  ],
  'an error at run time names its file, line and cause': [
    ['xs:integer(//n[1])', /^a\.xsl:[34] supplied value "b c" is not a valid xs:integer/],
    ['<xsl:message terminate="yes">No way</xsl:message>', /^a\.xsl:4 stopped by xsl:message: No way$/],
    ['<xsl:call-template name="endless"/>', /^a\.xsl:\d templates or functions call each other too deeply/],
    ['Q{java:java.util.Date}new()', /^a\.xsl:4 the function .*new\(\) .*is not available/],
  ],
};

t.setTimeout(300_000);
t.jobs = 2;

t.test('in a site', async (t) => {
  const cases = Object.values(BEHAVIOURS).flat();
  const bodies = cases.map(([code]) => (code.startsWith('<') ? code : value(code)));
  const page = siteOf(t, sheet(bodies, DECLARATIONS), FILES);
  for (const [behaviour, own] of Object.entries(BEHAVIOURS)) {
    for (const one of own) {
      const result = await page(String(cases.indexOf(one)));
      t[typeof one[1] === 'string' ? 'equal' : 'match'](inner(result), one[1], `${behaviour}: ${one[0]}`);
      if (one[0] === "count(document('no.xml'))") t.match(result.warnings, [/^a\.xsl:4 .*no\.xml/]);
    }
  }
});

t.test('on its own', async (t) => {
  const functions = [
    { namespace: 'urn:site', name: 'parents', call: ([nodes]) => nodes.map((node) => node.parent) },
    { namespace: 'urn:site', name: 'same', call: ([nodes]) => nodes },
    { namespace: 'urn:site', name: 'types', call: (args) => args.map((arg) => typeof arg).join() },
    { namespace: 'urn:site', name: 'fail', call: () => JSON.parse('{') },
  ];
  const declarations = `<xsl:param name="q"/><xsl:key name="own" match="n[@k = $q]" use="1"/>
    <xsl:output name="page" method="html" use-character-maps="m"/>
    <xsl:character-map name="m"><xsl:output-character character="x" string="&amp;times;"/></xsl:character-map>`;
  const bodies = [
    `<xsl:if test="$q = 'y'">${value("doc('c.xml')")}</xsl:if>
      ${value("key('own', 1, doc('b.xml')), generate-id(doc('b.xml')//n[2]), generate-id(//n[1]/@k)")}`,
    value("current-dateTime(), xs:dateTime('2001-01-01T00:00:00') eq xs:dateTime('2001-01-01T00:00:00Z')"),
    `<xsl:message>seen <b>it</b></xsl:message><xsl:text disable-output-escaping="yes">&lt;br/></xsl:text>
      <xsl:result-document href="{1}.html" format="page" indent="{'no'}"><p>2x3</p></xsl:result-document>
      <exsl:document href="b.txt" method="text">b</exsl:document>`,
    `<xsl:variable name="v"><a><b/></a></xsl:variable>${value(`Q{urn:site}parents(//n[2]/@k) is //n[2],
      Q{urn:site}parents($v//b) is $v/a, Q{urn:site}same(//n[2]/@k) is //n[2]/@k, Q{urn:site}types(1, 'a', true()),
      function-available('Q{urn:site}types'), function-available('Q{urn:site}other')`)}`,
    value('Q{urn:site}fail()'),
  ];
  const files = { 'a.xsl': sheet(bodies, declarations), 'a.xml': DOC, 'b.xml': DOC, 'c.xml': '<c/>' };
  const transform = await compileWith(compileWithSaxon, files, { functions });
  const run = (p, q = '') => transform('a.xml', { p: String(p), q });

  const first = textOf(run(0, 'x').tree);
  t.equal(first, 'b c|B|d2e5|d1e2a1');
  t.match(textOf(run(0, 'y').tree), /^a\|d3/);
  t.equal(textOf(run(0, 'x').tree), first, 'a run is the same whatever ran before it');

  const zone = process.env.TZ;
  process.env.TZ = 'Asia/Tokyo';
  t.equal(textOf(run(1).tree), '2004-02-29T13:05:09Z|true', 'dates come from the clock, in UTC');
  if (zone === undefined) delete process.env.TZ;
  else process.env.TZ = zone;

  const { xml, messages, documents } = run(2);
  t.equal(xml, '<o><br/></o>', 'escaping can be disabled');
  t.match(messages, [{ message: 'seen it', location: { line: 4 } }], 'messages are handed back');
  t.same(
    documents.map(({ href, output, tree }) => [href, output, xmlOf(tree)]),
    [
      ['1.html', { method: 'html', indent: 'no' }, '<p>2&times;3</p>'],
      ['b.txt', { method: 'text' }, 'b'],
    ],
    'further documents are handed back',
  );

  t.equal(textOf(run(3).tree), 'true|true|true|number,string,boolean|true|false', 'a site’s functions take nodes');
  t.throws(() => run(4), /^fail\(\) failed: /);
});

t.test('a result may start with any number of document nodes', async (t) => {
  const xsl = `<xsl:stylesheet version="3.0" ${XSL} default-mode="m"><xsl:param name="n"/><xsl:variable name="top" select="/"/>
    <xsl:template match="/"><xsl:copy-of select="(1 to $n) ! $top"/>
    <xsl:result-document href="b"><xsl:copy-of select="(1 to $n) ! $top"/></xsl:result-document></xsl:template></xsl:stylesheet>`;
  const transform = await compileWith(compileWithSaxon, { 'a.xsl': xsl, 'a.xml': '<a/>' });
  for (const n of [0, 1, 2, 3]) {
    const { xml, documents } = transform('a.xml', { n: String(n) });
    t.same([xml, xmlOf(documents[0].tree)], Array(2).fill('<a/>'.repeat(n)));
  }
});

t.test('runs share the index of a document that they read, and find the same with it as without', async (t) => {
  const declarations = `<xsl:variable name="b" select="doc('b.xml')"/>
    <xsl:key name="f:k" match="n" use="@k"/><xsl:key name="f:k" match="n[. != 'bb']" use="tokenize(.), @k"/>
    <xsl:key name="length" match="n" use="string-length()"/><xsl:key name="own" match="@k" use="."/>
    <xsl:key name="old" match="n" use="string-length()" version="1.0"/><xsl:key name="varies" match="n" use="$p"/>`;
  const cases = [
    ["key('f:k', 'x', $b), $b//n[2]/key('f:k', ('B', 'a', 'c', 'y')), key('f:k', (), $b)", 'b c|B|b c|a|B'],
    ["key('f:k', //n[1]/@k, $b/*/n[3]), key('f:k', 'y') is //n[2], key('f:k', 'y', $b) is $b//n[2]", 'B|true|true'],
    ["key('length', 2, $b), count(key('length', '2', $b)), count(key('own', 'x', $b))", 'bb|0|2'],
    ["key('old', '2', $b), key('old', 3, $b), count(key('varies', '3', $b))", 'bb|b c|4'],
    ["count(key('varies', '3', $b))", '0'],
  ];
  const bodies = [...cases.map(([xpath]) => value(xpath)), value("key('f:k', 'y', doc('c.xml'))/@k")];
  const files = { 'a.xsl': sheet(bodies, declarations), 'a.xml': DOC, 'b.xml': DOC, 'c.xml': DOC };
  const transform = await compileWith(compileWithSaxon, files);
  const run = (p) => textOf(transform('a.xml', { p: String(p) }).tree);
  for (const round of [1, 2, 3]) {
    cases.forEach(([xpath, expected], p) => t.equal(run(p), expected, `round ${round}: ${xpath}`));
  }

  let looks = 0;
  const [, , , last] = transform.xml('c.xml').children[0].children;
  Object.defineProperty(last.children[0], 'value', { get: () => (looks++, 'bb') });
  const looked = [1, 2, 3, 4].map(() => ((looks = 0), run(cases.length), looks > 0));
  t.same(looked, [true, true, false, false], 'from the third run on, the document is not searched');
});

t.test('an error in compiling names its file, line and cause', async (t) => {
  const cases = [
    [value('uper-case(.)'), '', /^a\.xsl:4 unknown function uper-case\(\).*did you mean "upper-case"/],
    ['<xsl:call-template name="sidebar"/>', '<xsl:template name="side-bar"/>', /^a\.xsl:4 .*did you mean "side-bar"/],
    ['', '<xsl:import href="lib/b.xsl"/>', /^lib\/b\.xsl:1 .* in "1 \+"/],
    ['', '<xsl:import href="no.xsl" use-when="true()"/>', /^a\.xsl:2 no file "no\.xsl"/],
    [value('//n[@k] +'), '', /^a\.xsl:4 .* in "\/\/n\[@k\] \+"/],
    ['', '<xsl:import href="a.xsl"/>', /^a\.xsl:2 a\.xsl imports .*itself/],
    [`<xsl:if test="1" use-when="${IXSL}eval('1')"/>`, '', /^a\.xsl:4 .*cannot run JavaScript/],
    [`<xsl:if test="1" use-when="doc('../secret.xml')"/>`, '', /^a\.xsl:4 doc\(\) cannot be used/],
  ];
  for (const [body, declarations, expected] of cases) {
    const page = siteOf(t, sheet([body], declarations), { 'lib/b.xsl': module('b', '1 +') });
    t.match(inner(await page('0')), expected);
  }
});

t.test('a compiled stylesheet serves the same content in another folder', async (t) => {
  const work = makeSite(t, {}).dest;
  const xsl = sheet([value("doc('parts/a.xml')")]);
  const build = async (text) => inner(await siteOf(t, xsl, { 'parts/a.xml': `<a>${text}</a>` }, { work })('0'));
  const kept = () => Object.keys(readFiles(work)).filter((name) => name.endsWith('.sef'));
  t.equal(await build('first'), 'first');
  const { ino } = statSync(join(work, kept()[0]));
  t.equal(await build('second'), 'second');
  t.same(
    kept().map((name) => statSync(join(work, name)).ino),
    [ino],
    'it is not written again',
  );
});

t.test('the versions are pinned, as the way that saxon-js reads is not part of its API', async (t) => {
  const { dependencies } = createRequire(import.meta.url)('../../package.json');
  t.match(dependencies['saxon-js'], /^\d+\.\d+\.\d+$/);
  t.equal(dependencies.xslt3, dependencies['saxon-js']);
});
