import fc from 'fast-check';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { echo, echoSite, match } from '../support/echo.js';
import { sitemap, stylesheet, writeFiles } from '../support/site.js';

const XML = '<map:serialize type="xml"/>';
const xmlOf = (src) => `<map:generate src="${src}"/>${XML}`;
const ifExists = (src, body) =>
  `<map:select type="resource-exists"><map:when test="${src}">${body}</map:when></map:select>`;
const SECRET = { '../secret.xml': '<secret/>', '../site-two/secret.xml': '<secret/>' };
const catalog = (entries) => `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

t.test('no way of naming a file leads out of the site', async (t) => {
  const get = echoSite(t, match('f/**', '<map:read src="{1}"/>') + xmlOf('{request-param:src}'), {
    files: SECRET,
  });
  const outside = join(get.context, '..');
  symlinkSync(join(outside, 'secret.xml'), join(get.context, 'link.xml'));
  symlinkSync(outside, join(get.context, 'up'));
  const named = ['../secret.xml', '../site-two/secret.xml', '../absent.xml', 'link.xml', 'up/secret.xml'];
  const absolute = [`${outside}/secret.xml`, `file://${outside}/secret.xml`, 'context://../secret.xml'];
  for (const src of [...named, ...absolute, 'context://%2e%2e/secret.xml', 'context://..%2Fsecret.xml']) {
    t.match(await get(`?src=${encodeURIComponent(src)}`), { status: 403, problem: { hint: /--allow/ } }, src);
  }
  for (const src of ['../site/doc.xml', 'up/site/doc.xml']) t.equal(await get.say(`?src=${src}`), '<doc/>');
  const pieces = fc.constantFrom('..', '../', '/', '\\', '%2e', '%2f', 'up/', 'file:', 'context:', outside, '\0');
  await fc.assert(
    fc.asyncProperty(fc.array(pieces, { maxLength: 5 }), async (way) => {
      const src = encodeURIComponent(`${way.join('')}secret.xml`);
      const answers = [await get(`?src=${src}`), await get(`f/${src}`)];
      return answers.every(({ text, problem }) => text === undefined && !problem.stack);
    }),
    { seed: 7, numRuns: 200 },
  );
});

t.test('entities, imports and document() are confined too, and --allow opens one folder', async (t) => {
  const files = {
    ...SECRET,
    'entity.xml': '<!DOCTYPE a [<!ENTITY e SYSTEM "../secret.xml">]><a>&e;</a>',
    'import.xsl': stylesheet('<xsl:import href="../secret.xml"/>'),
    'document.xsl': stylesheet(
      `<xsl:template match="/"><xsl:copy-of select="document('../secret.xml')"/></xsl:template>`,
    ),
  };
  const styled = match('*.xsl', `<map:generate src="doc.xml"/><map:transform src="{0}"/>${XML}`);
  const get = echoSite(t, styled + match('**', xmlOf('{1}')), { files });
  for (const uri of ['entity.xml', 'import.xsl', 'document.xsl']) {
    const { text = '', error, warnings } = await get(uri);
    t.notMatch(text, '<secret');
    t.match(error ?? warnings[0], 'outside the site', uri);
  }
  const allowed = echoSite(t, xmlOf('{request-param:src}'), { allow: [join(get.context, '../site-two')] });
  t.equal(await allowed.say(`?src=${get.context}/../site-two/secret.xml`), '<secret/>');
  t.equal((await allowed(`?src=${get.context}/../secret.xml`)).status, 403);
});

t.test('a file that becomes a link out of the site is no longer served from memory', async (t) => {
  const get = echoSite(t, xmlOf('doc.xml'), { files: SECRET });
  t.equal(await get.say(''), '<doc/>');
  rmSync(join(get.context, 'doc.xml'));
  symlinkSync('../secret.xml', join(get.context, 'doc.xml'));
  t.equal((await get('')).status, 403);
});

t.test('a captured %, #, ? or space is part of the file’s name', async (t) => {
  const names = ['100%', 'a%20b', 'c#', 'why?', 'a b', ' edge', 'tab\tbed'];
  const files = Object.fromEntries(names.map((name, index) => [`${name}.xml`, `<n>${index}</n>`]));
  const get = echoSite(t, match('in/*', ifExists('{1}.xml', xmlOf('{1}.xml'))) + match('*', xmlOf('cocoon:/in/{1}')), {
    files,
  });
  for (const [index, name] of names.entries())
    t.equal(await get.say(encodeURIComponent(name)), `<n>${index}</n>`, name);
});

