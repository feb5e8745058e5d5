import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { starters } from '../../dist/site/starters.js';
import { openSite, sitemap, sitemapOf, stylesheet, writeFiles } from '../support/site.js';

const block = (parts = '', attributes = '') => `<block xmlns="urn:cocoon:block" ${attributes}>${parts}</block>`;
const role = (rules, uri = 'urn:theme') => `<role xmlns="urn:cocoon:block" uri="${uri}">${rules}</role>`;
const read = (pattern, src) => `<map:match pattern="${pattern}"><map:read src="${src}"/></map:match>`;
const page = (pattern, transform, src = 'context:/a.xml') =>
  `<map:match pattern="${pattern}"><map:generate src="${src}"/>${transform}<map:serialize type="xml"/></map:match>`;
const mount = (name) => `<map:mount src="block:${name}:/" uri-prefix=""/>`;
const wired = (wires, statements = read('*/**', 'block:{1}:/{2}')) =>
  sitemap(statements, `<map:blocks>${wires}</map:blocks>`);
const says = (text, more = '') => stylesheet(`${more}<xsl:template match="/"><p>${text}</p></xsl:template>`);

t.test('a mounted block answers from its own files, its settings and the site’s sources', async (t) => {
  const get = openSite(t, {
    'sitemap.xmap': wired(
      '<map:block name="b" src="../outside"><map:parameter name="title" value="R &amp; D"/></map:block>',
      read('site', '{block:b:file}') + page('settings', '', 'block:b:settings') + mount('b'),
    ),
    'a.xml': '<a>ours</a>',
    '../outside/block.xml': block('<setting name="title"/><setting name="file" default="a.xml"/>'),
    '../outside/sitemap.xmap': sitemap(
      page(
        'page',
        '<map:transform src="xsl/page.xsl"><map:parameter name="t" value="{block:title}"/></map:transform>',
      ) +
        page('inner', '', 'cocoon:/page') +
        page('root', '', 'cocoon://site'),
    ),
    '../outside/xsl/page.xsl': says(
      `<xsl:value-of select="concat($t, '|', a, '|', document('../x.xml'), '|', document('block:/x.xml'), '|', document('block:settings')/*/*[2])"/>`,
      '<xsl:param name="t"/>',
    ),
    '../outside/x.xml': '<x>its</x>',
  });
  t.equal((await get('page')).text, '<p>R &amp; D|ours|its|its|a.xml</p>');
  t.equal((await get('inner')).text, '<p>R &amp; D|ours|its|its|a.xml</p>');
  t.equal((await get('root')).text, '<a>ours</a>');
  t.equal(
    (await get('settings')).text,
    '<settings><setting name="title">R &amp; D</setting><setting name="file">a.xml</setting></settings>',
  );
});

t.test('a block: URI cannot leave its block', async (t) => {
  const get = openSite(t, {
    'sitemap.xmap': wired(
      '<map:block name="b" src="./b"/>',
      read('f/**', 'block:b:/{1}') + read('typo', 'block:bb:/x') + read('bare', 'block:/x'),
    ),
    'b/block.xml': block(),
    'b/a #1%.txt': 'odd',
    'secret.txt': 'secret',
  });
  t.equal((await get('f/a%20%231%25.txt')).text, 'odd');
  for (const path of ['../secret.txt', '%2e%2e%2fsecret.txt', '%252e%252e/secret.txt', `/${get.context}/secret.txt`]) {
    t.equal((await get(`f/${path}`)).status, 404, path);
  }
  t.match((await get('typo')).error, 'no block is named "bb"');
  t.match((await get('bare')).error, '"block:/x" names no block');
});

