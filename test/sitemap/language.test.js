import fc from 'fast-check';
import t from 'tap';
import { matchWildcard } from '../../dist/pipeline/wildcard.js';
import { parseTemplate } from '../../dist/sitemap/template.js';
import { echo, echoSite, match, show } from '../support/echo.js';
import { parameters, sitemap, sitemapOf, stylesheet } from '../support/site.js';

const XML = '<map:serialize type="xml"/>';
const xmlOf = (src) => `<map:generate src="${src}"/>${XML}`;
const pipeline = (statements, attributes = '') => `<map:pipeline ${attributes}>${statements}</map:pipeline>`;
const pipelines = (...all) => `<map:pipelines>${all.join('')}</map:pipelines>`;
const whole = (t, sections, files, options) =>
  echoSite(t, '', { files: { 'sitemap.xmap': sitemapOf(sections), ...files }, ...options });
const sayAll = ({ say }, ...uris) => Promise.all(uris.map((uri) => say(uri)));
const textOf = (maxLength, ...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(''));

t.test('wildcards take as much as they can, and only ** crosses a slash', async (t) => {
  const captures = (pattern, path) =>
    matchWildcard(pattern, path) && Object.values(matchWildcard(pattern, path)).slice(1);
  t.strictSame(captures('**/*.*', 'a/b/c.d.e'), ['a/b', 'c.d', 'e']);
  t.strictSame(captures('***.*.xml', 'a/b.c.xml'), ['a/b', 'c']);
  t.strictSame(captures('a\\*b', 'a*b'), []);
  t.strictSame(captures('cafe\u0301/*', 'caf\xe9/a'), ['a']);
  t.strictSame(captures('caf\xe9/*', 'cafe\u0301/a'), ['a']);
  t.equal(captures('*.xml', 'a/b.xml'), undefined);
  t.equal(captures('a\\*b', 'axb'), undefined);
  t.equal(captures(`${'**a'.repeat(30)}b`, 'a'.repeat(200)), undefined);
});

t.test('a wildcard pattern captures what the regular expression for it does', async (t) => {
  const meanings = { '*': '([^/]*)', '**': '(.*)', '{a|ab}': '(a|ab)', '.': '\\.', a: 'a', b: 'b', '/': '/' };
  const patterns = fc
    .array(fc.constantFrom(...Object.keys(meanings)), { maxLength: 6 })
    .filter((pieces) => !/\* \*/.test(pieces.join(' ')));
  let matches = 0;
  fc.assert(
    fc.property(patterns, textOf(6, 'a', 'b', '/', '.'), (pieces, path) => {
      const expected = new RegExp(`^${pieces.map((piece) => meanings[piece]).join('')}$`).exec(path);
      if (expected) matches++;
      return Object.values(matchWildcard(pieces.join(''), path) ?? {}).join() === (expected ?? []).join();
    }),
    { seed: 3, numRuns: 4000 },
  );
  t.ok(matches > 200);
});

t.test('any attribute is a template or is refused, and escaped braces are plain', async (t) => {
  const location = { uri: 'file:///sitemap.xmap' };
  fc.assert(
    fc.property(textOf(12, ...'{}:\\|/.#a1'), fc.boolean(), (text, isPattern) => {
      try {
        return Array.isArray(parseTemplate(text, location, isPattern));
      } catch (error) {
        return error.problem.location === location;
      }
    }),
    { seed: 4, numRuns: 3000 },
  );
  fc.assert(
    fc.property(
      textOf(12, ...'{}:|a'),
      (text) => parseTemplate(text.replace(/[{}]/g, '\\$&'), location).join() === text,
    ),
    { seed: 5 },
  );
  t.throws(() => parseTemplate('{a:'.repeat(5000), location), /nested too deeply/);
});

t.test('a captured text reaches a stage as it is, whatever it holds', async (t) => {
  const forward = (variable) => `<map:read src="cocoon:/in/{${variable}}"/>`;
  const { say } = echoSite(
    t,
    match('in/**', echo('[{1}]')) +
      match('out/**', forward('1')) +
      match('named/%%rest%%', forward('rest')) +
      match('nested/%%rest%%', match('**', forward('rest'))),
  );
  const ways = ['in', 'out', 'named', 'nested'];
  await fc.assert(
    fc.asyncProperty(textOf(6, ...'{}%#?&+ \\:/é$', '{0}', '%41', '..'), async (text) =>
      (await sayAll({ say }, ...ways.map((way) => `${way}/${encodeURIComponent(text)}`))).every(
        (said) => said === `[${text}]`,
      ),
    ),
    { seed: 6, numRuns: 150 },
  );
  t.pass();
});

