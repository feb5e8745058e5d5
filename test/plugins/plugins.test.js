import t from 'tap';
import { openSite, sitemap, stylesheet, writeFiles } from '../support/site.js';

const declare = (section, name, src) => `<map:${section}><map:item name="${name}" src="${src}"/></map:${section}>`;
const match = (pattern, statements) => `<map:match pattern="${pattern}">${statements}</map:match>`;
const XML = '<map:serialize type="xml"/>';
const PLAIN = match('plain', `<map:generate src="a.xml"/>${XML}`);

/** A site whose empty URI is made by the generator at `src`. */
const generating = (t, src, files, options) =>
  openSite(
    t,
    {
      'sitemap.xmap': sitemap(match('', `<map:generate type="g"/>${XML}`) + PLAIN, declare('generators', 'g', src)),
      'a.xml': '<a/>',
      ...files,
    },
    options,
  );

/** A generator of one element, whose text is an expression. */
const generator = (expression, head = '') => `${head}
  import { buildTree, defineGenerator } from 'cocoon';
  export default defineGenerator({
    async generate({ sources }) { const text = String(${expression}); return buildTree('', (out) => out.element('p', {}, text)); },
  });`;

t.test('every kind of component can be a TypeScript plugin', async (t) => {
  const sections =
    'generators transformers serializers readers matchers selectors actions input-modules source-factories';
  const get = openSite(t, {
    'sitemap.xmap': sitemap(
      `${match('read', '<map:read type="my" src="my:word"/>')}
       <map:match type="my" pattern="abc"><map:act type="my"><map:select type="my"><map:when test="yes">
         <map:generate type="my" src="my:{../way}-{act}-{my:key}"/>
         <map:transform type="my"><map:parameter name="times" value="2"/></map:transform>
         <map:serialize type="my"/>
       </map:when></map:select></map:act></map:match>`,
      sections.replace(/\S+/g, (section) => declare(section, 'my', `./all.ts#${section.replace('-', '_')}`)),
    ),
    'all.ts': `import * as c from 'cocoon';
      import type { Context } from 'cocoon';
      enum Word { Act = 'acted' }
      export const generators = c.defineGenerator({ generate: ({ src, sources }: Context) => sources.xml(src!) });
      export const transformers = c.defineTransformer({
        params: { times: c.integer('How often.') },
        transform: (input, { params }) => c.buildTree('', (out) => out.text(c.compileXPath('/x').string(input).repeat(params.times))),
      });
      export const serializers = c.defineSerializer({ serialize: (input) => ({ body: Buffer.from(c.textOf(input)), type: 'text/x-my' }) });
      export const readers = c.defineReader({ read: ({ src, sources }) => sources.open(src!) });
      export const matchers = c.defineMatcher({ match: (pattern, { request }) => [...pattern].reverse().join('') === request.path ? { way: 'back' } : undefined });
      export const selectors = c.defineSelector({ select: (test) => test === 'yes' });
      export const actions = c.defineAction({ act: () => ({ act: Word.Act }) });
      export const input_modules = c.defineModule({ get: (key) => key.toUpperCase() });
      export const source_factories = c.defineProtocol({ load: (uri) => ({ kind: 'bytes', body: Buffer.from('<x>' + uri.slice(3) + ';</x>') }) });`,
  });
  t.match(await get('cba'), { text: 'back-acted-KEY;back-acted-KEY;', type: 'text/x-my' });
  t.equal((await get('read')).text, '<x>word;</x>');
  t.equal((await get('abc')).status, 404);
});

