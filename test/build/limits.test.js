import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import t from 'tap';
import { defaultLimits } from '../../dist/diagnostic/limits.js';
import { buildable, buildSite, startCocoon } from '../support/build.js';
import { buildForrest, failuresOf } from '../support/forrest.js';
import { openSite, parameters, sitemap, stylesheet } from '../support/site.js';

const JX = 'xmlns:jx="http://apache.org/cocoon/templates/jx/1.0"';
const CATASTROPHE = { pattern: '^(a+)+$', text: `${'a'.repeat(60)}!` };
const GENERATE = '<map:generate src="in.xml"/>';
const match = (name, stages, type = 'xml') =>
  `<map:match pattern="${name}">${stages}<map:serialize type="${type}"/></map:match>`;
const styled = (name) => match(name, `${GENERATE}<map:transform src="${name}.xsl"/>`);
const generator = (body) =>
  `import { defineGenerator } from 'cocoon';\nexport default defineGenerator({ async generate({ sources }) {\n${body}\n} });`;

/** A template that calls itself twice, 99 deep, so that it neither ends nor recurses too far. */
const branching = (content, version) =>
  stylesheet(
    `<xsl:template match="/" name="t"><xsl:param name="n" select="0"/>${content}<xsl:if test="$n &lt; 99">
      <xsl:for-each select="/|/*"><xsl:call-template name="t"><xsl:with-param name="n" select="$n + 1"/></xsl:call-template></xsl:for-each>
    </xsl:if></xsl:template>`,
    version,
  );

t.test('recursion on saxon-js goes as deep whichever thread meets it', async (t) => {
  const files = {
    'sitemap.xmap': sitemap(`<map:match pattern="*"><map:generate src="deep.xsl"/>
      <map:transform src="deep.xsl"><map:parameter name="n" value="{1}"/></map:transform><map:serialize type="text"/></map:match>`),
    'deep.xsl': stylesheet(
      `<xsl:param name="n"/><xsl:template match="/"><p><xsl:value-of xmlns:f="urn:f" select="f:sum(number($n))"/></p></xsl:template>
      <xsl:function xmlns:f="urn:f" name="f:sum"><xsl:param name="n"/>
        <xsl:sequence select="if ($n = 0) then 0 else 1 + f:sum($n - 1)"/></xsl:function>`,
      '2.0',
    ),
  };
  const { out, broken } = await buildSite(t, files, { jobs: 1, uris: ['3000', '1000000'], confirmExtensions: false });
  t.same(out, { 3000: '3000' });
  t.match(broken, [{ uri: '1000000', problem: { message: /too deeply/ } }]);
});

