import fc from 'fast-check';
import t from 'tap';
import { SiteError } from '../../dist/diagnostic/site-error.js';
import { NotAtHand } from '../../dist/source/sources.js';
import { BeyondVersion1 } from '../../dist/xslt/compiler/beyond.js';
import { compileStylesheet } from '../../dist/xslt/compiler/index.js';
import { compileWith, xmlOf } from '../support/engine.js';
import { openSite, sitemap, stylesheet } from '../support/site.js';

const PREFIXES = {
  exsl: 'http://exslt.org/common',
  set: 'http://exslt.org/sets',
  math: 'http://exslt.org/math',
  str: 'http://exslt.org/strings',
  date: 'http://exslt.org/dates-and-times',
  dyn: 'http://exslt.org/dynamic',
  func: 'http://exslt.org/functions',
  xalan: 'http://xml.apache.org/xalan',
  redirect: 'http://xml.apache.org/xalan/redirect',
  java: 'xalan://java.lang.Math',
  my: 'urn:my',
};
const NAMESPACES = Object.entries(PREFIXES).map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`);
const INPUT = '<r><n k="a">3</n><n k="b">7</n><n k="a">3</n></r>';

/** Compiles a stylesheet whose first line has the template for the root, with `body`. */
function compile(body, { top = '', version = '1.0', files, ...options } = {}) {
  const source = `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" \
${NAMESPACES.join(' ')} extension-element-prefixes="${Object.keys(PREFIXES).join(' ')}">\
<xsl:template match="/">${body}</xsl:template>${top}</xsl:stylesheet>`;
  return compileWith(compileStylesheet, { 'a.xml': INPUT, 'a.xsl': source, ...files }, options);
}

const run = async (body, options) => (await compile(body, options))().xml;
const value = (select) => `<xsl:value-of select="${select}"/>`;
const failure = (body, options) =>
  run(body, options).then(
    () => undefined,
    (error) => error,
  );

async function expectValues(t, expected, options) {
  for (const [select, text] of Object.entries(expected)) t.equal(await run(value(select), options), text, select);
}

t.test('the EXSLT and Xalan functions are there', (t) =>
  expectValues(
    t,
    {
      'concat(exsl:object-type($tree), count(exsl:node-set($tree)/i), xalan:nodeset($tree)/i[2], exsl:node-set(1))':
        'RTF2b1',
      'concat(count(set:distinct(//n)), set:trailing(//n, //n[1]), count(set:difference(//n, //n[2])))': '272',
      'concat(math:max(//n), count(math:lowest(//n)), math:power(2, 3), math:min(none))': '728NaN',
      "concat(str:tokenize('a, b;c', ',; ')[3], count(str:split('a,,b,', ',')), str:padding(3, 'ab'))": 'c3aba',
      "concat(str:align('x', '...', 'center'), str:concat(//n), str:encode-uri('é/', false()))": '.x.373%C3%A9/',
      "concat(date:date-time(), date:day-name(), date:week-in-year('2005-01-02'))": '2004-02-29T13:05:09+00:00Sunday53',
      "concat(date:year('2003-02-29'), date:month-name('--03'), date:leap-year('1900'))": 'NaNMarchfalse',
      "date:format-date('2004-02-29T23:00:00-05:00', 'EEE d MMM HH:mm Z')": 'Sun 29 Feb 23:00 -0500',
      "concat(date:date('2004-02-29T13:05'), date:format-date('2004-02-29 13:05:09', ' d MMM'))": '2004-02-29 29 Feb',
      "date:date('2004-2-9')": '2004-02-09',
      "concat(dyn:sum(//n, '. * position()'), count(dyn:closure(/, '*')), dyn:map(//n, '. + 1')[2])": '2648',
      "str:concat(dyn:closure(//n[2], 'preceding-sibling::*[1] | following-sibling::*[1]'))": '373',
      "concat(function-available('str:split'), function-available('str:constructor'))": 'truefalse',
    },
    { top: '<xsl:variable name="tree"><i>a</i><i>b</i></xsl:variable>' },
  ),
);

t.test('an evaluated string sees the local variables, and a faulty one is a warning', async (t) => {
  const transform = await compile(
    `<xsl:variable name="v">5</xsl:variable>${value("//n[xalan:evaluate('. > $v')]")}${value("count(dyn:evaluate('['))")}`,
  );
  t.equal(transform().xml, '70');
  t.match(transform.warnings, [{ message: 'expected an expression' }]);
});