t.test('a captured text names a file, never a protocol', async (t) => {
  t.equal(await echoSite(t, match('*', xmlOf('{1}')), { files: { 'empty:a': '<file/>' } }).say('empty:a'), '<file/>');
});

/** A site whose pages all read `cocoon:/shared`. `runs` counts how often that was computed. */
function sharing(t, template, files) {
  const get = echoSite(t, match('shared', echo(template)) + xmlOf('cocoon:/shared'), { files });
  const counted = { runs: 0, context: get.context };
  const observer = { request: (path) => void (path === 'shared' && counted.runs++) };
  return Object.assign(counted, { say: (uri, request) => get.say(uri, { ...request, observer }) });
}

t.test('a cocoon: result is computed once, until a file that it read changes', async (t) => {
  const site = sharing(t, 'same');
  for (const uri of ['a', 'b?x=1', 'c']) t.equal(await site.say(uri), '<o>same</o>');
  t.equal(site.runs, 1);
  writeFiles(site.context, { 'echo.xsl': stylesheet('<xsl:template match="/"><new/></xsl:template>') });
  t.strictSame([await site.say('a'), await site.say('b'), site.runs], ['<new/>', '<new/>', 2]);
});

t.test('a cocoon: result is shared only between requests that give it the same answers', async (t) => {
  const byParameter = sharing(t, '{request-param:p}');
  for (const uri of ['a?p=1', 'b?p=1&q=2']) t.equal(await byParameter.say(uri), '<o>1</o>');
  t.equal(byParameter.runs, 1);
  const differing = [
    ['{request-param:p}', (value) => [`a?p=${value}`]],
    ['{request:parameters/p}', (value) => ['a', { form: [['p', value]] }]],
    ['{request:substring(requestURI, 2)}', (value) => [value]],
    ['{request:method}', (method) => ['a', { method }]],
    ['{cookie:c}', (value) => ['a', { headers: { cookie: `c=${value}` } }]],
    ['{request-attr:a}', (value) => ['a', { attributes: new Map([['a', value]]) }]],
    ['{session-attr:a}', (value) => ['a', { attributes: new Map([['session', new Map([['a', value]])]]) }]],
  ];
  for (const [template, requestFor] of differing) {
    const { say } = sharing(t, template);
    const said = [];
    for (const value of ['X', 'Y', 'X']) said.push(await say(...requestFor(value)));
    said.push(...(await Promise.all(['Z', 'W'].map((value) => say(...requestFor(value))))));
    t.equal(said.join('').replace(/<\/?o>/g, ''), 'XYXZW', template);
  }
});

t.test('what a deeper result asked of the request counts for the result around it', async (t) => {
  const get = echoSite(
    t,
    match('deep', echo('{request-param:p}')) + match('middle', xmlOf('cocoon:/deep')) + xmlOf('cocoon:/middle'),
  );
  t.equal(await get.say('middle?p=1'), '<o>1</o>');
  for (const p of ['1', '2', '1']) t.match(await get(`page?p=${p}`), { text: `<o>${p}</o>`, queryRead: true });
});

t.test('one sitemap mounted twice keeps its cocoon: results apart', async (t) => {
  const get = echoSite(t, match('*/*', '<map:mount uri-prefix="{1}" src="sub.xmap"/>'), {
    files: { 'sub.xmap': sitemap(match('in', echo('{request:sitemapURIPrefix}')) + xmlOf('cocoon:/in')) },
  });
  t.strictSame([await get.say('a/x'), await get.say('b/x')], ['<o>a/</o>', '<o>b/</o>']);
});

t.test('empty:, module: and resource: are sources, and an unknown scheme is named', async (t) => {
  const get = echoSite(t, `<map:aggregate element="r"><map:part src="{request-param:src}"/></map:aggregate>${XML}`, {
    files: { 'WEB-INF/classes/org/a.xml': '<a/>' },
  });
  t.equal(await get.say('?src=empty:'), '<r/>');
  t.equal(await get.say('?src=empty:page'), '<r><page/></r>');
  for (const x of ['<a/>', '<b/>']) t.equal(await get.say(`?src=module:request-param:x&x=${x}`), `<r>${x}</r>`);
  t.equal((await get('?src=module:request-param:x')).status, 404);
  t.equal(await get.say('?src=resource://org/a.xml'), '<r><a/></r>');
  t.match((await get('?src=resource://org/b.xml')).problem.hint, 'WEB-INF/classes/org/b.xml');
  t.match(await get.say('?src=xmldb:exist://a'), 'no protocol is named "xmldb"');
});