t.test('page-time stops whatever does not end, and the next page is made as ever', async (t) => {
  const plugins = {
    loop: generator('for (;;);'),
    later: generator('await sources.exists("in.xml"); while (true) try { await null; } catch {}'),
    search: generator(`/${CATASTROPHE.pattern}/.test("${CATASTROPHE.text}");`),
    load: 'do {} while (true);',
  };
  const query = (sql) =>
    `<execute-query xmlns="http://apache.org/cocoon/SQL/2.0"><query>${sql}</query></execute-query>`;
  const sql = (name) =>
    match(
      name,
      `<map:generate src="${name}.xml"/><map:transform type="sql">${parameters({ dburl: 'none.db' })}</map:transform>`,
    );
  const names = Object.keys(plugins);
  const statements = [
    ...['calls', 'expression', 'saxon'].map(styled),
    ...names.map((name) => match(name, `<map:generate type="${name}"/>`)),
    ...['jx', 'jx-search'].map((name) => match(name, `<map:generate type="jx" src="${name}.xml"/>`)),
    match(
      'listing',
      `<map:generate type="directory" src="folder">${parameters({ include: CATASTROPHE.pattern })}</map:generate>`,
    ),
    match('include', '<map:generate src="cocoon:/calls"/>'),
    sql('query'),
    sql('fine'),
    '<map:match pattern="flow"><map:call function="spin"/></map:match>',
    `<map:match type="regexp" pattern="${CATASTROPHE.pattern}"><map:read src="in.xml"/></map:match>`,
  ];
  const components = `<map:generators>${names.map((name) => `<map:generator name="${name}" src="./${name}.js"/>`).join('')}</map:generators>`;
  const flow = '<map:flow language="javascript"><map:script src="flow.js"/></map:flow>';
  const get = openSite(
    t,
    {
      'sitemap.xmap': sitemap(statements.join(''), components).replace('<map:pipelines>', `${flow}$&`),
      'in.xml': `<in>${'<i/>'.repeat(500)}</in>`,
      'calls.xsl': branching(''),
      'expression.xsl': stylesheet(
        `<xsl:template match="/"><xsl:value-of select="count(//i[count(following::i[count(following::i[count(following::i[count(following::i) > 0]) > 0]) > 0]) > 0])"/></xsl:template>`,
      ),
      'saxon.xsl': branching('<xsl:sequence select="for $i in () return $i"/>', '3.0'),
      ...Object.fromEntries(names.map((name) => [`${name}.js`, plugins[name]])),
      'jx.xml': `<a ${JX}><jx:forEach begin="1" end="2000000000"><jx:set var="x" value="1"/></jx:forEach></a>`,
      'jx-search.xml': `<a ${JX}><jx:set var="s" value="${CATASTROPHE.text}"/>\${s.matches('${CATASTROPHE.pattern}')}</a>`,
      [`folder/${CATASTROPHE.text}`]: '',
      'query.xml': query('with recursive c(x) as (select 1 union all select x + 1 from c) select count(*) from c'),
      'fine.xml': query('select 6 * 7 as answer'),
      'flow.js': 'function spin() { for (;;); }',
    },
    { limits: { 'template-steps': 2 ** 40 } },
  );
  const places = {
    calls: /^calls\.xsl:\d+ the stylesheet runs for too long/,
    include: /^calls\.xsl:\d+ the stylesheet runs for too long/,
    expression: /^expression\.xsl the stylesheet runs for too long/,
    saxon: /^saxon\.xsl.* the stylesheet runs for too long/,
    loop: /^loop\.js:\d the plugin does not return/,
    later: /^later\.js:\d the plugin does not return/,
    search: /^search\.js:\d the plugin does not return/,
    load: /^load\.js.* the plugin does not return/,
    jx: /the template does not end/,
    'jx-search': /the template does not end/,
    listing: /^sitemap\.xmap:\d+ the regular expression .* takes too long/,
    [CATASTROPHE.text]: /^sitemap\.xmap:\d+ the regular expression "\^\(a\+\)\+\$" takes too long/,
    query: /the query does not end/,
    flow: /the flow does not end/,
  };
  // The settings take whole numbers only.
  get.site.options.limits['page-time'] = 0.1;
  for (const [uri, place] of Object.entries(places)) {
    let answer = await get(uri);
    // Loading a component for the first time can itself take much of so short a limit.
    for (let tries = 0; tries < 3 && /together/.test(answer.error); tries++) answer = await get(uri);
    t.match(answer, { error: place, problem: { limit: 'page-time' } }, uri);
  }
  get.site.options.limits['page-time'] = 60;
  t.match((await get('fine')).text, '42');
});

/** A site whose generator `nap` and transformer `nap` each wait for as many milliseconds as their `src` says. */
function napping(t, statements, files) {
  const nap = 'await new Promise((go) => setTimeout(go, Number(src)));';
  const kinds = ['generator', 'transformer'];
  const get = openSite(t, {
    'sitemap.xmap': sitemap(
      match('nap/*/*', '<map:generate type="nap" src="{1}"/>') + statements,
      kinds.map((kind) => `<map:${kind}s><map:${kind} name="nap" src="./nap.js#${kind}"/></map:${kind}s>`).join(''),
    ),
    'nap.js': `import { defineGenerator, defineTransformer } from 'cocoon';
      export const generator = defineGenerator({ async generate({ src, sources }) { ${nap} return sources.xml(src.startsWith('0') ? 'cocoon:/saxon' : 'in.xml'); } });
      export const transformer = defineTransformer({ async transform(input, { src }) { ${nap} return input; } });`,
    'in.xml': '<in/>',
    ...files,
  });
  // The first page loads the plugin.
  return get('nap/1/first').then(() => ((get.site.options.limits['page-time'] = 0.5), get));
}

t.test('page-time counts all the stages and includes of a page together', async (t) => {
  const parts = (...names) =>
    `<map:aggregate element="all">${names.map((name) => `<map:part src="cocoon:/nap/${name}"/>`).join('')}</map:aggregate>`;
  const get = await napping(
    t,
    match('stages', GENERATE + '<map:transform type="nap" src="50"/>'.repeat(100)) +
      match('includes', parts(...Array.from({ length: 100 }, (_, index) => `50/${index}`))) +
      match('late', parts('300/own', '250/shared')) +
      match('early', parts('250/shared')),
  );
  for (const uri of ['stages', 'includes']) {
    t.match((await get(uri)).error, /^(sitemap\.xmap|nap\.js):\d+ the stages and includes .*page-time/, uri);
  }
  const snapshot = get.site.snapshot();
  t.match(await get.site.respond({ uri: 'late' }, snapshot), { answer: { problem: { limit: 'page-time' } } });
  t.match(
    await get.site.respond({ uri: 'early' }, snapshot),
    { answer: { kind: 'content' } },
    'what one page had no time for is made for the next',
  );
});

