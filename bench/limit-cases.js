/* Sites that pass a limit. Each has the `stages` or the `statement` of one match, and the `files` that those need. */
import { zipSync } from 'fflate';

const MB = 2 ** 20;
const JX = 'xmlns:jx="http://apache.org/cocoon/templates/jx/1.0"';
const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';

const generated = (limit, type, content, more = '') => ({
  limit,
  stages: `<map:generate type="${type}" src="source"/>${more}`,
  files: () => ({ source: content() }),
});
const styled = (limit, version, body, source = () => '<in/>') => ({
  limit,
  stages: '<map:generate src="source"/><map:transform src="page.xsl"/>',
  files: () => ({
    source: source(),
    'page.xsl': `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
      <xsl:param name="path"/><xsl:template match="/" name="t"><xsl:param name="s" select="'a€'"/>${body}</xsl:template></xsl:stylesheet>`,
  }),
});
const again = (value) => `<xsl:call-template name="t"><xsl:with-param name="s" select="${value}"/></xsl:call-template>`;
const branching = (content) =>
  `${content}<xsl:if test="string-length($s) &lt; 99">${again("concat($s, 'a')").repeat(2)}</xsl:if>`;
const doubling = `<xsl:if test="not(contains($s, 'c'))">${again('concat($s, $s)')}</xsl:if>`;
const saxon = (body) => styled('page-memory', '3.0', body);
const valueOf = (select) => saxon(`<n><xsl:value-of select="${select}"/></n>`);
const flow = (body) => ({
  limit: 'page-memory',
  flow: '<map:flow language="javascript"><map:script src="flow.js"/></map:flow>',
  statement: '<map:call function="main"/>',
  files: () => ({ 'flow.js': `function main() { ${body} }` }),
});
const plugin = (body) => ({
  limit: 'page-memory',
  components: '<map:generators><map:generator name="own" src="./own.js"/></map:generators>',
  stages: '<map:generate type="own"/>',
  files: () => ({
    'own.js': `import { defineGenerator } from 'cocoon';
      export default defineGenerator({ async generate({ sources }) { ${body} } });`,
  }),
});
const sql = (query, limit = 'page-memory') =>
  generated(
    limit,
    'file',
    () => `<execute-query xmlns="http://apache.org/cocoon/SQL/2.0"><query>${query}</query></execute-query>`,
    '<map:transform type="sql"><map:parameter name="dburl" value="none.db"/></map:transform>',
  );
const COUNTING = 'with recursive c(x) as (select 1 union all select x + 1 from c)';
const AWAIT = 'await sources.xml("in.xml");';
const filled = (megabytes, unit) => unit.repeat((megabytes * MB) / unit.length);
const laughs = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join('');
const linking = (limit, href) => ({
  ...styled(limit, '1.0', `<html>${href}</html>`),
  statement: `<map:generate src="source"/><map:transform src="page.xsl"><map:parameter name="path" value="{1}"/></map:transform>
    <map:serialize type="html"/>`,
});