const TYPED = {
  'typed.xml': '<!DOCTYPE a PUBLIC "-//Ours//DTD A//EN" "http://dtd.invalid/a.dtd"><a/>',
  'schema/a.dtd': '<!ATTLIST a from CDATA "dtd">',
};

t.test('a catalog is found in each of the usual places', async (t) => {
  const line = (path) => `PUBLIC "-//Ours//DTD A//EN" "${path}"`;
  const resolver = (name, value) =>
    `<!DOCTYPE cocoon SYSTEM "schema/a.dtd"><cocoon><entity-resolver><parameter name="${name}" value="${value}"/></entity-resolver></cocoon>`;
  const places = [
    { 'catalog.xml': catalog('<system systemId="http://dtd.invalid/a.dtd" uri="schema/a.dtd"/>') },
    { 'catalog.xcat': catalog('<nextCatalog catalog="schema/own"/>') },
    { 'WEB-INF/entities/catalog': line('../../schema/a.dtd') },
    { 'cocoon.xconf': resolver('catalog', '/schema/own') },
    { 'cocoon.xconf': resolver('local-catalog', 'schema/own') },
    { 'WEB-INF/classes/CatalogManager.properties': 'catalogs=absent;../../schema/own' },
    { 'CatalogManager.properties': '\ufeffcatalogs=schema/catalogué', 'schema/catalogué': line('a.dtd') },
  ];
  for (const files of places) {
    const get = echoSite(t, xmlOf('typed.xml'), { files: { ...TYPED, 'schema/own': line('a.dtd'), ...files } });
    t.match(await get(''), { text: /<a from="dtd"\/>/, warnings: { length: 0 } }, Object.keys(files)[0]);
  }
});

t.test('a new catalog takes effect, and a catalog.xml of something else is left alone', async (t) => {
  const get = echoSite(t, xmlOf('typed.xml'), { files: { ...TYPED, 'catalog.xml': '<catalog><book></catalog>' } });
  t.match(await get(''), { text: /<a\/>/, warnings: { length: 0 } });
  writeFiles(get.context, { 'catalog.xml': catalog('<public publicId="-//Ours//DTD A//EN" uri="schema/a.dtd"/>') });
  t.match(await get.say(''), '<a from="dtd"/>');
});

t.test('a catalog puts a local stylesheet in place of a remote one, but cannot lead out of the site', async (t) => {
  const get = echoSite(t, match('**', `<map:generate src="doc.xml"/><map:transform src="{1}"/>${XML}`), {
    files: {
      ...SECRET,
      'catalog.xml': catalog(
        '<uri name="http://xsl.invalid/main.xsl" uri="lib/main.xsl"/><uri name="urn:out" uri="../secret.xml"/>',
      ),
      'page.xsl': stylesheet('<xsl:import href="http://xsl.invalid/main.xsl"/>'),
      'out.xsl': stylesheet('<xsl:import href="urn:out"/>'),
      'lib/main.xsl': stylesheet('<xsl:include href="part.xsl"/>'),
      'lib/part.xsl': stylesheet('<xsl:template match="/"><local/></xsl:template>'),
    },
  });
  t.equal(await get.say('page.xsl'), '<local/>');
  t.match(await get.say('out.xsl'), 'outside the site');
});

t.test('a page with no DTD and no URL does not look for catalogs', async (t) => {
  const get = echoSite(t, match('*', xmlOf('{1}')), { files: TYPED });
  t.notMatch(JSON.stringify((await get('doc.xml')).trace.reads), 'catalog');
  t.match(JSON.stringify((await get('typed.xml')).trace.reads), 'catalog');
});

t.test('file: with a relative path resolves beside the file that names it', async (t) => {
  const get = echoSite(t, '<map:mount uri-prefix="" src="sub/"/>', {
    files: {
      'sub/sitemap.xmap': sitemap(xmlOf('file:data/a.xml')),
      'sub/data/a.xml': '<sub/>',
      'data/a.xml': '<top/>',
    },
  });
  t.equal(await get.say(''), '<sub/>');
});