t.test('page-time leaves out the wait for xslt3 and for another page', async (t) => {
  const get = await napping(t, styled('saxon') + styled('endless'), {
    'saxon.xsl': stylesheet(
      '<xsl:template match="/"><n><xsl:value-of select="sum(1 to 3)"/></n></xsl:template>',
      '3.0',
    ),
    'endless.xsl': branching(''),
  });
  t.match(await get('nap/0/compiled'), { text: '<n>6</n>' });
  const [waiting, endless] = await Promise.all([get('nap/100/waiting'), setTimeout(20).then(() => get('endless'))]);
  t.match([waiting, endless], [{ text: '<in/>' }, { problem: { limit: 'page-time' } }]);
});

t.test("page-time stops the regular expression of a Forrest project's locationmap", async (t) => {
  const files = {
    'src/documentation/content/locationmap.xml': `<locationmap xmlns="http://apache.org/forrest/locationmap/1.0"><locator>
      <match type="regexp" pattern="${CATASTROPHE.pattern.replace('^', '^project.')}"><location src="x"/></match></locator></locationmap>`,
  };
  const report = await buildForrest(t, files, { uris: [`${CATASTROPHE.text}.html`], limits: { 'page-time': 1 } });
  t.match(failuresOf(report), [/^locationmap\.xml:2 .*page-time/]);
});

t.test('page-time holds in workers, and the next build tries the page again', async (t) => {
  const site = buildable(
    t,
    {
      'sitemap.xmap': sitemap(styled('*')).replace('*.xsl', 'endless.xsl'),
      'in.xml': '<in/>',
      'endless.xsl': branching(''),
    },
    { uris: ['a', 'b', 'c'], jobs: 3, limits: { 'page-time': 1 } },
  );
  t.same(
    (await site.build()).broken.map(({ problem }) => problem.limit),
    Array(3).fill('page-time'),
  );
  t.equal((await site.build({ uris: ['a'] })).rendered, 1);
});

t.test('the command ends although a plugin that was given up on keeps setting timers', async (t) => {
  const { context, dest } = buildable(t, {
    'sitemap.xmap': sitemap(
      match('a', '<map:generate type="a"/>'),
      '<map:generators><map:generator name="a" src="./a.js"/></map:generators>',
    ),
    'a.js': generator('for (;;) await new Promise((go) => setTimeout(go, 50));'),
  });
  const { ended } = startCocoon(['build', '-c', context, '-d', dest, '--limit', 'page-time=1', 'a']);
  t.match(await ended, { status: 1, output: /the plugin does not return/ });
});

t.test('page-memory refuses a result or a text that keeps growing, before Node.js runs out', async (t) => {
  const again = (value) => `<xsl:call-template name="t"><xsl:with-param name="s"${value}</xsl:call-template>`;
  const doubling = (body) =>
    stylesheet(`<xsl:template match="/" name="t"><xsl:param name="s" select="'ab'"/>${body}</xsl:template>`);
  const sheets = {
    result: branching('<e a="1">text</e>'),
    text: doubling(`<xsl:if test="not(contains($s, 'c'))">${again(' select="concat($s, $s)"/>')}</xsl:if>`),
    fragment: doubling(again('><e><xsl:copy-of select="$s"/><xsl:copy-of select="$s"/></e></xsl:with-param>')),
    file: stylesheet(`<xsl:template match="/"><xsl:variable name="s" select="'${'x'.repeat(500_000)}'"/>
      <all><xsl:for-each select="//i"><e><xsl:value-of select="$s"/></e></xsl:for-each></all></xsl:template>`),
  };
  const names = Object.keys(sheets);
  const { context, dest } = buildable(t, {
    'sitemap.xmap': sitemap(names.map(styled).join('') + match('fine', GENERATE)),
    'in.xml': `<in>${'<i/>'.repeat(2000)}</in>`,
    ...Object.fromEntries(names.map((name) => [`${name}.xsl`, sheets[name]])),
  });
  const args = ['build', '-c', context, '-d', dest, '--json', '--jobs', '1', '--limit', 'page-memory=60000000'];
  const { stdout } = await startCocoon([...args, ...names, 'fine'], { node: ['--max-old-space-size=150'] }).ended;
  const { broken, written } = JSON.parse(stdout);
  t.same(
    broken.map(({ uri, problem }) => [uri, problem.limit]),
    names.sort().map((name) => [name, 'page-memory']),
  );
  t.same(written, ['fine.xml']);
  const byDefault = startCocoon(['build', '-c', context, '-d', dest, 'text'], { node: ['--max-old-space-size=100'] });
  t.match(await byDefault.ended, { status: 1, output: /page-memory[^]*--max-old-space-size/ }, 'and on a small heap');
});