t.test('numbers are formatted as Java does', (t) =>
  expectValues(
    t,
    {
      "concat(format-number(0.125, '0.00'), format-number(2.5, ' 0'), format-number(2.675, ' 0.00'))": '0.12 2 2.67',
      "concat(format-number(0.5, '#.#'), format-number(0.5, ' #.0'), format-number(-7, ' 000'))": '0.5 .5- 007',
      "concat(format-number(1234.5, ''), format-number(1234, ' 0.0E0'), format-number(0.012, ' 00E00'))":
        '1,234.5 1.2E3 12E-03',
      "format-number(1.5, '0.00EUR')": '1.50EUR',
      "concat(format-number(1234567.8, '#.##0,00', 'de'), format-number('x', '0', 'de'))": '1.234.567,80?',
    },
    { top: '<xsl:decimal-format name="de" decimal-separator="," grouping-separator="." NaN="?"/>' },
  ),
);

t.test('a node has the same number in whatever order the nodes are numbered', async (t) => {
  const files = { 'a.xml': '<r><n/><n/><h><n/><n/><n/></h><n/></r>' };
  const numbered = (order) =>
    `<xsl:for-each select="//n"><xsl:sort select="position()" data-type="number" order="${order}"/>\
<xsl:number/><xsl:number level="any" format="a"/><xsl:number level="any" from="h" format="I "/></xsl:for-each>`;
  t.equal(await run(numbered('ascending'), { files }), '1aI 2bII 1cI 2dII 3eIII 3fIV ');
  t.equal(await run(numbered('descending'), { files }), '3fIV 3eIII 2dII 1cI 2bII 1aI ');
});

t.test('text sorts as in a dictionary, by its language if it names one', async (t) => {
  const sorted = (words, attributes = '', options) =>
    run(
      `<xsl:for-each select="str:split('${words}', ',')"><xsl:sort ${attributes}/>${value('.')},</xsl:for-each>`,
      options,
    );
  t.equal(await sorted('z,Ä,é,a c,ab,A,e,a,_,9,10'), '_,10,9,a,A,Ä,ab,a c,e,é,z,');
  t.equal(await sorted('a,A', 'case-order="upper-first"'), 'A,a,');
  t.equal(await sorted('ä,z', 'lang="sv"'), 'z,ä,');
  t.equal(await sorted('z,ä', 'lang="xx"'), 'ä,z,');
  t.equal(await sorted('a,B', '', { processor: 'saxon' }), 'B,a,');
});

t.test('mistakes in what is written are passed over as in Xalan', async (t) => {
  const body = `<e a="1"><xsl:attribute name="a">2</xsl:attribute><xsl:attribute name="{none}"/><xsl:comment>a--b-</xsl:comment>
    <xsl:attribute name="late"/><xsl:element name="{1}"><xsl:attribute name="lost"/>kept</xsl:element>
    <xsl:processing-instruction name="p">?></xsl:processing-instruction></e>`;
  t.equal(await run(body), '<e a="2"><!--a- -b- -->kept<?p ? >?></e>');
});

t.test('slips that Xalan lets through do not stop a stylesheet', async (t) => {
  const transform = await compile(
    `<xsl:variable name="v" select="1" colour="red"/><e a="x{y">${value('count(/ /n) > = $ v')}</e>`,
  );
  t.equal(transform().xml, '<e a="x">true</e>');
  t.match(transform.warnings, [{ message: 'has no attribute "colour"' }, { message: 'is never closed' }]);
});

t.test('as in Xalan, a variable that holds one xsl:value-of is false when it is empty', async (t) => {
  const tested = (content) => `<xsl:variable name="v">${content}</xsl:variable>${value('boolean($v)')}`;
  t.equal(await run(tested(value('@none'))), 'false');
  t.equal(await run(tested(value('@none') + value('@none'))), 'true');
  t.equal(await run(tested(value('@none')), { processor: 'saxon' }), 'true');
});

t.test('unescaped text survives a variable, but not being used as a string', async (t) => {
  const variable = '<xsl:variable name="v"><xsl:text disable-output-escaping="yes">&lt;b/></xsl:text></xsl:variable>';
  t.equal(await run(`${variable}<e><xsl:copy-of select="$v"/>${value('$v')}</e>`), '<e><b/>&lt;b/&gt;</e>');
});