export const CASES = {
  'source-size': generated('source-size', 'file', () => `<a>${filled(129, 'text')}</a>`),
  'source-rows': sql(`${COUNTING} select x from c`, 'source-size'),
  'nesting-xml': generated('nesting', 'file', () => filled(100, '<a>')),
  'nesting-html': generated('nesting', 'html', () => filled(100, '<div>')),
  'nesting-json': generated('nesting', 'json', () => filled(100, '[')),
  'nesting-yaml': generated('nesting', 'yaml', () => filled(0.25, '[')),
  'entity-expansion': generated(
    'entity-expansion',
    'file',
    () => `<!DOCTYPE a [<!ENTITY e0 "ha">${laughs}]><a>&e12;</a>`,
  ),
  'include-depth': { limit: 'include-depth', stages: '<map:generate src="cocoon:/page/{1}x"/>' },
  'template-depth': styled('template-depth', '1.0', `${again('$s')}.`),
  'template-steps': generated(
    'template-steps',
    'jx',
    () => `<a ${JX}><jx:forEach begin="1" end="2000000000"><jx:set var="x" value="1"/></jx:forEach></a>`,
  ),
  'archive-expansion': {
    limit: 'archive-expansion',
    stages: '<map:generate src="zip:all.zip!/one"/>',
    files: () => ({ 'all.zip': zipSync({ one: new Uint8Array(257 * MB) }, { level: 1 }) }),
  },
  'flow-steps': {
    ...flow('for (;;) cocoon.sendPageAndWait("page/view");'),
    limit: 'flow-steps',
    statement: `<map:match pattern="page/view"><map:generate type="jx" src="view.xml"/><map:serialize type="html"/></map:match>
      <map:match pattern="page/*.go"><map:call continuation="{1}"/></map:match><map:call function="main"/>`,
    files: () => ({
      'flow.js': 'function main() { for (;;) cocoon.sendPageAndWait("page/view"); }',
      'view.xml': '<html><a href="${cocoon.continuation.id}.go"/></html>',
    }),
  },
  'crawl-growth': linking('crawl-growth', '<a href="{$path + 1}"/>'),
  'crawl-size': linking('crawl-size', Array.from({ length: 500 }, (_, n) => `<a href="{$path}-${n}"/>`).join('')),
  'uri-length': linking('uri-length', '<a href="deeper/page"/>'),
  'dense-xml': generated('page-memory', 'file', () => `<a>${filled(120, '<b/>')}</a>`),
  'dense-html': generated('page-memory', 'html', () => filled(120, '<br>')),
  'dense-json': generated('page-memory', 'json', () => `[${filled(120, '1,')}1]`),
  'dense-yaml': generated('page-memory', 'yaml', () => filled(120, '- 1\n')),
  'dense-csv': generated('page-memory', 'csv', () => filled(120, '1,2\n')),
  'dense-markdown': generated('page-memory', 'markdown', () => filled(120, '*a*\n\n')),
  'xinclude-tree': {
    limit: 'page-memory',
    stages: '<map:generate src="0.xml"/><map:transform type="xinclude"/>',
    files: () =>
      Object.fromEntries(
        Array.from({ length: 12 }, (_, n) => [
          `${n}.xml`,
          `<a ${XI}>${(n < 11 ? `<xi:include href="${n + 1}.xml"/>` : '<b/>').repeat(10)}</a>`,
        ]),
      ),
  },
  'xslt1-tree': styled('page-memory', '1.0', branching('<e a="1">text</e>')),
  'xslt1-text': styled('page-memory', '1.0', doubling),
  'saxon-text': saxon(`<xsl:sequence select="for $n in () return $n"/>${doubling}`),
  'saxon-rope': valueOf("string-length(fold-left(1 to 40, 'a€', function($s, $n) { $s || $s }))"),
  'saxon-range': valueOf('count(reverse(1 to 1000000000))'),
  'saxon-join': valueOf("string-length(string-join((1 to 1000000000) ! string(), ' '))"),
  'saxon-sequence': saxon(`<xsl:if test="count($s) > 0">${again('$s, $s')}</xsl:if>`),
  'saxon-tree': saxon('<a><xsl:for-each select="1 to 1000000000"><e a="{.}">text</e></xsl:for-each></a>'),
  'flow-objects': flow('var all = []; for (;;) all.push({ n: all.length });'),
  'flow-numbers': flow('var all = []; for (;;) all.push(1);'),
  'flow-text': flow('for (var s = "a€"; s.indexOf("c") < 0; ) s += s;'),
  'plugin-objects': plugin('Array.from({ length: 1e9 }, (_, n) => ({ n }));'),
  'plugin-later': plugin(`${AWAIT} const grow = (n) => (n ? [grow(n - 1), grow(n - 1)] : []); grow(99);`),
  'plugin-buffers': plugin(`${AWAIT} const all = []; for (;;) all.push(Buffer.alloc(1e7, 1));`),
  'plugin-slowly': plugin(`const all = []; for (;;) { ${AWAIT} all.push(new Array(1e5).fill(1)); }`),
  'sql-union': sql(
    "with recursive c(x) as (select 1 union select (x + 1) || printf('%500s', '') from c) select count(*) from c",
  ),
  'sql-text': sql("with recursive c(x) as (select 'a' union all select x || x from c) select count(*) from c"),
  'sql-blob': sql("select length(zeroblob(900000000) || 'a')"),
  'sql-concat': sql(`${COUNTING} select length(group_concat(x || 'abcdefghijklmnopqrstuvwxyz')) from c`),
  'sql-table': sql(`create table t as ${COUNTING} select zeroblob(100000) from c`),
};
