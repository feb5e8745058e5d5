import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { cached } from '../../dist/xslt/saxon/cache.js';
import { runXslt3 } from '../../dist/xslt/saxon/xslt3.js';
import { openSite, sitemap, stylesheet } from '../support/site.js';

const sheet = (select) => stylesheet(`<xsl:template match="/"><xsl:value-of select="${select}"/></xsl:template>`);

t.setTimeout(120_000);

t.test('a compiling process serves many stylesheets, leaves no file, and is replaced if it dies', async (t) => {
  const folder = t.testdir({ file: '' });
  const run = (select, scratch = [join(folder, 'file/new'), join(folder, 'new')]) =>
    runXslt3({ files: [{ name: 'm0.xsl', content: sheet(select) }], scratch });
  t.match(await run('1', [join(folder, 'file/new')]), { failure: /ENOTDIR|ENOENT/ });
  const started = [];
  const note = ({ process }) => started.push(process);
  subscribe('child_process', note);
  t.teardown(() => unsubscribe('child_process', note));

  t.match(await run('1 +'), { printed: /XPST0003/ });
  t.match(await run("'earlier'"), { compiled: /earlier/ });
  t.notMatch((await run("'later'")).compiled, /earlier/);
  t.equal(started.length, 1);
  t.same(readdirSync(folder), ['file']);

  const dying = run('1');
  started[0].kill('SIGKILL');
  mkdirSync(join(folder, 'new/half-written'), { recursive: true });
  t.ok((await dying).failure);
  t.same(readdirSync(folder), ['file']);
  t.match(await run("'last'"), { compiled: /last/ });
});

t.test('those who want one stylesheet at once compile it once, whatever was left behind', async (t) => {
  const folder = t.testdir({ 'dead.lock': '2147483646', 'old.lock': String(process.pid), file: '' });
  utimesSync(join(folder, 'old.lock'), 0, 0);
  let compiles = 0;
  const compile = async () => `package ${++compiles}`;
  t.same(await Promise.all([1, 2, 3].map(() => cached(folder, 'new', compile))), Array(3).fill('package 1'));
  await t.rejects(cached(folder, 'bad', () => Promise.reject(new Error('no'))));
  await Promise.all([cached(folder, 'dead', compile), cached(folder, 'old', compile)]);
  t.same(readdirSync(folder).sort(), ['dead.sef', 'file', 'new.sef', 'old.sef']);
  t.equal(await cached(join(folder, 'file'), 'x', compile), 'package 4', 'an unusable folder costs only time');
  writeFileSync(join(folder, 'new.sef'), readFileSync(join(folder, 'new.sef'), 'utf8').replace('package', 'damaged'));
  t.equal(await cached(folder, 'new', compile), 'package 5', 'a damaged one is replaced');
  for (let n = 0; n < 200; n++) writeFileSync(join(folder, `${n}.sef`), '');
  utimesSync(join(folder, 'old.sef'), 0, 0);
  await cached(folder, 'last', compile);
  t.notOk(readdirSync(folder).includes('old.sef'), 'the one used least lately is dropped');
});

t.test('a "#" after a name with no arity is an error at its line', async (t) => {
  for (const select of ['xsl:f#x', 'xsl:f#1.5', 'xsl:f#5000000000']) {
    const { error } = await openSite(t, {
      'sitemap.xmap': sitemap(
        '<map:match pattern="a"><map:generate src="a.xsl"/><map:transform src="a.xsl"/><map:serialize/></map:match>',
      ),
      'a.xsl': sheet(select),
    })('a');
    t.match(error, /^a\.xsl:\d+ .*"#"/, select);
  }
});
