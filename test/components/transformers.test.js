import t from 'tap';
import { openSite, parameters, sitemap, stylesheet, writeFiles } from '../support/site.js';

const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
const I = 'xmlns:i="http://apache.org/cocoon/include/1.0"';
const I18N = 'xmlns:i18n="http://apache.org/cocoon/i18n/2.1"';

const step = (type, settings = {}, src = '') =>
  `<map:transform type="${type}" ${src && `src="${src}"`}>${parameters(settings)}</map:transform>`;

/** A site that passes the file at each URI through `steps`. `cocoon:/echo?q=` gives the value of `q`. */
const transforming = (t, steps, files, { components, ...options } = {}) =>
  openSite(
    t,
    {
      'echo.xsl': stylesheet(
        '<xsl:param name="q"/><xsl:template match="/"><q><xsl:value-of select="$q"/></q></xsl:template>',
      ),
      'same.xsl': stylesheet('<xsl:template match="/"><xsl:copy-of select="."/></xsl:template>'),
      'sitemap.xmap': sitemap(
        `<map:match pattern="echo">
          <map:generate src="echo.xsl"/>${step('xslt', { q: '{request-param:q}' }, 'echo.xsl')}<map:serialize type="xml"/>
        </map:match>
        <map:match pattern="joined">
          <map:aggregate element="all"><map:part src="echo.xsl" strip-root="true"/><map:part src="d/a"/></map:aggregate>
          ${steps}<map:serialize type="xml"/>
        </map:match>
        <map:match pattern="**"><map:generate src="{1}"/>${steps}<map:serialize type="xml"/></map:match>`,
        components,
      ),
      ...files,
    },
    options,
  );

const bare = ({ text, error }) => text?.replace(/ xmlns(:\w+)?=".*?"/g, '') ?? error;

t.test('XInclude nests, and gives each included root a relative base', async (t) => {
  const get = transforming(t, step('xinclude'), {
    'd/a': `<a ${XI}><xi:include href="p/b"/><s xml:base="p/"><xi:include href="t" parse="text" encoding="latin1"/></s></a>`,
    'd/p/b': `<b ${XI}><xi:include href="../../c"/><xi:include href="cocoon:/echo?q=1"/></b>`,
    'd/p/t': Buffer.from('<é>\r\n', 'latin1'),
    c: '<c><d/></c>',
  });
  const expected =
    '<a><b xml:base="p/b"><c xml:base="../../c"><d/></c><q xml:base="cocoon:/echo?q=1">1</q></b><s xml:base="p/">&lt;é&gt;\n</s></a>';
  t.equal(bare(await get('d/a')), expected);
  writeFiles(get.context, { c: '<new/>' });
  t.match(bare(await get('d/a')), '<new ');
});

t.test('an include starts at its own part of an aggregate, and after a stylesheet at the sitemap', async (t) => {
  const files = {
    'd/a': `<a ${XI} ${I}><xi:include href="b"/><i:include src="b"/></a>`,
    'd/b': '<near/>',
    b: '<top/>',
  };
  const both = step('xinclude') + step('include');
  t.match(bare(await transforming(t, both, files)('joined')), /<near [^>]*><near\/>/);
  t.match(bare(await transforming(t, step('xslt', {}, 'same.xsl') + both, files)('d/a')), /<top [^>]*><top\/>/);
});

t.test('document() starts at an aggregate’s first part, and after a stylesheet at the sitemap', async (t) => {
  const load = stylesheet('<xsl:template match="/"><xsl:copy-of select="document(//a/@href)"/></xsl:template>');
  const files = { 'd/a': '<a href="b"/>', 'd/b': '<near/>', b: '<top/>', 'load.xsl': load };
  const get = transforming(t, step('xslt', {}, 'load.xsl'), files);
  t.equal(bare(await get('d/a')), '<near/>');
  t.equal(bare(await get('joined')), '<top/>');
  const chained = transforming(t, step('xslt', {}, 'same.xsl') + step('xslt', {}, 'load.xsl'), files);
  t.equal(bare(await chained('d/a')), '<top/>');
});