for (const version of ['1.0', '2.0']) {
  t.test(
    `overrides reach relative imports and document(), and import what they replace, in XSLT ${version}`,
    async (t) => {
      const part = (text, more = '') => stylesheet(`${more}<xsl:template match="a">${text}</xsl:template>`, version);
      const over = (name) => part(`${name}(<xsl:apply-imports/>)`, '<xsl:import href="block:super:/xsl/part.xsl"/>');
      const value = version === '1.0' ? "document('../word.xml')" : "upper-case(doc('../word.xml'))";
      const get = openSite(t, {
        'sitemap.xmap': wired(
          '<map:block name="b" src="./heir" overrides="theme"/>',
          page('', '<map:transform src="block:b:/xsl/page.xsl"/>'),
        ),
        'a.xml': '<a/>',
        'base/block.xml': block(),
        'base/xsl/page.xsl': stylesheet(
          '<xsl:import href="part.xsl"/><xsl:template match="/"><p><xsl:apply-templates/></p></xsl:template>',
          version,
        ),
        'base/xsl/part.xsl': part(`<xsl:value-of select="${value}"/>`),
        'base/word.xml': '<w>BASE</w>',
        'heir/block.xml': block('', 'extends="../base"'),
        'heir/xsl/part.xsl': over('heir'),
      });
      t.equal((await get('')).text, '<p>heir(BASE)</p>');
      writeFiles(get.context, { 'theme/xsl/part.xsl': over('site'), 'theme/word.xml': '<w>OURS</w>' });
      t.equal((await get('')).text, '<p>site(heir(OURS))</p>');
      writeFiles(get.context, { 'heir/xsl/part.xsl': part('\n<xsl:call-template name="none"/>') });
      t.match((await get('')).error, /^heir\/xsl\/part\.xsl:2 /);
      writeFiles(get.context, { 'heir/xsl/part.xsl': null });
      t.equal((await get('')).text, '<p>site(OURS)</p>');
    },
  );
}

t.test('a folder lists the files of every layer, and an overriding sitemap mounts the one below', async (t) => {
  const get = openSite(t, {
    'sitemap.xmap': wired('<map:block name="b" src="./b" overrides="mine"/>', mount('b')),
    'b/block.xml': block(),
    'b/sitemap.xmap': sitemap(
      `<map:match pattern="list"><map:generate type="directory" src="img"/><map:serialize type="xml"/></map:match>${read('*', 'img/{1}')}`,
    ),
    'b/img/a': 'theirs',
    'b/img/c': 'theirs',
    'mine/img/a': 'mine',
    'mine/img/b': 'mine',
    'mine/sitemap.xmap': sitemap(read('new', 'img/c') + mount('super')),
  });
  t.same(
    [...(await get('list')).text.matchAll(/:file name="(\w)"/g)].map((match) => match[1]),
    ['a', 'b', 'c'],
  );
  t.same([(await get('a')).text, (await get('c')).text, (await get('new')).text], ['mine', 'theirs', 'theirs']);
});

t.test('a site uses the components of a block from a package, whose plugins can be overridden', async (t) => {
  const get = openSite(t, {
    'sitemap.xmap': wired(
      '<map:block name="kit" src="@acme/kit" overrides="mine"/>',
      page('plugin', '<map:transform type="kit:stamp"/>') +
        page('pipeline', '<map:transform type="kit:frame"/>') +
        page('typo', '<map:transform type="kit:fame"/>'),
    ),
    'a.xml': '<a/>',
    '../kit/package.json': '{ "name": "@acme/kit" }',
    '../kit/block.xml': block(),
    '../kit/word.ts': 'export const word: string = "kit";',
    '../kit/stamp.ts': `import { buildTree, defineTransformer, defineFunctions } from 'cocoon'; import { word } from './word.js';
      export default defineTransformer({ transform: () => buildTree('', (out) => out.element(word)) });
      export const functions = defineFunctions({ word: () => word });`,
    '../kit/frame.xsl': says('<xsl:value-of select="k:word()" xmlns:k="urn:kit"/>'),
    '../kit/sitemap.xmap': sitemapOf(`<map:components>
      <map:transformers><map:transformer name="stamp" src="./stamp.ts"/></map:transformers>
      <map:functions><map:function namespace="urn:kit" src="./stamp.ts#functions"/></map:functions></map:components>
      <map:pipelines><map:pipeline type="transformer" name="frame"><map:transform src="frame.xsl"/></map:pipeline></map:pipelines>`),
  });
  mkdirSync(join(get.context, '../node_modules/@acme'), { recursive: true });
  symlinkSync('../../kit', join(get.context, '../node_modules/@acme/kit'));
  t.equal((await get('plugin')).text, '<kit/>');
  t.equal((await get('pipeline')).text, '<p>kit</p>');
  t.match((await get('typo')).error, 'did you mean "kit:frame"');
  writeFiles(get.context, { 'mine/word.ts': 'export const word = "mine";' });
  t.equal((await get('plugin')).text, '<mine/>');
});

