import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import t from 'tap';
import { buildable, startCocoon } from '../support/build.js';
import { parameters, sitemap, stylesheet } from '../support/site.js';

const LIMIT = 80 * 2 ** 20;
/** Small enough that Node.js soon aborts where nothing refuses. */
const node = ['--max-old-space-size=300'];
const COUNTING = 'with recursive c(x) as (select 1 union all select x + 1 from c)';
const QUERIES = {
  blob: "select length(zeroblob(900000000) || 'a')",
  concat: `${COUNTING} select length(group_concat(printf('%999s', x))) from c`,
  table: `create table t as ${COUNTING} select zeroblob(100000) from c`,
  fine: 'select 6 * 7 as answer',
};
const match = (pattern, stages) => `<map:match pattern="${pattern}">${stages}<map:serialize type="xml"/></map:match>`;
const query = (sql) => `<execute-query xmlns="http://apache.org/cocoon/SQL/2.0"><query>${sql}</query></execute-query>`;

/** Each engine answers `ENGINE/fine`, and runs away for its other names. */
const FILES = {
  'sitemap.xmap': sitemap(
    match(
      'saxon/*',
      `<map:generate src="in.xml"/><map:transform src="a.xsl">${parameters({ way: '{1}' })}</map:transform>`,
    ) +
      match('plugin/*', '<map:generate type="own" src="{1}"/>') +
      match(
        'sql/*',
        `<map:generate src="{1}.xml"/><map:transform type="sql">${parameters({ dburl: 'no.db' })}</map:transform>`,
      ) +
      '<map:match pattern="flow/*"><map:call function="{1}"/></map:match>',
    '<map:generators><map:generator name="own" src="./own.js"/></map:generators>',
  ).replace('<map:pipelines>', '<map:flow language="javascript"><map:script src="flow.js"/></map:flow>$&'),
  'in.xml': '<in/>',
  'a.xsl': stylesheet(
    `<xsl:param name="way"/><xsl:template match="/"><n><xsl:value-of select="
      if ($way = 'range') then count(reverse(1 to 1000000000))
      else if ($way = 'text') then fold-left(1 to 40, 'ab', function($s, $n) { $s || $s }) else 42"/></n></xsl:template>`,
    '3.0',
  ),
  'flow.js': `function fine() { cocoon.sendPage('plugin/fine'); }
    function list() { for (var all = []; ; ) all.push([all.length]); }
    function text() { for (var s = 'ab'; ; ) s += s; }
    function flat() { for (var s = 'a€'; s.indexOf('c') < 0; ) s += s; }`,
  'own.js': `import { defineGenerator } from 'cocoon';
    const tree = (depth) => (depth ? [tree(depth - 1), tree(depth - 1)] : []);
    export default defineGenerator({ async generate({ src, sources }) {
      if (src === 'first') tree(99);
      const page = await sources.xml('in.xml');
      if (src === 'later') tree(99);
      if (src === 'timer') await new Promise(() => setTimeout(() => { for (const all = []; ; ) all.push(Array(999).fill(0)); }));
      if (src === 'search') /^(a+)+$/.test('a'.repeat(60) + '!');
      return page;
    } });`,
  ...Object.fromEntries(Object.entries(QUERIES).map(([name, sql]) => [`${name}.xml`, query(sql)])),
};

const refusalsOf = (broken) =>
  Object.fromEntries(
    broken.map(({ uri, problem: { limit, location } }) => [
      uri,
      `${limit} ${(location.file ?? location.uri).split('/').at(-1)}:${location.line ?? ''}`,
    ]),
  );

async function buildWith(t, args, options = { node }, files = FILES) {
  const { context, dest } = buildable(t, files);
  const { stdout, output } = await startCocoon(['build', '-c', context, '-d', dest, '--json', ...args], options).ended;
  t.equal(output.replace(/^building .*\n/gm, ''), stdout, 'Node.js has nothing to say');
  const { broken, written } = JSON.parse(stdout);
  return { broken, written, refusals: refusalsOf(broken) };
}