t.test('XInclude pointers select by ID, position and XPath', async (t) => {
  const pointed = async (pointer) => {
    const a = `<a ${XI}><xi:include href="b" xpointer="${pointer}"><xi:fallback>none</xi:fallback></xi:include></a>`;
    const b = '<b xmlns:n="urn:n"><c xml:id="x">1<d>2</d></c><n:e id="y">(3)</n:e></b>';
    return bare(await transforming(t, step('xinclude'), { a, b })('a')).replace(/<.*?>/g, '');
  };
  t.equal(await pointed('x'), '12');
  t.equal(await pointed('y'), '(3)');
  t.equal(await pointed('element(x/1)'), '2');
  t.equal(await pointed("other(1) xpointer(/none) xmlns(q=urn:n)xpointer(//q:e[contains(., '^(')])"), '(3)');
  t.equal(await pointed('xpointer(//d'), 'none');
});

t.test('included elements stay the targets of id()', async (t) => {
  const get = transforming(t, step('xinclude') + step('xslt', {}, 'id.xsl'), {
    a: `<a ${XI}><xi:include href="b"/></a>`,
    b: '<!DOCTYPE b [<!ATTLIST b n ID #IMPLIED>]><b n="x">found</b>',
    'id.xsl': stylesheet(`<xsl:template match="/"><o><xsl:value-of select="id('x')"/></o></xsl:template>`),
  });
  t.equal(bare(await get('a')), '<o>found</o>');
});

t.test('a missing XInclude warns; a loop, a malformed or refused source and too much depth fail', async (t) => {
  const to = (href, fallback = '') => `<a ${XI}>\n<xi:include href="${href}">${fallback}</xi:include></a>`;
  const files = {
    missing: to('none'),
    loop: to('back'),
    back: to('loop'),
    bad: '<b>',
    1: to(2),
    2: to(3),
    3: to(4),
    4: '<z/>',
  };
  const refused = { malformed: to('bad', '<xi:fallback/>'), outside: to('../secret'), '../secret': '<s/>' };
  const get = transforming(t, step('xinclude'), { ...files, ...refused }, { limits: { 'include-depth': 2 } });
  t.match(await get('missing'), { status: 200, warnings: ['missing:2 nothing is included: no file "none"'] });
  t.match((await get('loop')).error, /:2 the includes form a loop/);
  t.match((await get('malformed')).error, /^bad:1/);
  t.match((await get('outside')).error, /^outside:2 .*outside the site/);
  t.equal((await get('2')).status, 200);
  t.match((await get('1')).error, /include-depth limit is 2/);
});

t.test('CInclude starts at the sitemap, and wraps, selects, strips and passes parameters', async (t) => {
  const get = transforming(t, step('cinclude'), {
    'd/a': `<a ${I}><i:include src="b" element="w" ns="urn:w" prefix="p" select="b/c[2]"/><i:include src="b" strip-root="true"/>
      <i:includexml><i:src> cocoon:/echo </i:src><i:parameters>
        <i:parameter><i:name>q</i:name><i:value>é &amp; +</i:value></i:parameter>
      </i:parameters></i:includexml><i:includexml ignoreErrors="true"><i:src>none</i:src></i:includexml></a>`,
    b: '<b><c>1</c><c>2</c></b>',
    missing: `<a ${I}><i:include src="none"/></a>`,
    markup: `<a ${I}><i:include src="b" element="w onclick='x'"/></a>`,
  });
  t.match((await get('markup')).error, /^markup:1 .*"w onclick='x'", which cannot be the name of an element/);
  t.equal(bare(await get('d/a')).replace(/\n */g, ''), '<a><p:w><c>2</c></p:w><c>1</c><c>2</c><q>é &amp; +</q></a>');
  t.equal((await get('missing')).error, 'missing:1 no file "none"');
});