t.test('variables reach outer levels by ../, by / and by name', async (t) => {
  const inner = (template) => match('*/*.xml', echo(template));
  const site = (template) => echoSite(t, `<map:match pattern="**" name="top">${inner(template)}</map:match>`);
  t.equal(await site('{2} {../1} {/1} {#top:1} {sitemap:1} [{9}]').say('a/b.xml'), 'b a/b.xml a/b.xml a/b.xml a []');
  t.equal(await site('\\{1\\} {constant:<{constant:{1}}>}').say('a/b.xml'), '{1} <a>');
  t.match(await site('{../../1}').say('a/b.xml'), /^sitemap.xmap:1 .*above the outermost match/);
  t.match(await site('{#other:1}').say('a/b.xml'), 'names no match or action');
});

t.test('a match without a serializer falls through, and stages gather across pipelines', async (t) => {
  const get = whole(
    t,
    pipelines(
      pipeline(match('*', '<map:generate src="doc.xml"/>') + match('a', show('first'))),
      pipeline(match('{a|b}', XML) + match('b', echo('hidden'))),
    ),
  );
  t.strictSame(await sayAll(get, 'a', 'b'), ['<o>first</o>', '<doc/>']);
  t.match(await get('c'), { status: 404, error: /has no serializer/ });
  t.match(await get('c/d'), { status: 404, error: 'sitemap.xmap no pipeline matches "c/d"' });
});

t.test('internal-only pipelines answer cocoon: requests alone', async (t) => {
  const hidden = pipeline(match('part', echo('{request-param:a}{request-param:b}')), 'internal-only="true"');
  const pages = match('page', xmlOf('cocoon:/part?a=1')) + match('raw', xmlOf('cocoon:raw:/part?a=1'));
  const get = whole(t, pipelines(hidden, pipeline(pages + match('forward', '<map:redirect-to uri="cocoon:/part"/>'))));
  t.strictSame(await sayAll(get, 'page?a=0&b=2', 'raw?b=2', 'forward?b=2'), ['<o>12</o>', '<o>1</o>', '2']);
  t.equal((await get('part')).status, 404);
});

t.test('a mounted sitemap has its own folder and URIs, and inherits components', async (t) => {
  const components = `<map:serializers default="own"><map:serializer name="own" mime-type="text/x-own"
    src="org.apache.cocoon.serialization.TextSerializer"/></map:serializers>`;
  const mounts = match('*/**', '<map:mount uri-prefix="{1}" src="{1}/"/>');
  const get = echoSite(t, match('in', echo('root')) + mounts + echo('after'), {
    components,
    files: {
      'a/sitemap.xmap': sitemap(
        match('in', echo('{request:sitemapURIPrefix}')) +
          match('own', '<map:generate src="doc.xml"/><map:serialize/>') +
          match('here', xmlOf('cocoon:/in')) +
          match('top', xmlOf('cocoon://in')),
      ),
      'a/doc.xml': '<doc>of a</doc>',
      'broken/sitemap.xmap': sitemap('\n<map:genrate/>'),
    },
  });
  t.match(await get('a/own'), { text: 'of a', type: /^text\/x-own/ });
  t.strictSame(await sayAll(get, 'a/here', 'a/top', 'other'), ['<o>a/</o>', '<o>root</o>', 'after']);
  t.match(await get.say('a/none'), 'a/sitemap.xmap no pipeline matches "a/none"');
  t.match(await get.say('broken/x'), /^broken\/sitemap.xmap:2 .*did you mean "generate"/);
});

t.test('a pass-through mount hands back what it does not match', async (t) => {
  const get = echoSite(t, `<map:mount uri-prefix="" src="sub.xmap" pass-through="true"/>${echo('outer')}`, {
    files: { 'sub.xmap': sitemap(match('a', echo('inner'))) },
  });
  t.strictSame(await sayAll(get, 'a', 'b'), ['inner', 'outer']);
});