t.test('further documents are handed back', async (t) => {
  const { documents } = (
    await compile(`<exsl:document href="{name(*)}.txt" method="text"><a/></exsl:document>
      <xsl:for-each select="//n[@k = 'a']"><redirect:write select="@k"><b/></redirect:write></xsl:for-each>`)
  )();
  t.same(
    documents.map(({ href, tree, output }) => [href, xmlOf(tree), output]),
    [
      ['r.txt', '<a/>', { method: 'text' }],
      ['a', '<b/><b/>', {}],
    ],
  );
});

t.test("the site's functions can be called, and others fail only when reached", async (t) => {
  const functions = [{ namespace: 'urn:my', name: 'flip', call: ([nodes]) => nodes.toReversed() }];
  t.equal(await run(value('my:flip(//n[position() > 1])'), { functions }), '7');
  t.equal(await run(`<xsl:if test="none">${value('java:random()')}<my:go/></xsl:if>ok`), 'ok');
  t.match((await failure(`\n${value('java:random()')}`)).problem, { message: 'calls Java', location: { line: 2 } });
  t.equal(await run('<my:go><xsl:fallback>instead</xsl:fallback></my:go>'), 'instead');
});

t.test('document() passes over what is missing or not at hand, but not a refusal or a limit', async (t) => {
  const files = {
    'bad.xml': '<a>',
    'later.xml': new NotAtHand(),
    'outside.xml': new SiteError('outside the site', { status: 403 }),
    'huge.xml': new SiteError('too large', { limit: 'source-size' }),
  };
  const transform = await compile(value('count(document($uri))'), { files, top: '<xsl:param name="uri"/>' });
  for (const uri of ['none.xml', 'bad.xml', 'later.xml']) t.equal(transform('a.xml', { uri }).xml, '0');
  t.same(
    transform.warnings.map(({ location }) => location.uri),
    ['file:///site/a.xsl', 'file:///site/bad.xml'],
  );
  t.throws(() => transform('a.xml', { uri: 'outside.xml' }), { problem: { status: 403 } });
  t.throws(() => transform('a.xml', { uri: 'huge.xml' }), /too large/);
});

t.test('a stylesheet or document from a pipeline refers to others from its own URI', async (t) => {
  const get = openSite(t, {
    'sitemap.xmap': sitemap(`
      <map:match pattern="page"><map:generate src="a.xml"/><map:transform src="cocoon:/x/main"/><map:serialize type="xml"/></map:match>
      <map:match pattern="x/*"><map:generate src="files/{1}.xml"/><map:serialize type="xml"/></map:match>`),
    'a.xml': '<a/>',
    'files/main.xml': stylesheet('<xsl:import href="lib"/>'),
    'files/lib.xml': stylesheet(
      `<xsl:template match="/"><xsl:copy-of select="document(document('one')/*/@next)"/></xsl:template>`,
    ),
    'files/one.xml': '<one next="two"/>',
    'files/two.xml': '<two/>',
  });
  t.equal((await get('page')).text, '<two/>');
});

t.test('ids and the order of documents do not depend on which trees are shared or were seen before', async (t) => {
  const body = `<xsl:for-each select="document('b.xml') | document('a.xml') | /">${value('generate-id(*)')};</xsl:for-each>`;
  const transform = await compile(body, { files: { 'b.xml': '<b/>', 'c.xml': INPUT } });
  for (const input of ['a.xml', 'b.xml', 'c.xml', 'a.xml']) t.equal(transform(input).xml, 'd0n1;d1n1;d2n1;');
});

t.test('a key that reads a parameter is not kept from one run to the next', async (t) => {
  const top = '<xsl:param name="p"/><xsl:key name="k" match="n[@k = $p]" use="1"/>';
  const transform = await compile(value("count(key('k', 1))"), { top });
  t.same([transform('a.xml', { p: 'a' }).xml, transform('a.xml', { p: 'b' }).xml], ['2', '1']);
});