t.test('a need is met by name, else by the one block of its role, else by its default', async (t) => {
  const theme = (name) => ({ [`${name}/block.xml`]: block('<implements role="urn:theme"/>'), [`${name}/name`]: name });
  const get = openSite(t, {
    'app/block.xml': block('<needs name="theme" role="urn:theme" default="./plain"/>'),
    'app/sitemap.xmap': sitemap(read('', 'cocoon:/name') + read('name', 'block:theme:/name')),
    ...theme('app/plain'),
    ...theme('red'),
    ...theme('blue'),
  });
  const withWires = async (wires) => {
    writeFiles(get.context, { 'sitemap.xmap': wired(`<map:block name="app" src="./app"/>${wires}`, mount('app')) });
    const { text, error } = await get('');
    return text ?? error;
  };
  const red = '<map:block name="red" src="./red"/>';
  t.equal(await withWires(''), 'app/plain');
  t.equal(await withWires(red), 'red');
  t.equal(await withWires(`${red}<map:block name="theme" src="./blue"/>`), 'blue');
  t.equal(
    await withWires(`${red}<map:block name="blue" src="./blue"/>`),
    'app/block.xml:1 the block "app" needs the role urn:theme, which "red" and "blue" implement',
  );
});

t.test('a change to a block’s sitemap, or the site’s, reaches the shared results that used it', async (t) => {
  const lending = (src) =>
    sitemapOf(
      `<map:pipelines><map:pipeline type="generator" name="g"><map:generate src="${src}"/></map:pipeline></map:pipelines>`,
    );
  const get = openSite(t, {
    'sitemap.xmap': wired(
      '<map:block name="b" src="./b"/>',
      page('', '', 'cocoon:/inner') +
        '<map:match pattern="inner"><map:generate type="b:g"/><map:serialize/></map:match>',
    ),
    'b/block.xml': block(),
    'b/sitemap.xmap': lending('one.xml'),
    'b/one.xml': '<one/>',
    'b/two.xml': '<two/>',
  });
  t.equal((await get('')).text, '<one/>');
  writeFiles(get.context, { 'b/sitemap.xmap': lending('two.xml') });
  t.equal((await get('')).text, '<two/>');
  for (const name of ['one', 'two']) {
    writeFiles(get.context, {
      'sitemap.xmap': sitemap(page('', '', 'cocoon:/inner') + read('inner', `b/${name}.xml`)),
    });
    t.equal((await get('')).text, `<${name}/>`);
  }
});

const RULES = `
  <provides-file name="page.xsl"/>
  <provides-file name="img/"/>
  <provides-implementation kind="transformer" name="shown"/>
  <validate-xml file="block:palette.xml" schema="role:palette.rng"/>`;
const lent = (name) => `<map:pipeline type="transformer" name="${name}"><map:transform src="page.xsl"/></map:pipeline>`;
const contracted = (check, changes = {}) => ({
  'sitemap.xmap': wired(
    `<map:block name="b" src="./b" role="urn:theme" contract="roles/theme.xml" check="${check}"/>`,
    page('shown', '<map:transform type="b:shown"/>') +
      page('hidden', '<map:transform type="b:hidden"/>') +
      page('page', '<map:transform src="block:b:/page.xsl"/>') +
      read('b/**', 'block:b:/{1}'),
  ),
  'a.xml': '<a/>',
  'roles/theme.xml': role(RULES),
  'roles/palette.rng':
    '<element name="palette" xmlns="http://relaxng.org/ns/structure/1.0"><element name="ink"><text/></element></element>',
  'b/block.xml': block('<implements role="urn:theme"/>'),
  'b/sitemap.xmap': sitemapOf(`<map:pipelines>${lent('shown')}${lent('hidden')}</map:pipelines>`),
  'b/page.xsl': stylesheet('<xsl:import href="private.xsl"/>'),
  'b/private.xsl': says('private'),
  'b/img/a': 'picture',
  'b/palette.xml': '<palette><ink/></palette>',
  ...changes,
});

/** Why a site cannot be entered, which is what stops a build before any page. */
async function refusal(t, files) {
  const get = openSite(t, files);
  await t.rejects(get.site.enter({ uri: '' }, get.site.snapshot()));
  return (await get('')).error;
}

t.test('under check="all" others see only what the contract names, and the block sees all of itself', async (t) => {
  const get = openSite(t, contracted('all'));
  t.equal((await get('page')).text, '<p>private</p>');
  t.equal((await get('shown')).text, '<p>private</p>');
  t.equal((await get('b/img/a')).text, 'picture');
  t.equal((await get('b/palette.xml')).status, 200);
  t.match((await get('b/private.xsl')).error, 'the contract of the block "b" does not provide "private.xsl"');
  t.equal((await get('b//private.xsl')).text, undefined);
  t.equal((await get('b/img/../private.xsl')).text, undefined);
  t.match((await get('hidden')).error, 'no transformer is named "b:hidden"');
});