t.test('a resource takes parameters, and returns unless it serializes', async (t) => {
  const call = match(
    '*',
    `<map:generate src="doc.xml"/><map:call resource="{1}">${parameters({ p: 'P' })}</map:call>${XML}`,
  );
  const get = whole(
    t,
    `<map:resources><map:resource name="skin">${show('{p} {../1}')}</map:resource>
    <map:resource name="loop"><map:call resource="loop"/></map:resource></map:resources>${pipelines(pipeline(call))}`,
  );
  t.equal(await get.say('skin'), '<o>P skin</o>');
  t.match(await get.say('skn'), 'no resource is named "skn"; did you mean "skin"?');
  t.match(await get.say('loop'), 'lead back to themselves');
});

t.test('an aggregate wraps and strips its parts, and a missing one names its line', async (t) => {
  const aggregate = `<map:aggregate element="all" ns="urn:a" prefix="a"><map:part src="p.xml" strip-root="true"/>
    <map:part src="{1}" element="w"/></map:aggregate>${XML}`;
  const get = echoSite(t, match('*', aggregate), { files: { 'p.xml': '<p><q/></p>' } });
  t.equal(await get.say('doc.xml'), '<a:all xmlns:a="urn:a"><a:q/><a:w><a:doc/></a:w></a:all>');
  t.equal(await get.say('none.xml'), 'sitemap.xmap:2 no file "none.xml"');
});

t.test('the IDs that a part’s DTD declares are found in the aggregate', async (t) => {
  const aggregate = '<map:aggregate element="all"><map:part src="p.xml"/></map:aggregate>';
  const files = {
    'p.xml': '<!DOCTYPE r [<!ATTLIST p k ID #IMPLIED>]><r><p k="a">A</p><q><p k="b">B</p></q></r>',
    'find.xsl': stylesheet(`<xsl:template match="/"><xsl:copy-of select="id('b')"/></xsl:template>`),
  };
  const { say } = echoSite(t, match('*', `${aggregate}<map:transform src="find.xsl"/>${XML}`), { files });
  t.equal(await say('x'), '<p k="b">B</p>');
});

t.test('a view leaves the pipeline at its label or position', async (t) => {
  const views = `<map:views><map:view name="raw" from-label="content" from-position="any">${XML}</map:view>
    <map:view name="end" from-position="last">${XML}</map:view></map:views>`;
  const get = whole(t, views + pipelines(pipeline(echo('x'))));
  t.strictSame(await sayAll(get, '?cocoon-view=raw', '?cocoon-view=end', '?cocoon-view=no'), [
    '<doc/>',
    '<o>x</o>',
    'x',
  ]);
});

t.test('the nearest handler answers a failure, and the status stays unless it sets one', async (t) => {
  const handler = (body, attributes = '') => `<map:handle-errors ${attributes}>${body}</map:handle-errors>`;
  const fine = '<map:generate src="doc.xml"/><map:serialize type="xml" status-code="200"/>';
  const get = whole(
    t,
    pipelines(
      pipeline(match('own', xmlOf('none.xml')) + handler(fine)),
      pipeline(match('part', xmlOf('none.xml')) + handler(echo('instead'), 'when="internal"')),
      pipeline(match('twice', xmlOf('first.xml')) + handler(xmlOf('second.xml'))),
      pipeline(match('old', xmlOf('none.xml')) + handler(XML, 'type="404"')),
      pipeline(match('page', xmlOf('cocoon:/part')) + match('gone', '<map:generate-error type="410"/>')),
      handler(echo('outer')),
    ),
  );
  t.match(await get('own'), { status: 200, text: '<doc/>' });
  t.match(await get('part'), { status: 404, text: 'outer' });
  t.match(await get('page'), { status: 200, text: '<o>instead</o>' });
  t.match(await get('twice'), { status: 404, error: /first.xml/ });
  t.match(await get('old'), { status: 404, text: /^<error:notify/ });
  t.match(await get('gone'), { status: 410, text: 'outer' });
});