t.test('recursion 10,000 deep works in templates, rules and functions', async (t) => {
  const again = '<xsl:with-param name="n" select="$n - 1"/>';
  const counting = (call) =>
    `<xsl:param name="n" select="10000"/><xsl:variable name="v">0<xsl:if test="$n">${call}</xsl:if></xsl:variable>${value('$v + 1')}`;
  const top = `<xsl:template name="t">${counting(`<xsl:call-template name="t">${again}</xsl:call-template>`)}</xsl:template>
    <xsl:template match="r">${counting(`<xsl:apply-templates select=".">${again}</xsl:apply-templates>`)}</xsl:template>
    <func:function name="my:f"><xsl:param name="n"/><func:result select="$n = 0 or my:f($n - 1)"/></func:function>`;
  t.equal(
    await run(`<xsl:call-template name="t"/>,<xsl:apply-templates/>,${value('my:f(10000)')}`, { top }),
    '10001,10001,true',
  );
});

t.test('endless recursion and endless work fail with the name of the template', async (t) => {
  const call = '<xsl:call-template name="loop"/>';
  const { problem } = await failure(call, { top: `\n<xsl:template name="loop">${call}</xsl:template>` });
  t.match(problem, { message: 'the recursion of template "loop" does not end', location: { line: 2 } });
  t.equal(problem.trail.length, 3);
  const top = '<func:function name="my:f"><func:result select="self::node()[my:f()]"/></func:function>';
  t.match(await failure(value('my:f()'), { top }), { message: 'function my:f()' });
  const wrapping = `<xsl:template name="loop"><a>${call}</a></xsl:template>`;
  t.match(await failure(call, { top: wrapping }), { problem: { limit: 'nesting' } });
  const nested = `${'<xsl:for-each select="//*">'.repeat(30)}${'</xsl:for-each>'.repeat(30)}`;
  t.match(await failure(nested, { limits: { 'page-time': 0 } }), { message: 'runs for too long' });
  t.match(await failure(value('$v'), { top: '<xsl:variable name="v" select="$v"/>' }), {
    message: 'depends on itself',
  });
});

t.test('an error at run time has its place and the chain of templates', async (t) => {
  const top = `
    <xsl:template match="n"><xsl:call-template name="t"/></xsl:template>
    <xsl:template name="t"><xsl:param name="p"/>
      <xsl:for-each select="$p/a"/></xsl:template>`;
  t.match((await failure('<xsl:apply-templates/>', { top })).problem, {
    message: 'expected a node-set but found the string ""',
    location: { uri: 'file:///site/a.xsl', line: 4, column: 7 },
    trail: [
      { label: 'in', detail: 'template "t"', location: { line: 3 } },
      { label: 'called by', detail: 'template match="n"', location: { line: 2 } },
      { label: 'called by', detail: 'template match="/"', location: { line: 1 } },
    ],
  });
});

t.test('a mistake in a stylesheet is found when it is compiled, with a suggestion', async (t) => {
  const top = '<xsl:template name="side-bar"/><xsl:param name="title"/>';
  const expected = {
    '<xsl:call-template name="sidebar"/>': 'no template named "sidebar"; did you mean "side-bar"?',
    [value('$titel')]: 'no variable named "titel"; did you mean "title"?',
    [value('normalise-space()')]: 'did you mean "normalize-space"?',
    [value('doc[')]: 'expected an expression at the end',
    [value("concat(a, 'b'")]: 'expected ")"',
    [value('count(to) (')]: 'expected an operator',
    '<xsl:valueof select="."/>': 'did you mean "value-of"?',
    '<xsl:value-of selct="."/>': 'needs the attribute "select", not "selct"',
    '<xsl:when test="a"/>': '<xsl:when> is not allowed in <xsl:template>',
    '<xsl:number count="../a"/>': 'is not a pattern',
  };
  for (const [body, message] of Object.entries(expected)) {
    const error = await compile(`\n${body}`, { top }).catch((thrown) => thrown);
    t.match(error.problem, { message, location: { line: 2 } }, body);
    t.notOk(error instanceof BeyondVersion1);
  }
  t.match(await failure('', { top: '<xsl:include href="a.xsl"/>' }), { message: 'a.xsl includes itself' });
  t.match((await failure('', { top: '\n<xsl:import href="b.xsl"/>' })).problem, { location: { line: 2 } });
});

