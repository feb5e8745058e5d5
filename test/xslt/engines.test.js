import t from 'tap';
import { compileStylesheet } from '../../dist/xslt/compiler/index.js';
import { compileWithSaxon } from '../../dist/xslt/saxon/index.js';
import { compileWith } from '../support/engine.js';
import { stylesheet } from '../support/site.js';

// Both engines must give these results. The cases of a version share one stylesheet, as saxon-js compiles slowly.
// A case is the instructions to run at the root element, what they write, and any declarations that they need.

t.setTimeout(300_000);

const files = {
  'a.xml': `<!DOCTYPE r [<!ATTLIST s id ID #IMPLIED>]><r><n k="b">10</n><n k="a">9</n><n k="B">1e3</n>\
<s id="x"><s id="y">in<!--c-->ner</s><s id="z"/></s><list> <i/> </list><q:e xmlns:q="urn:q" q:a="1"><?p d?></q:e></r>`,
  'lib/low.xsl': stylesheet(`<xsl:variable name="colour" select="'low'"/>
    <xsl:template match="n" mode="import" priority="9"><low><xsl:value-of select="document('data.xml')"/></low></xsl:template>`),
  'lib/data.xml': '<d>lib</d>',
};

const values = (...expressions) => expressions.map((one) => `<xsl:value-of select="${one}"/>`).join('|');
const each = (select, body) => `<xsl:for-each select="${select}">${body};</xsl:for-each>`;

const ANY_VERSION = {
  'the rule with the highest priority wins, and the last among equals': [
    '<xsl:apply-templates select="n | s | list/i" mode="rules"/>',
    'first.name.key.any.child.',
    `<xsl:template match="*" mode="rules">any.</xsl:template><xsl:template match="n" mode="rules">lost.</xsl:template>
    <xsl:template match="n" mode="rules">name.</xsl:template><xsl:template match="n[1]" mode="rules">first.</xsl:template>
    <xsl:template match="r//n[@k = 'B']" mode="rules">key.</xsl:template><xsl:template match="/r/list/i" mode="rules">child.</xsl:template>`,
  ],
  'a pattern counts positions among the siblings that it names': [
    '<xsl:apply-templates select="n | //s" mode="places"/>',
    'odd.even.last.last.odd.last.',
    `<xsl:template match="*" mode="places">even.</xsl:template>
    <xsl:template match="n[position() mod 2 = 1] | s[position() mod 2 = 1]" mode="places">odd.</xsl:template>
    <xsl:template match="n[last()] | s[last()]" mode="places" priority="1">last.</xsl:template>`,
  ],
  'an importing module wins, and apply-imports reaches the imported one with its own base': [
    '<xsl:apply-templates select="n[1]" mode="import"/><xsl:value-of select="$colour"/>',
    '<high><low>lib</low></high>high',
    `<xsl:variable name="colour" select="'high'"/>
    <xsl:template match="n" mode="import"><high><xsl:apply-imports/></high></xsl:template>`,
  ],
  'parameters take what is passed, or else their defaults': [
    '<xsl:call-template name="p"><xsl:with-param name="a">x<b>y</b></xsl:with-param></xsl:call-template>',
    'xy|xy!|given',
    `<xsl:param name="top"/><xsl:template name="p"><xsl:param name="a"/><xsl:param name="b" select="concat($a, '!')"/>
    ${values('$a', '$b', '$top')}</xsl:template>`,
  ],
  'copies keep namespaces, comments and instructions': [
    '<xsl:copy-of select="*[last()] | s/s[1]"/><xsl:for-each select="s"><xsl:copy>x</xsl:copy></xsl:for-each>',
    '<s id="y">in<!--c-->ner</s><q:e xmlns:q="urn:q" q:a="1"><?p d?></q:e><s>x</s>',
  ],
  'elements and attributes can be computed, and a later attribute replaces one of a set': [
    `<xsl:element name="{name()}1" namespace="urn:{n/@k[. = 'a']}" use-attribute-sets="set">
      <xsl:attribute name="b">{own}</xsl:attribute></xsl:element><e a="{{{count(n)}}}"/>`,
    '<r1 xmlns="urn:a" a="1" b="{own}"/><e a="{3}"/>',
    '<xsl:attribute-set name="set"><xsl:attribute name="a">1</xsl:attribute><xsl:attribute name="b">2</xsl:attribute></xsl:attribute-set>',
  ],
  'keys and IDs find nodes in document order': [
    each("key('k', n[position() &lt; 3]/@k) | id('z x')", values('name()', 'position()', 'last()')),
    'n|1|4;n|2|4;s|3|4;s|4|4;',
    '<xsl:key name="k" match="n" use="@k"/>',
  ],
  'a sort by number can descend': [
    each('n[position() &lt; 3] | s', '<xsl:sort data-type="number" order="descending"/><xsl:value-of select="."/>'),
    '10;9;inner;',
  ],
  'numbers count siblings, levels or all before': [
    each(
      '//s',
      '<xsl:number format="a"/><xsl:number level="multiple" count="s" format=" 1.i "/><xsl:number level="any" count="n | s" format="01"/>',
    ),
    'a 1 04;a 1.i 05;b 1.ii 06;',
  ],
  'white space goes only where strip-space says': [
    values('count(list/node())'),
    '1',
    '<xsl:strip-space elements="list"/>',
  ],
  'current() stays while a predicate moves': [each('n[1]', values('count(../n[@k != current()/@k])')), '2;'],
  'generate-id() tells nodes apart': [
    values('generate-id(n[1]) = generate-id(*[1])', 'generate-id() = generate-id(s)'),
    'true|false',
  ],
};