t.test(
  'a cocoon: source in a handler tells of each page’s own failure, and is shared if it tells of none',
  async (t) => {
    const parts = '<map:part src="cocoon:/why"/><map:part src="cocoon:/menu"/>';
    const get = whole(
      t,
      pipelines(
        pipeline(match('why', `<map:generate type="notifying"/>${XML}`) + match('menu', xmlOf('doc.xml'))),
        pipeline(match('*', xmlOf('{1}.xml'))),
        `<map:handle-errors><map:aggregate element="page">${parts}</map:aggregate>${XML}</map:handle-errors>`,
      ),
    );
    const paths = [];
    const observer = { request: (path) => paths.push(path) };
    t.match((await get('one', { observer })).text, 'no file "one.xml"');
    t.match((await get('two', { observer })).text, 'no file "two.xml"');
    t.strictSame(paths, ['one', 'why', 'menu', 'two', 'why']);
  },
);

t.test('a redirect keeps what was captured as part of the path', async (t) => {
  const get = echoSite(t, match('old/*', '<map:redirect-to uri="../new/{1}?from={1}"/>'));
  t.equal((await get('old/a%23b%26c')).redirect, '../new/a%23b&c?from=a%23b%26c');
});

t.test('a source that redirects is read from its own folder, though that has a # or a ? in its name', async (t) => {
  const get = echoSite(
    t,
    match('*/old', '<map:redirect-to uri="new"/>') +
      match('*/new', echo('moved')) +
      match('*/page', `<map:generate src="cocoon:/{1}/old"/>${XML}`),
  );
  for (const folder of ['c%23', 'why%3F', 'a%20é%25'])
    t.match(await get(`${folder}/page`), { status: 200, text: /moved/ });
});

t.test('what Apache Cocoon lets pass still builds', async (t) => {
  const serializer = (javaName) =>
    `<map:serializer name="s" pool-max="\${pool}" logger="x" src="org.apache.cocoon.serialization.${javaName}"/>`;
  const transform = (parameter) =>
    `<map:generate src="doc.xml"/><map:transform src="echo.xsl">${parameter}</map:transform>`;
  const statements = [
    match('read', `<map:parameter name="a" value="b"/><map:read src="doc.xml"/>${XML}`),
    match('read', echo('hidden')),
    match('bare', `${transform('<parameter name="v" value="bare"/>')}<map:serialize type="s" encoding="x"/>`),
    match('name/*', transform('<map:parameter name="{1}" value="named"/>') + XML),
    match('inner', `<map:generate src="doc.xml"><map:generate src="none.xml"/></map:generate>${XML}`),
    match('status', '<map:generate src="doc.xml"/><map:serialize type="xml" status-code="OK"/>'),
    '<map:act type="request"><map:mount uri-prefix="" src="sub.xmap"/></map:act><map:handle-errors/>',
  ];
  const xmap = sitemapOf(
    `<map:components><map:selectors/><map:serializers>${serializer('XMLSerializer')}</map:serializers>
    <map:serializers>${serializer('TextSerializer')}<map:serializer name="java" src="org.example.Own"/></map:serializers>
    </map:components>${pipelines(pipeline(statements.join(''), 'name="a note" type="noncaching"'))}<map:views/>`,
  );
  const get = echoSite(t, '', { files: { 'sitemap.xmap': `\ufeff${xmap}`, 'sub.xmap': sitemap(echo('sub')) } });
  t.strictSame(await sayAll(get, 'read', 'bare', 'name/v', 'inner', 'x'), [
    '<doc/>',
    'bare',
    '<o>named</o>',
    '<doc/>',
    'sub',
  ]);
  t.match(await get('status'), { status: 200, warnings: [/status-code is "OK"/] });
});

t.test('${name} is a property of the site where there is one, and lines stay right', async (t) => {
  const get = echoSite(t, `${match('*.${ext}', echo('${skin} ${1}'))}\n${xmlOf('${skin}.xml')}`, {
    define: { skin: 'dark' },
    files: { 'WEB-INF/properties/site.properties': 'ext=htm\nskin=plain' },
  });
  t.strictSame(await sayAll(get, 'a.htm', 'a'), ['dark $a', 'sitemap.xmap:2 no file "dark.xml"']);
});