t.test('what needs a later version is refused, even under version 1.0', async (t) => {
  const expressions = `if (a) then b else c; for $i in a return $i; some $i in a satisfies $i; a eq 'b'; 1 to 3; (a, b); a, b;
    (); a/(b | c); a/name(); *:a; a except b; 1e3; 'it''s'; a || b; a (: note :); a[. is b]; //element(); $v instance of a;
    a[@b = ('c', 'd')]; replace(a, 'b', 'c'); upper-case(a); key('k', 1, /); current-date(); count((a, b)); a &lt;&lt; b`;
  const bodies = [
    ...expressions.split(/(?<!&lt);/).map((select) => `<xsl:variable name="v"/>${value(select)}`),
    '<xsl:sequence select="a"/>',
    '<xsl:value-of select="a" separator=","/>',
    '<xsl:variable name="v" as="item()"/>',
    '<xsl:apply-templates mode="#current"/>',
    '<xsl:value-of>a</xsl:value-of>',
    '<e xsl:use-when="true()"/>',
    `<xsl:if test="function-available('exsl:node-set')">${value('tokenize(a, b)')}</xsl:if>`,
  ];
  for (const body of bodies) t.type(await failure(body), BeyondVersion1, body);
  t.type(await failure('', { top: '<xsl:function name="my:f"/>' }), BeyondVersion1);
});

t.test('a later feature behind a test or with a fallback is not needed', async (t) => {
  const guarded = `<xsl:choose><xsl:when test="function-available('upper-case')">${value('upper-case(a) eq b')}</xsl:when>
    <xsl:otherwise>a</xsl:otherwise></xsl:choose><xsl:sequence select="1"><xsl:fallback>b</xsl:fallback></xsl:sequence>`;
  t.equal(await run(guarded), 'ab');
});

t.test('version 2.0 is refused where its result might differ, unless Xalan was asked for', async (t) => {
  const bodies = [
    value('1 div 3'),
    value('0.1 + 0.2'),
    value('sum($p)'),
    value('$p + 1'),
    value("$p[. != '']"),
    value("format-number(1, '#')"),
    '<xsl:variable name="v" select="number(a)"/>',
    '<xsl:copy-of select="1"/><xsl:copy-of select="2"/>',
  ];
  const options = { version: '2.0', top: '<xsl:param name="p" select="//n"/>' };
  for (const body of bodies) t.type(await failure(body, options), BeyondVersion1, body);
  t.equal(await run('<xsl:value-of select="$p" separator=","/>', { ...options, processor: 'xalan' }), '3');
});

t.test('any match pattern gives a result or a located error', async (t) => {
  const pieces = `/ // . .. @ * ( ) [ ] , | = :: : $v r n k my:* 1 'a' text() node() last() id( key( child:: ancestor:: é`;
  const soup = fc.array(fc.constantFrom(' ', ...pieces.split(' ')), { maxLength: 6 }).map((chosen) => chosen.join(''));
  const unlocated = [];
  let results = 0;
  for (const pattern of fc.sample(soup, { seed: 4, numRuns: 1500 })) {
    const top = `<xsl:template match="${pattern}" mode="m"/>`;
    const error = await failure('<xsl:apply-templates select="/ | //node() | //@*" mode="m"/>', { top });
    if (!error) results++;
    // What only a later version allows is for saxon-js to judge.
    else if (!(error instanceof BeyondVersion1 || error.problem?.location?.line === 1)) unlocated.push(pattern);
  }
  t.same(unlocated, []);
  t.ok(results > 50);
});

t.test('text from a stylesheet never becomes code', async (t) => {
  const pieces = fc.constantFrom('"', '`', '\\', '${process.exit(1)', '*/', '\u2028', ');throw 1;//', '__proto__', 'é');
  for (const text of fc.sample(
    fc.array(pieces, { minLength: 1 }).map((all) => all.join('')),
    { seed: 1, numRuns: 40 },
  )) {
    const [quoted, template] = [text.replaceAll('"', '&quot;'), text.replaceAll('"', '&quot;').replaceAll('{', '{{')];
    const transform = await compile(
      `<e xmlns:p="${quoted}" a="${template}">${text}${value(`concat(p:*, '${quoted}', processing-instruction('${quoted}'))`)}</e>`,
    );
    const [element] = transform().tree.children;
    t.same([element.attributes[0].value, element.children[0].value], [text, text + text]);
  }
});