t.test('the include transformer recurses on request, and falls back as a whole', async (t) => {
  const files = {
    'd/a': `<a ${I}><i:include src="p/b"/><i:include src="half"><i:fallback><i:include src="p/c" parse="text"/></i:fallback></i:include></a>`,
    'd/p/b': `<b ${I}><i:include src="c"/></b>`,
    'd/p/c': '<c/>',
    'd/half': `<half ${I}><i:include src="none"/></half>`,
    loop: `<a ${I}><i:include src="loop"/></a>`,
  };
  const get = transforming(t, step('include', { recursive: true }), files);
  t.equal(bare(await get('d/a')), '<a><b><c/></b>&lt;c/&gt;</a>');
  t.match((await get('loop')).error, /form a loop/);
  t.match(bare(await transforming(t, step('include'), files)('d/a')), '<b><i:include src="c"/></b>');
});

const translating = (t, locale, body, files = {}) =>
  transforming(
    t,
    step('i18n', { locale }),
    {
      a: `<a ${I18N}>${body}</a>`,
      'one/m.xml':
        '<catalogue><message key="a">A</message><message key="b">B</message><message key="p"><b>{n}</b> \\{{0}}</message></catalogue>',
      'one/m_de_CH.xml': '<catalogue><message key="a">Swiss</message></catalogue>',
      'two/m_de.xml': '<catalogue><message key="a">no</message><message key="b">German</message></catalogue>',
      ...files,
    },
    {
      components: `<map:transformers><map:transformer name="i18n" src="org.apache.cocoon.transformation.I18nTransformer">
        <catalogues default="m">
          <catalogue id="m" name="m"><location>one</location><location>{url-decode:two}</location></catalogue>
          <catalogue id="o" name="m" location="two"/>
        </catalogues>
      </map:transformer></map:transformers>`,
    },
  )('a');
const translated = async (...args) => bare(await translating(...args)).replace(/^<a>|<\/a>$/g, '');

t.test('i18n looks a key up from the narrowest locale to the widest, in each folder', async (t) => {
  const body = '<i18n:text>a</i18n:text> <i18n:text key="b">x</i18n:text> <i18n:text>as {it} is</i18n:text>';
  t.equal(await translated(t, 'de-ch', body), 'Swiss German as {it} is');
  t.equal(await translated(t, 'fr', body), 'A B as {it} is');
  t.equal(
    (await translating(t, 'de_CH', '<b t="a" u="o:a" v="{a}, {z}" i18n:attr="t u" i18n:expr="v"/>')).text,
    '<a><b t="Swiss" u="no" v="Swiss, z"/></a>',
  );
  t.match(await translating(t, 'fr', body, { 'one/m_fr.xml': '<c>' }), { status: 200, warnings: [/^one\/m_fr.xml:1/] });
});

t.test('i18n fills places and chooses by locale', async (t) => {
  const params =
    '<i18n:param name="n"><i18n:text>b</i18n:text></i18n:param><i18n:param type="number" src-locale="en">1000.5</i18n:param>';
  t.equal(
    await translated(t, 'de', `<i18n:translate><i18n:text>p</i18n:text>${params}</i18n:translate>`),
    '<b>German</b> {1.000,5}',
  );
  const choice =
    '<i18n:choose><i18n:when locale="de">D</i18n:when><i18n:otherwise>O</i18n:otherwise></i18n:choose><i18n:if locale="fr">F</i18n:if>';
  t.equal(await translated(t, 'de_CH', choice), 'D');
  t.equal(await translated(t, 'fr', choice), 'OF');
});