t.test('a plugin is loaded once, and again when it or a file that it imports changes', async (t) => {
  const get = generating(t, 'plugins/g.ts', {
    'plugins/g.ts': generator('word + ++calls', `import { word } from './lib/word.js'; let calls: number = 0;`),
    'plugins/lib/word.ts': `export { default as word } from '../word.json' with { type: 'json' };`,
    'plugins/word.json': '"one"',
  });
  const first = await get('');
  t.same([first.text, (await get('')).text], ['<p>one1</p>', '<p>one2</p>']);
  const plain = await get('plain');
  writeFiles(get.context, { 'plugins/word.json': '"two"' });
  t.notOk(get.site.snapshot().holds(first.trace.reads));
  t.ok(get.site.snapshot().holds(plain.trace.reads));
  t.equal((await get('')).text, '<p>two1</p>');
  writeFiles(get.context, { 'plugins/lib/word.ts': null });
  t.match(await get(''), { status: 500, error: 'plugins/g.ts:1 no file "./lib/word.js" to import' });
  writeFiles(get.context, { 'plugins/lib/word.js': 'exports.word = "three";' });
  t.equal((await get('')).text, '<p>three1</p>');
});

t.test('modules behave as in Node.js', async (t) => {
  const cases = {
    'top-level await': ['late', `import { late } from './late.mjs';`, 'waited'],
    'a circle of imports': ['a()', `import { a } from './a.js';`, 'ab'],
    'import()': [`(await import('./late.mjs')).late + (await import('node:' + 'path')).posix.sep`, '', 'waited/'],
    'import.meta': [
      `basename(import.meta.url) + ' import.meta'`,
      `import { basename } from 'node:path';`,
      'g.js import.meta',
    ],
    CommonJS: ['common()', `import common from './common.cjs';`, 'b/'],
    'its own require': [
      `require('node:path').posix.sep`,
      `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);`,
      '/',
    ],
    'an import in a comment': ['1', `// require('./gone.js'), import('./gone.js')`, '1'],
  };
  for (const [name, [expression, head, text]] of Object.entries(cases)) {
    const get = generating(t, './g.js', {
      'g.js': generator(expression, head),
      'late.mjs': `export const late = await Promise.resolve('waited');`,
      'a.js': `import { b } from './b.js'; export function a() { return 'a' + b; }`,
      'b.js': `import { a } from './a.js'; export const b = 'b';`,
      'common.cjs': `#!/usr/bin/env node\nconst { b } = require('./b'); module.exports = () => b + require('path').posix.sep;`,
    });
    const answer = await get('');
    t.equal(answer.text ?? answer.error, `<p>${text}</p>`, name);
  }
});

t.test('a plugin can be a package above the site, with packages of its own, and gets the running cocoon', async (t) => {
  const packages = {
    '../node_modules/gen/package.json':
      '{ "type": "module", "exports": { ".": { "import": "./lib/main.js" } }, "peerDependencies": { "cocoon": "*" } }',
    '../node_modules/gen/lib/main.js': generator(
      'esm + cjs + own',
      `import esm from 'esm'; import cjs from 'cjs'; import { own } from './own.js';`,
    ),
    '../node_modules/gen/lib/own.js': `export const own = 'own';`,
    '../node_modules/esm/package.json': '{ "type": "module", "exports": { "import": "./i.js" } }',
    '../node_modules/esm/i.js': `export default 'esm ';`,
    '../node_modules/cjs/package.json': '{ "main": "i.js" }',
    '../node_modules/cjs/i.js': `module.exports = 'cjs ';`,
  };
  const get = generating(t, 'gen', packages);
  const { text, trace } = await get('');
  t.equal(text, '<p>esm cjs own</p>');
  t.ok(get.site.snapshot().holds(trace.reads));
  writeFiles(get.context, { '../node_modules/cjs/package.json': '{ "main": "i.js", "version": "2.0.0" }' });
  t.notOk(get.site.snapshot().holds(trace.reads));
  const standing = generating(t, 'org.example.Gen', {
    ...packages,
    'plugins/org.example.Gen.js': `export { default } from 'gen';`,
  });
  t.equal((await standing('')).text, '<p>esm cjs own</p>');
});