t.test('a fault in a sitemap names its line and cause', async (t) => {
  const faults = [
    ['<map:match patern="a"/>', 'needs the attribute "pattern"'],
    ['<map:read src="{1"/>', 'starts no variable'],
    ['<map:generate type="fiel"/>', 'did you mean "file"?'],
    [XML, 'a serializer has nothing to work on'],
    ['<map:generate src="doc.xml"/><map:read src="doc.xml"/>', 'a reader cannot follow a generator'],
    ['<map:mount uri-prefix="x" src="a.xmap"/>', 'is not the start of'],
    ['<map:generate-error type="200"/>', 'from 400 to 599'],
    [xmlOf('cocoon:/'), 'lead back to themselves'],
    [match('(', '', 'regexp'), 'is not a regular expression'],
  ];
  for (const [statements, cause] of faults) {
    const said = await echoSite(t, `\n${statements}`).say('');
    t.ok(said.startsWith('sitemap.xmap:2 ') && said.includes(cause), said);
  }
});

t.test('patterns have choices and named captures, which nested statements see', async (t) => {
  const get = echoSite(
    t,
    match('%lang%/%%path%%.{html|pdf}', match('**', echo('{lang} {path} {../2} {../3}'))) +
      match('%ab%20', echo('plain')),
  );
  t.strictSame(await sayAll(get, 'en/a/b.pdf', '%25ab%2520'), ['en a/b a/b pdf', 'plain']);
  t.equal((await get('en/a.txt')).status, 404);
});

t.test('a site’s mime table gives readers their types', async (t) => {
  const components = `<mime:table xmlns:mime="urn:cocoon:mime" group="application">
    <mime:entry extension="tei" type="tei+xml"/><mime:entry extension="own"/></mime:table>`;
  const get = echoSite(t, match('*', '<map:read src="{1}"/>'), { components, files: { 'a.tei': '', 'a.own': '' } });
  t.strictSame([(await get('a.tei')).type, (await get('a.own')).type], ['application/tei+xml', 'application/own']);
});

t.test('a pipeline is a component whose sources lie beside it, and whose {src} lies beside its caller', async (t) => {
  const wrap = (name) =>
    stylesheet(`<xsl:template match="/"><${name}><xsl:copy-of select="*"/></${name}></xsl:template>`);
  const get = whole(
    t,
    pipelines(
      pipeline('<map:generate src="{src}"/>', 'type="generator" name="source"'),
      pipeline(
        '<map:param name="theme" default="plain"/><map:transform src="{theme}.xsl"/>',
        'type="transformer" name="skin"',
      ),
      pipeline(`<map:transform type="skin"/>${XML}`, 'type="serializer" name="page"'),
      pipeline('<map:mount uri-prefix="" src="sub/"/>'),
    ),
    {
      'plain.xsl': wrap('plain'),
      'dark.xsl': wrap('dark'),
      'sub/doc.xml': '<sub/>',
      'sub/sitemap.xmap': sitemap(`<map:generate type="source" src="doc.xml"/>
        <map:transform type="skin">${parameters({ theme: 'dark' })}</map:transform><map:serialize type="page"/>`),
    },
  );
  t.equal(await get.say(''), '<plain><dark><sub/></dark></plain>');
});

t.test('a named pipeline answers no URI, and one that extends it replaces only what it names', async (t) => {
  const call = match('call/*', `<map:call pipeline="{1}">${parameters({ title: 'T' })}</map:call>`);
  const get = whole(
    t,
    pipelines(
      pipeline(`<map:param name="title"/>${echo('{title}')}`, 'name="page"'),
      pipeline(XML, 'name="feed" extends="page"'),
      pipeline(show('other {title}'), 'name="other" extends="feed"'),
      pipeline('', 'name="a" extends="b"') + pipeline('', 'name="b" extends="a"'),
      pipeline(call),
    ),
  );
  t.strictSame(await sayAll(get, 'call/page', 'call/feed', 'call/other'), ['T', '<o>T</o>', '<o>other T</o>']);
  t.match(await get.say('call/a'), 'in a circle');
  t.equal((await get('page')).status, 404);
});

t.test('values pass beside a cocoon: URI, with defaults, and a required one must come', async (t) => {
  const body = match('body', `<map:param name="id"/><map:param name="lang" default="en"/>${echo('{id} {lang}')}`);
  const page = match(
    '*.xml',
    `<map:generate src="cocoon:/body"><map:param name="id" value="{1}"/></map:generate>${XML}`,
  );
  const get = echoSite(t, body + page);
  t.strictSame([await get.say('a.xml'), await get.say('b.xml')], ['<o>a en</o>', '<o>b en</o>']);
  t.match(await get.say('body?id=x'), 'the parameter "id" is required');
});