t.test('i18n writes dates and numbers for the locale', async (t) => {
  for (const [locale, markup, expected] of [
    ['de', 'date src-pattern="yyyyMMdd" value="20200302" pattern="long"', '2. März 2020'],
    ['de', 'date src-locale="en" value="Mar 5, 1999" pattern="EEEE, d.M."', 'Freitag, 5.3.'],
    ['en', 'time src-pattern="HH:mm Z" value="15:04 +0130" pattern="short"', '1:34 PM'],
    ['en_US', 'number type="int-currency" value="123450"', '$1,234.50'],
    ['de_DE', 'number type="currency" src-locale="en" value="1234.505"', '1.234,51\u00a0€'],
    ['en', 'number type="percent" value="0.125"', '12%'],
    ['de', 'number value="-1234,5" pattern="#,##0.00"', '-1.234,50'],
    ['en', 'number src-locale="fr" value="1 234&#160;567,5"', '1,234,567.5'],
    ['en', `number src-locale="de_CH" value="1'234’567.5"`, '1,234,567.5'],
    ['en', 'date value="soon"', 'a:1 "soon" is not a date of the form Dec 31, 2001'],
    ['en', 'number value="many"', 'a:1 "many" is not a number'],
  ]) {
    t.equal(await translated(t, locale, `<i18n:${markup}/>`), expected);
  }
});

const list = `<l><h/>${[1, 2, 3, 4, 5].map((n) => `<i>${n}</i>`).join('')}</l>`;

t.test('filter keeps one block', async (t) => {
  const filtered = (count) =>
    transforming(t, step('filter', { 'element-name': 'I', count, blocknr: 2 }), { list })('list');
  t.equal(bare(await filtered(2)), '<l><h/><block id="1"/><block id="2"><i>3</i><i>4</i></block><block id="3"/></l>');
  t.match((await filtered(0)).error, /must be a whole number above 0/);
});

t.test('paginate keeps one page or item and links to the others', async (t) => {
  const paged = async (uri, rules, settings) => {
    const sheet = `<pagesheet xmlns="http://apache.org/cocoon/paginate/1.0">${rules}</pagesheet>`;
    return bare(await transforming(t, step('paginate', settings, 'sheet'), { [uri]: list, sheet })(uri));
  };
  const pairs =
    '<rules><count type="element" name="i" num="2"/><link type="unit" num="1"/><link type="range" value="2"/></rules>';
  t.equal(
    await paged('2021/l.html', pairs, {}),
    '<l><h/><i>1</i><i>2</i><page:page current="1" total="3" current-uri="/2021/l.html" clean-uri="/2021/l.html">' +
      '<page:link type="next" uri="/2021/l(2).html" page="2"/><page:range-link type="next" range="2" uri="/2021/l(3).html" page="3"/></page:page></l>',
  );
  t.match(
    await paged('l-3', pairs, { page: 3 }),
    /<h\/><i>5<\/i><page:page .* clean-uri="\/l">.*uri="\/l-1".*uri="\/l-2"/,
  );
  t.match(
    await paged('l', '<rules><count type="chars" name="i" num="2"/></rules>', { page: 2 }),
    '<h/><i>4</i><i>5</i><page',
  );
  t.match(
    await paged('l(5)', `<items><group name="g" element="i"/></items>${pairs}`, { item: 5, 'item-group': 'g' }),
    /<h\/><i page:item="5" page:item-group="g">5<\/i><page:item .* page="3"><page:link type="prev" uri="\/l\(4\)"\/><\/page:item>/,
  );
  t.equal(
    await paged('l', '<rules><count type="words"/></rules>', {}),
    'sheet:1 <count> needs a type of element or chars',
  );
});