t.test('a file named after a Java class stands in for it once it is there', async (t) => {
  const get = generating(t, 'org.example.Gen');
  t.match((await get('')).problem, { message: /Java class org.example.Gen/, hint: /plugins\/org.example.Gen.js/ });
  writeFiles(get.context, { 'plugins/org.example.Gen.ts': generator('"here"') });
  t.equal((await get('')).text, '<p>here</p>');
});

t.test('a faulty plugin fails only its pages, at its own file and line', async (t) => {
  const head = `import { defineGenerator, defineReader, SiteError } from 'cocoon';\ninterface Gone {\n  line: number;\n}\n`;
  const method = (body) =>
    `${head}export default defineGenerator({\n  async generate({ sources }) {\n    ${body}\n  },\n});`;
  const cases = [
    [method('throw new Error("boom");'), 'g.ts:7 boom'],
    [method('throw "a string";'), 'g.ts:6 a string'],
    [method('await 0; JSON.parse("{");'), /^g\.ts:7 .*JSON/],
    [method('(await import("./lib")).fail();'), 'lib.ts:2 deep'],
    [method('return await sources.xml("gone.xml");'), 'g.ts:7 no file "gone.xml"'],
    [method('return sources.xml("bad.xml");'), /^bad\.xml:1 /],
    [method('return "<p/>";'), 'g.ts:6 generate() returned a string, but must return a document'],
    [
      method('return (await sources.xml("a.xml")).children[0];'),
      'g.ts:6 generate() returned a node of the kind element',
    ],
    [method('const = 1;'), /^g\.ts:7 syntax error/],
    [method('let a; let a;'), /^g\.ts:7 syntax error/],
    [method('await import("./" + "lib.js");'), 'g.ts:7 "./lib.js" must be imported by a literal path'],
    [`${head}null.x;`, /^g\.ts:5 Cannot read/],
    [`${head}import './outside.js';\nimport '../outside.js';`, 'g.ts:6 "../outside.js" is outside the site'],
    [`${head}import 'not-installed';`, 'g.ts:5 the package "not-installed" is not installed'],
    [`${head}export default defineReader({ read() {} });`, 'g.ts the default export is a reader, not a generator'],
    [`${head}export const other = 1;`, 'g.ts the default export is missing'],
    [`${head}export default defineGenerator({});`, 'g.ts the plugin has no function generate()'],
    [`${head}export default defineGenerator({ params: { a: 1 } });`, 'g.ts the parameter "a" has no type'],
    [null, 'sitemap.xmap:1 no file "g.ts"'],
  ];
  const get = generating(t, './g.ts', {
    'lib.ts': 'export function fail(): never {\n  throw new Error("deep");\n}',
    'bad.xml': '<a>',
    'outside.js': '',
    '../outside.js': '',
  });
  for (const [source, error] of cases) {
    writeFiles(get.context, { 'g.ts': source });
    t.match((await get('')).error, error);
    t.equal((await get('plain')).status, 200);
  }
  writeFiles(get.context, { 'g.ts': method('throw new SiteError("gone", { status: 410, hint: "ask" });') });
  t.match(await get(''), { status: 410, error: 'g.ts:7 gone', problem: { hint: 'ask' } });
});

const calling = (expression, version, namespace = 'urn:f') =>
  stylesheet(
    `<xsl:template match="/"><p><xsl:value-of select="${expression}" xmlns:f="${namespace}"/></p></xsl:template>`,
    version,
  );
const TRANSFORM = match('*', `<map:generate src="context:/a.xml"/><map:transform src="context:/{1}.xsl"/>${XML}`);
const functions = (src) => `<map:functions><map:function namespace="urn:f" src="${src}"/></map:functions>`;
const defining = (body) =>
  `import { defineFunctions, textOf } from 'cocoon';\nexport default defineFunctions({\n${body}\n});`;