t.test('a document as deep as nesting allows passes every stage, and a deeper one is refused', async (t) => {
  const deep = (depth, open = '<div>', close = '</div>') => open.repeat(depth) + '1' + close.repeat(depth);
  const { nesting } = defaultLimits;
  const identity = '<xsl:template match="*"><xsl:copy><xsl:apply-templates/></xsl:copy></xsl:template>';
  const transformers = [
    'xinclude',
    'cinclude',
    'include',
    'jx',
    'encodeURL',
    'linkrewriter',
    'sql',
    'highlight',
    'write-source',
    'strip-namespaces',
    'prune-namespaces',
  ];
  const pipelines = {
    ...Object.fromEntries(transformers.map((type) => [type, `${GENERATE}<map:transform type="${type}"/>`])),
    ...Object.fromEntries(
      ['identity', 'whole', 'saxon'].map((name) => [name, `${GENERATE}<map:transform src="${name}.xsl"/>`]),
    ),
    ...Object.fromEntries(
      ['html', 'json', 'markdown'].map((type) => [`from-${type}`, `<map:generate type="${type}" src="in.${type}"/>`]),
    ),
    aggregate: '<map:aggregate element="a"><map:part src="in.xml" strip-root="true"/></map:aggregate>',
  };
  const serializers = ['xml', 'html', 'html5', 'xhtml', 'text', 'links', 'indented'];
  const get = openSite(t, {
    'sitemap.xmap': sitemap(
      Object.entries(pipelines)
        .map(([name, stages]) => match(name, stages))
        .join('') +
        serializers.map((type) => match(`as-${type}`, GENERATE, type)).join('') +
        match('deeper', '<map:generate src="deeper.xml"/>') +
        match('yaml', '<map:generate type="yaml" src="in.yaml"/>'),
      '<map:serializers><map:serializer name="indented" src="org.apache.cocoon.serialization.XMLSerializer"><indent>yes</indent></map:serializer></map:serializers>',
    ),
    'in.xml': deep(nesting),
    'deeper.xml': deep(nesting + 1),
    'in.html': deep(nesting - 3),
    'in.json': deep(nesting - 1, '[', ']'),
    'in.yaml': deep(10 * nesting, '[', ']'),
    'in.markdown': deep(nesting - 5),
    'identity.xsl': stylesheet(identity),
    'whole.xsl': stylesheet(
      '<xsl:strip-space elements="*"/><xsl:key name="k" match="div" use="."/><xsl:template match="/"><xsl:copy-of select="."/><xsl:value-of select="count(//div | key(\'k\', 1)/ancestor::*)"/></xsl:template>',
    ),
    'saxon.xsl': stylesheet(
      '<xsl:template match="/"><xsl:sequence select="for $d in . return $d"/></xsl:template>',
      '3.0',
    ),
  });
  for (const uri of [...Object.keys(pipelines), ...serializers.map((type) => `as-${type}`)]) {
    t.equal((await get(uri)).error, undefined, uri);
  }
  for (const uri of ['deeper', 'yaml']) t.equal((await get(uri)).problem.limit, 'nesting');
});

t.test('a crawl that branches without end stops without building all that it has found', async (t) => {
  const links = [...'abcdefghij'].map((name) => `<a href="${name}/page.html"/>`).join('');
  const files = { 'sitemap.xmap': sitemap(match('**.html', GENERATE, 'html')), 'in.xml': `<html>${links}</html>` };
  const report = await buildable(t, files).build({ uris: ['page.html'], limits: { 'crawl-growth': 20 } });
  t.match(report, { files: 22, errors: [{ problem: { limit: 'crawl-growth' } }] });
});

t.test('a crawl that is full does not go on building the pages that filled it', async (t) => {
  const links = [...'abcdefghij'].map((name) => `<a href="${name}/page.html"/>`).join('');
  const files = { 'sitemap.xmap': sitemap(match('**.html', GENERATE, 'html')), 'in.xml': `<html>${links}</html>` };
  const report = await buildable(t, files).build({ uris: ['page.html'], limits: { 'crawl-size': 200 } });
  t.match(report, { files: 20, errors: [{ problem: { limit: 'crawl-size' } }] });
});

t.test('the manual states every limit with its default', async (t) => {
  const manual = readFileSync(new URL('../../docs/limits.md', import.meta.url), 'utf8');
  const rows = [...manual.matchAll(/^\| `([a-z-]+)` +\| ([\d,]+)( MB)?/gm)];
  const stated = rows.map(([, name, number, unit]) => [
    name,
    Number(number.replaceAll(',', '')) * (unit ? 2 ** 20 : 1),
  ]);
  t.same(Object.fromEntries(stated), defaultLimits);
});