t.test('the weaker checks skip the rules and hide nothing, and only "uri" lets a need go unmet', async (t) => {
  const needy = { 'b/block.xml': block('<implements role="urn:theme"/><needs name="x" role="urn:x"/>') };
  for (const get of [
    openSite(t, contracted('dependencies', { 'b/img': null })),
    openSite(t, contracted('uri', needy)),
  ]) {
    t.equal((await get('b/private.xsl')).status, 200);
    t.equal((await get('hidden')).text, '<p>private</p>');
  }
  t.equal(
    await refusal(t, contracted('dependencies', needy)),
    'b/block.xml:1 the block "b" needs the role urn:x, which no block implements',
  );
  t.equal(
    await refusal(t, contracted('uri', { 'b/block.xml': block() })),
    'sitemap.xmap:1 the block "b" does not implement the role urn:theme',
  );
});

t.test('a broken contract names the block, the rule and the file', async (t) => {
  const broken = (changes) => refusal(t, contracted('all', changes));
  const breaks = (rule) => `the block "b" breaks the rule ${rule} of the role urn:theme:`;
  t.equal(
    await broken({ 'b/page.xsl': null }),
    `roles/theme.xml:2 ${breaks('provides-file')} no file "page.xsl" is in b/`,
  );
  t.equal(await broken({ 'b/img': null }), `roles/theme.xml:3 ${breaks('provides-file')} no folder "img/" is in b/`);
  t.equal(
    await broken({ 'b/sitemap.xmap': null }),
    `roles/theme.xml:4 ${breaks('provides-implementation')} no sitemap.xmap in b/ declares a transformer named "shown"`,
  );
  const plugin = sitemap('', '<map:transformers><map:transformer name="shown" src="./t.js"/></map:transformers>');
  t.match(
    await broken({ 'b/sitemap.xmap': plugin, 'b/t.js': '\nthrow new Error("no")' }),
    `b/t.js:2 ${breaks('provides-implementation')} no`,
  );
  t.match(
    await broken({ 'b/palette.xml': '<palette>\n\n<paper/></palette>' }),
    `b/palette.xml:3 ${breaks('validate-xml')} not valid by roles/palette.rng`,
  );
  t.match(
    await broken({ 'roles/theme.xml': role('', 'urn:other') }),
    'is the contract of the role urn:other, not of urn:theme',
  );
  t.match(
    await broken({ 'roles/theme.xml': role('<provides-files/>') }),
    /^roles\/theme.xml:1 .*did you mean "provides-file"/,
  );
});

t.test('a block is held to the contract of the block that needs it', async (t) => {
  const error = await refusal(t, {
    'sitemap.xmap': wired('<map:block name="app" src="./app"/><map:block name="skin" src="./skin"/>'),
    'app/block.xml': block('<needs name="theme" role="urn:theme" contract="theme.xml"/>'),
    'app/theme.xml': role('<provides-file name="page.xsl"/>'),
    'skin/block.xml': block('<implements role="urn:theme"/>'),
  });
  t.match(error, 'app/theme.xml:1 the block "skin" breaks the rule provides-file');
});

t.test('faulty wiring is refused with its file and cause', async (t) => {
  const a = '<map:block name="a" src="./a"/>';
  const needing = (own, other) => block(`<implements role="urn:${own}"/><needs name="${other}" role="urn:${other}"/>`);
  const cases = [
    [
      `${a}<map:block name="b" src="./b"/>`,
      { 'a/block.xml': needing('a', 'b'), 'b/block.xml': needing('b', 'a') },
      'b/block.xml:1 blocks need one another in a circle: "a" needs "b" needs "a"',
    ],
    [
      a,
      { 'a/block.xml': block('', 'extends="../b"'), 'b/block.xml': block('', 'extends="../a"') },
      'b/block.xml:1 blocks extend one another in a circle: a/ extends b/ extends a/',
    ],
    [a, {}, 'sitemap.xmap:1 no block is at "./a": that folder has no block.xml'],
    ['<map:block name="a" src="absent"/>', {}, 'sitemap.xmap:1 no block is named "absent"'],
    [a + a, { 'a/block.xml': block() }, 'sitemap.xmap:1 two blocks are named "a"'],
    ['<map:block name="super" src="./a"/>', {}, 'a block cannot be named "super"'],
    ['<map:block name="a" src="./a" override="x"/>', {}, 'has no attribute "override"; did you mean "overrides"?'],
    [a, { 'a/block.xml': '<block/>' }, 'a/block.xml:1 this is not a block'],
    [a, { 'a/block.xml': block('<setting name="title"/>') }, 'sitemap.xmap:1 the block "a" needs the setting "title"'],
    [
      '<map:block name="a" src="./a">\n<map:parameter name="titel" value=""/></map:block>',
      { 'a/block.xml': block('<setting name="title" default=""/>') },
      'sitemap.xmap:2 the block "a" has no setting "titel"; did you mean "title"?',
    ],
  ];
  for (const [wires, files, message] of cases)
    t.match(await refusal(t, { 'sitemap.xmap': wired(wires), ...files }), message);
});