for (const [version, wrap] of [
  ['1.0', 'string'],
  ['2.0', 'upper-case'],
]) {
  t.test(`XSLT ${version} calls the functions of a plugin, which may read any source`, async (t) => {
    const get = openSite(t, {
      'sitemap.xmap': sitemap(match('inner', '<map:read src="word.txt"/>') + TRANSFORM, functions('./f.ts')),
      'a.xml': '<a><b>1</b><b>2</b></a>',
      'word.txt': 'WORD',
      'call.xsl': stylesheet('<xsl:import href="imported.xsl"/>', version),
      'imported.xsl': calling(`${wrap}(f:join(f:last(//b), 3))`, version),
      'none.xsl': stylesheet('<xsl:template match="/"><p/></xsl:template>'),
      'f.ts': defining(
        `last: ([nodes]) => nodes.slice(-1), join: ([nodes, n], sources) => textOf(nodes[0]) + n + sources.text('cocoon:/inner'),`,
      ),
    });
    t.equal((await get('call')).text, '<p>23WORD</p>');
    writeFiles(get.context, { 'f.ts': defining('last: () => 1,\njoin: () => "NEW",') });
    t.equal((await get('call')).text, '<p>NEW</p>');
    writeFiles(get.context, { 'f.ts': defining('last: () => 1,\njoin: async () => { throw new Error(); },') });
    t.match((await get('call')).error, /^f\.ts:4 .*join\(\) returned a promise/);
    writeFiles(get.context, { 'f.ts': defining('last: () => null.x,\njoin: () => 1,') });
    t.match((await get('call')).error, /^f\.ts:3 /);
    writeFiles(get.context, { 'f.ts': 'not JavaScript' });
    t.match((await get('call')).error, 'f.ts:1 syntax error');
    t.equal((await get('none')).text, '<p/>');
  });
}

t.test('one stylesheet runs with the functions of the sitemap that calls it', async (t) => {
  const get = openSite(t, {
    'sitemap.xmap': sitemap(match('*/*', '<map:mount src="{1}.xmap" uri-prefix="{1}"/>')),
    'one.xmap': sitemap(TRANSFORM, functions('./one.js')),
    'two.xmap': sitemap(TRANSFORM, functions('./two.js')),
    'none.xmap': sitemap(TRANSFORM),
    'one.js': defining('n: () => 1'),
    'two.js': defining('n: () => 2'),
    'a.xml': '<a/>',
    'n.xsl': calling('f:n()', '1.0'),
  });
  t.match((await get('none/n')).error, 'no function named "f:n"');
  t.same([(await get('one/n')).text, (await get('two/n')).text], ['<p>1</p>', '<p>2</p>']);
  t.equal((await get('none/n')).status, 500);
});

t.test('a set of functions stands in for the static methods of a Java class', async (t) => {
  const get = openSite(t, {
    'sitemap.xmap': sitemap(TRANSFORM),
    'a.xml': '<a/>',
    'n.xsl': calling('f:twice(4)', '1.0', 'xalan://org.example.Util'),
    'plugins/org.example.Util.js': defining('twice: ([n]) => n * 2'),
    'plugins/org.example.Unused.js': 'not JavaScript',
  });
  t.equal((await get('n')).text, '<p>8</p>');
});

t.test('a plugin that never returns fails its page at the time limit', async (t) => {
  const files = { 'g.js': generator('await new Promise(() => {})') };
  const get = generating(t, './g.js', files, { limits: { 'page-time': 1 } });
  t.match((await get('')).error, 'g.js:4 the plugin does not return');
});

t.test('what a plugin derives is shared between pages, but not with its next version', async (t) => {
  const deriving = (word) =>
    generator(`await sources.derive('root sitemap', () => '${word}' + ++calls)`, 'let calls = 0;');
  const get = generating(t, './g.js', { 'g.js': deriving('old') });
  t.same([(await get('')).text, (await get('')).text], ['<p>old1</p>', '<p>old1</p>']);
  writeFiles(get.context, { 'g.js': deriving('new') });
  t.equal((await get('')).text, '<p>new1</p>');
});