t.test('linkrewriter asks the modules that its declaration configures', async (t) => {
  const components = `<input-modules>
      <component-instance name="map" class="org.apache.cocoon.components.modules.input.XMLFileModule"/>
      <component-instance name="site" class="org.apache.cocoon.components.modules.input.SimpleMappingMetaModule"/>
    </input-modules>
    <map:transformers><map:transformer name="links" src="org.apache.cocoon.transformation.LinkRewriterTransformer">
      <link-attrs>href</link-attrs><link-attr name="style" pattern="url\\((.*?)\\)"/><bad-link-str>#bad</bad-link-str>
      <input-module name="site">
        <input-module name="map"><file src="{src}"/></input-module><prefix>//</prefix><suffix>/@href</suffix>
      </input-module>
    </map:transformer></map:transformers>`;
  const a = '<a href="site:faq" title="site:faq" style="x:url(site:faq)"><a href="site:none"/><a href="tel:1"/></a>';
  const get = transforming(
    t,
    step('links', {}, 'map'),
    { a, map: '<site><faq href="faq.html"/></site>' },
    { components },
  );
  t.equal(
    bare(await get('a')),
    '<a href="faq.html" title="site:faq" style="x:url(faq.html)"><a href="#bad"/><a href="tel:1"/></a>',
  );
});

t.test('the small transformers strip, prune, log and refuse to write', async (t) => {
  const a = '<p:a xmlns:p="urn:p" xmlns:q="urn:q" p:b="1"/>';
  const run = (type, files = { a }) => transforming(t, step(type), files)('a');
  t.equal((await run('strip-namespaces')).text, '<a b="1"/>');
  t.equal((await run('prune-namespaces')).text, '<p:a xmlns:p="urn:p" p:b="1"/>');
  t.equal((await run('encodeURL')).text, a);
  t.match(await run('log'), { text: a, trace: { warnings: [{ message: `log: ${a}`, remark: true }] } });
  const write = '<s:write xmlns:s="http://apache.org/cocoon/source/1.0"><s:source>x</s:source></s:write>';
  t.match(await run('write-source', { a: write }), { text: /<execution>failed</, warnings: [/"x" is left as it is/] });
});

t.test('a stylesheet marked 2.0 runs by the rules of the processor that Cocoon would have used', async (t) => {
  const declared = (name, settings = '') =>
    `<map:transformer name="${name}" src="org.apache.cocoon.transformation.TraxTransformer">${settings}</map:transformer>`;
  const factory = '<transformer-factory>net.sf.saxon.TransformerFactoryImpl</transformer-factory>';
  const valueOf = (select, more = '') =>
    stylesheet(`<xsl:template match="/" ${more}><v><xsl:value-of select="${select}"/></v></xsl:template>`, '2.0');
  const get = openSite(t, {
    'sitemap.xmap': sitemap(
      '<map:match pattern="own/*"><map:generate src="a.xml"/><map:transform type="own" src="{1}"/><map:serialize type="text"/></map:match>' +
        '<map:match pattern="factory"><map:generate src="a.xml"/><map:transform type="factory" src="plain"/><map:serialize type="text"/></map:match>' +
        '<map:match pattern="inherited"><map:generate src="a.xml"/><map:transform src="plain"/><map:serialize type="text"/></map:match>',
      `<map:transformers>${declared('own')}${declared('factory', factory)}</map:transformers>`,
    ),
    'a.xml': '<r><n>1</n><n>2</n><n xmlns="urn:n">3</n><n xmlns="urn:n">4</n></r>',
    plain: valueOf('//n'),
    function: valueOf("//n[ends-with('ab', 'b')]"),
    namespace: valueOf('//n', 'xpath-default-namespace="urn:n"'),
  });
  const expected = {
    'own/plain': '1',
    'own/function': '1 2',
    'own/namespace': '3 4',
    factory: '1 2',
    inherited: '1 2',
  };
  for (const [uri, text] of Object.entries(expected)) t.equal((await get(uri)).text, text, uri);
});

t.test('linkrewriter warns of a module that fails, but not of a scheme that is no module', async (t) => {
  const components = `<input-modules><component-instance name="map" class="org.apache.cocoon.components.modules.input.XMLFileModule">
    <file src="none.xml"/></component-instance></input-modules>`;
  const a = '<a href="map:/x"><a href="tel:1"/></a>';
  const page = await transforming(t, step('linkrewriter'), { a }, { components })('a');
  t.equal(bare(page), a);
  t.match(page.warnings, { length: 1, 0: /the link "map:\/x" stays as it is: no file "none.xml"/ });
});