t.test('a starter builds a folder that has no sitemap with one block and computed settings', async (t) => {
  starters.unshift(async (sources) =>
    (await sources.exists('which.txt'))
      ? { block: 'kit', settings: { file: await sources.text('which.txt') }, from: 'which.txt' }
      : undefined,
  );
  t.teardown(() => starters.shift());
  const get = openSite(t, {
    'kit/block.xml': block('<setting name="file"/>'),
    'kit/sitemap.xmap': sitemap(read('', 'context:/{block:file}')),
    one: '1',
    two: '2',
  });
  t.match((await get('')).error, 'this folder has no sitemap.xmap');
  writeFiles(get.context, { 'which.txt': 'one' });
  t.equal((await get('')).text, '1');
  writeFiles(get.context, { 'which.txt': 'two' });
  t.equal((await get('')).text, '2');
});

t.test('the validate transformer follows includes through the resolver, and names the faulty line', async (t) => {
  const xsd = (body) =>
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:n" targetNamespace="urn:n" elementFormDefault="qualified">${body}</xs:schema>`;
  const rng = (body) =>
    `<grammar xmlns="http://relaxng.org/ns/structure/1.0" ns="urn:n" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">${body}</grammar>`;
  const get = openSite(t, {
    'sitemap.xmap': sitemap(page('*/*', '<map:transform type="validate" src="s/{1}"/>', '{2}.xml')),
    's/main.xsd': xsd(
      '<xs:include schemaLocation="parts/n.xsd"/><xs:element name="list"><xs:complexType><xs:sequence><xs:element ref="n" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element>',
    ),
    's/parts/n.xsd': xsd('<xs:element name="n" type="xs:integer"/>'),
    's/main.rng': rng(
      '<start><element name="list"><oneOrMore><externalRef href="parts/n.rng"/></oneOrMore></element></start>',
    ),
    's/parts/n.rng': rng('<start><element name="n"><data type="integer"/></element></start>'),
    's/faulty.xsd': xsd('\n<xs:element name="list" type="none"/>'),
    's/outside.xsd': xsd('<xs:include schemaLocation="../../outside.xsd"/>'),
    's/other.xml': '<other/>',
    '../outside.xsd': xsd(''),
    'good.xml': '<list xmlns="urn:n"><n>1</n></list>',
    'bad.xml': '<list xmlns="urn:n">\n<n>1</n>\n<n>x</n></list>',
    'prefixed.xml': '<p:list xmlns:p="urn:n">\n<p:n>1</p:n>\n\n<p:n>x</p:n></p:list>',
  });
  for (const schema of ['main.xsd', 'main.rng']) {
    t.equal((await get(`${schema}/good`)).text, '<list xmlns="urn:n"><n>1</n></list>');
    t.match((await get(`${schema}/bad`)).error, `bad.xml:3 not valid by s/${schema}: `);
    t.match((await get(`${schema}/prefixed`)).error, 'prefixed.xml:4 ');
  }
  t.match((await get('faulty.xsd/good')).error, 's/faulty.xsd:2 the schema is faulty');
  t.match((await get('outside.xsd/good')).error, 'is outside the site');
  t.match((await get('other.xml/good')).error, 'neither an XSD nor a RELAX NG schema');
  writeFiles(get.context, { 's/parts/n.xsd': xsd('<xs:element name="n" type="xs:string"/>') });
  t.equal((await get('main.xsd/bad')).status, 200);
});

t.test('a block that ships is named without a path, and can be extended so', async (t) => {
  const get = openSite(t, {
    'sitemap.xmap': wired('<map:block name="a" src="docs"/><map:block name="b" src="./mine"/>'),
    'docs/index.md': 'A folder of the same name is not the block.',
    'mine/block.xml': block('', 'extends="docs"'),
  });
  t.match((await get('a/sitemap.xmap')).text, '<map:sitemap');
  t.equal((await get('b/sitemap.xmap')).text, (await get('a/sitemap.xmap')).text);
});