t.test('page-memory stops saxon-js, flowscripts, plugins and SQLite on the main thread', async (t) => {
  const expected = {
    'saxon/range': 'page-memory a.xsl:',
    'saxon/text': 'page-memory a.xsl:',
    'flow/list': 'page-memory flow.js:2',
    'flow/text': 'page-memory flow.js:3',
    'flow/flat': 'page-memory flow.js:4',
    'plugin/first': 'page-memory own.js:2',
    'plugin/later': 'page-memory own.js:2',
    'plugin/timer': 'page-memory own.js:7',
    'sql/blob': 'page-memory blob.xml:1',
    'sql/concat': 'page-memory concat.xml:1',
    'sql/table': 'page-memory table.xml:1',
  };
  const fine = ['flow', 'plugin', 'saxon', 'sql'].map((engine) => `${engine}/fine`);
  const args = ['--jobs', '1', '--limit', `page-memory=${LIMIT}`, ...Object.keys(expected), ...fine];
  const { refusals, written } = await buildWith(t, args);
  t.match(refusals, expected);
  t.same(
    written,
    fine.map((uri) => `${uri}.xml`),
  );
});

t.test('page-memory stops the parsers of HTML, Markdown and YAML', async (t) => {
  const bold = Array.from({ length: 500 }, (_, index) => `<b id="${index}">`).join('');
  const sources = {
    'dense.html': '<!---->'.repeat(3e6),
    'dense.markdown': '*a*\n\n'.repeat(2e6),
    'dense.yaml': '- 1\n'.repeat(2e6),
    'misnested.html': `<p>${bold}${'<p>x'.repeat(50_000)}`,
  };
  const statements = ['html', 'markdown', 'yaml'].map((type) =>
    match(`*.${type}`, `<map:generate type="${type}" src="{0}"/>`),
  );
  const args = ['--jobs', '1', '--limit', `page-memory=${LIMIT}`, ...Object.keys(sources)];
  const { broken } = await buildWith(t, args, { node }, { 'sitemap.xmap': sitemap(statements.join('')), ...sources });
  t.same(
    broken.map(({ uri, problem }) => [uri, problem.limit]),
    Object.keys(sources).map((uri) => [uri, 'page-memory']),
  );
});

t.test('page-time stops a plugin that searches without end after an await', async (t) => {
  const { refusals, written } = await buildWith(t, ['--limit', 'page-time=2', 'plugin/search', 'sql/fine']);
  t.same([refusals, written], [{ 'plugin/search': 'page-time own.js:8' }, ['sql/fine.xml']]);
});

t.test("page-memory holds where the library runs in a user's own worker", async (t) => {
  const { context, dest } = buildable(t, FILES);
  const options = { context, dest, uris: ['flow/list', 'flow/fine'], limits: { 'page-memory': LIMIT } };
  const code = `const { parentPort, workerData: [library, options] } = require('node:worker_threads');
    import(library).then(({ build }) => build(options)).then(({ broken }) => parentPort.postMessage(broken));`;
  const worker = new Worker(code, {
    eval: true,
    workerData: [new URL('../../dist/index.js', import.meta.url).href, options],
    resourceLimits: { maxOldGenerationSizeMb: 300 },
  });
  const [[broken]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
  t.same(refusalsOf(broken), { 'flow/list': 'page-memory flow.js:2' });
  t.same(readdirSync(join(dest, 'flow')), ['fine.xml']);
});

t.test(
  "the process's own cap counts where it is below page-memory",
  { skip: process.platform !== 'linux' },
  async (t) => {
    // Later versions of Node.js set hundreds of megabytes aside as they start.
    const status = execFileSync(process.execPath, ['-p', 'fs.readFileSync("/proc/self/status", "utf8")']);
    const megabytes = Math.round(/VmData:\s+(\d+)/.exec(status)[1] / 1024) + 350;
    const { broken, written } = await buildWith(t, ['flow/list', 'flow/fine'], { ulimit: `-d ${megabytes * 1024}` });
    t.match(broken, [{ problem: { limit: 'page-memory', hint: `only ${megabytes} MB` } }]);
    t.same(written, ['flow/fine.xml']);
  },
);