const BY_VERSION = {
  '1.0': {
    'the first of several nodes is written': [`${values('n')}<e a="{n}"/>`, '10<e a="10"/>'],
    'text is compared as numbers': [values('n[1] > n[2]', "'a' &lt; 'b'", 'n = true()'), 'true|false|true'],
    'a missing operand is not a number': [values('none + 1', '7 div 2'), 'NaN|3.5'],
    'format-number follows its pattern': [
      values("format-number(1234.5, '#,##0.00')", "format-number(-0.25, '0%;(0%)')"),
      '1,234.50|(25%)',
    ],
  },
  '2.0': {
    'all nodes are written, with spaces except between texts': [
      `${values('n', 's/s/text()')}<e a="{n/@k}"/>`,
      '10 9 1e3|inner<e a="b a B"/>',
    ],
    'text is compared as text, and with numbers as doubles': [
      values('n[1] > n[2]', "'a' &lt; 'b'", 'n[3] = 1000', 'none = false()', 'none + 1 != 1'),
      'false|true|true|false|false',
    ],
    'a missing operand gives nothing, and doubles have exponents': [
      values('none + 1', 'n[3] * 1000', 'n[1] div 0', 'n[2] * 0.5', 'sum(n)', 'count(n) * 1000000', 'floor(7 div 2)'),
      '|1.0E6|INF|4.5|1019|3000000|3',
    ],
    'text sorts by code point, and numbers by size': [
      each('n', `<xsl:sort select="@k"/>${values('@k')}`) + each('n', `<xsl:sort select="number()"/>${values('.')}`),
      'B;a;b;9;10;1e3;',
    ],
    'built-in rules pass parameters on': [
      '<xsl:apply-templates select="list" mode="pass"><xsl:with-param name="p" select="1"/></xsl:apply-templates>',
      '1',
      '<xsl:template match="i" mode="pass"><xsl:param name="p"/><xsl:value-of select="$p"/></xsl:template>',
    ],
    'a variable holds a tree': ['<xsl:variable name="v"><i>a</i><i>b</i></xsl:variable>' + values('$v/i[2]'), 'b'],
    'global variables can be looped over and copied': [
      `${each('$tree | $nodes[2]', values('string-length()'))}<xsl:copy-of select="$tree"/><xsl:copy-of select="$tree"/>`,
      '1;1;<i>a</i><i>a</i>',
      '<xsl:variable name="nodes" select="$all"/><xsl:variable name="all" select="//n"/><xsl:variable name="tree"><i>a</i></xsl:variable>',
    ],
    'element names can have a default namespace': [
      '<xsl:value-of select="count(e)" xpath-default-namespace="urn:q"/>',
      '1',
    ],
    'the simple new functions are there': [
      values("ends-with(s, 'er')", "upper-case('é')", "string-join(n, '+')", 'exists(none)', "encode-for-uri('a (b)')"),
      'true|É|10+9+1e3|false|a%20%28b%29',
    ],
  },
};

const FAILURES = `<xsl:template match="stop"><xsl:message terminate="yes">no title</xsl:message></xsl:template>
  <xsl:template match="note"><xsl:message>a <xsl:value-of select="name()"/></xsl:message><ok/></xsl:template>`;

for (const [name, engine] of Object.entries({ compiler: compileStylesheet, 'saxon-js': compileWithSaxon })) {
  for (const [version, own] of Object.entries(BY_VERSION)) {
    t.test(`${name} runs XSLT ${version}`, async (t) => {
      const cases = Object.entries({ ...ANY_VERSION, ...own });
      const source = stylesheet(
        `<xsl:import href="lib/low.xsl"/>${FAILURES}${cases.map(([, [, , declarations = '']]) => declarations).join('')}
        <xsl:template match="r"><out>${cases.map(([, [body]]) => `<case>${body}</case>`).join('')}</out></xsl:template>`,
        version,
      );
      const run = await compileWith(engine, {
        ...files,
        'a.xsl': source,
        'stop.xml': '<stop/>',
        'note.xml': '<note/>',
      });
      const results = [...run('a.xml', { top: 'given', unknown: '' }).xml.matchAll(/<case>(.*?)<\/case>|<case\/>/gs)];
      cases.forEach(([behaviour, [, expected]], index) => t.equal(results[index][1], expected, behaviour));
      t.same(run.stylesheet.params, ['top'], 'its parameters are listed');
      t.match(
        run('note.xml'),
        { xml: '<ok/>', messages: [{ message: 'a note' }] },
        'a message leaves the result alone',
      );
      t.throws(() => run('stop.xml'), { problem: { message: /no title/ } }, 'a message can stop the run');
    });
  }
}
