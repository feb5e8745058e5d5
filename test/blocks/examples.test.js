import { spawnSync } from 'node:child_process';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { Builder } from '../../dist/build/builder.js';
import { resolveSettings } from '../../dist/build/settings.js';
import { makeSite, readFiles, sitemap, writeFiles } from '../support/site.js';

const inPackage = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const command = (context, dest, ...args) =>
  spawnSync(process.execPath, [inPackage('bin/cocoon.js'), 'build', '-c', context, '-d', dest, ...args], {
    encoding: 'utf8',
  });

/** A copy of an example, and a function that builds it as a new process would. */
function example(t, name, options = {}) {
  const sources = readFiles(inPackage(`examples/${name}`));
  const { context, dest } = makeSite(t, sources);
  const build = async () => {
    const builder = new Builder(resolveSettings({ context, dest, ...options }));
    const report = await builder.build().finally(() => builder.close());
    return { ...report, files: readFiles(dest) };
  };
  return { context, dest, sources, build };
}

t.test('the plugin example builds, and again only when a plugin’s import changes', async (t) => {
  const { context, sources, build } = example(t, 'plugin');
  const { files } = await build();
  t.match(files['index.html'], '<a href="silk.html">silk</a>, 30 words');
  t.match(files['silk.html'], '2 min read');
  t.equal((await build()).rendered, 0);
  writeFiles(context, { 'plugins/words.ts': sources['plugins/words.ts'].replace('\\S+', '\\S') });
  t.match((await build()).files['silk.html'], '8 min read');
});

t.test('the blocks example swaps its theme by one attribute, and keeps its own override', async (t) => {
  const { context, sources, build } = example(t, 'blocks');
  const paper = (await build()).files;
  t.same(Object.keys(paper), ['index.html', 'luna.html', 'theme/style.css']);
  t.match(paper['luna.html'], /<title>The luna moth - Moth notes<.*<footer><a href="index.html">All notes/s);
  t.match(paper['theme/style.css'], 'background: #fffdf7');
  writeFiles(context, { 'sitemap.xmap': sources['sitemap.xmap'].replace('"./themes/paper"', '"./themes/night"') });
  const night = (await build()).files;
  t.match(night['theme/style.css'], 'background: #14141c');
  t.equal(night['luna.html'], paper['luna.html']);
});

t.test('pages from a block outside the site are cached exactly, and --all finds its unlinked ones', async (t) => {
  const { context, sources, build } = example(t, 'blocks', { all: true });
  renameSync(join(context, 'themes'), join(context, '../themes'));
  writeFiles(context, {
    'sitemap.xmap': sources['sitemap.xmap'].replace('"./themes/paper"', '"../themes/night"'),
    'ours/sitemap.xmap': sources['themes/paper/sitemap.xmap'].replace(
      '<map:pipeline>',
      '$&<map:match pattern="*.txt"><map:read src="notes/{1}.txt"/></map:match>',
    ),
    'ours/notes/a.txt': 'a',
    '../themes/paper/notes/b.txt': 'b',
  });
  t.match((await build()).files, { 'theme/a.txt': 'a', 'theme/b.txt': 'b' });
  t.equal((await build()).rendered, 0);
  writeFiles(context, { '../themes/night/palette.xml': '<palette ink="#000000" ground="#111111"/>' });
  t.match((await build()).files['theme/style.css'], '#111111');
});

t.test('a broken contract ends the command with status 2 before any page is written', (t) => {
  const { context, dest } = example(t, 'blocks');
  writeFiles(context, { 'ours/palette.xml': '<palette ink="black" ground="white"/>', '../out/kept': '' });
  const { status, stderr } = command(context, dest);
  t.equal(status, 2);
  t.match(stderr, /ours\/palette\.xml:1.*the block "theme" breaks the rule validate-xml/);
  t.same(readFiles(dest), { kept: '' });
  t.end();
});

t.test('what a plugin throws in a timer, or forgets to await, fails only its page', (t) => {
  const { context, dest } = makeSite(t, {
    'sitemap.xmap': sitemap(
      '<map:match pattern="*.txt"><map:read type="r" src="{1}"/></map:match>',
      '<map:readers><map:reader name="r" src="./r.js"/></map:readers>',
    ),
    'r.js': `import { defineReader } from 'cocoon';
      export default defineReader({ async read({ src, sources }) {
        if (src === 'forgot') sources.xml('gone.xml');
        if (src === 'timer') await new Promise(() => setTimeout(() => { throw new Error('late'); }));
        return { body: Buffer.from(src) };
      } });`,
  });
  const { status, stderr } = command(context, dest, 'forgot.txt', 'timer.txt', 'well.txt');
  t.equal(status, 1);
  t.match(stderr, /forgot\.txt\s+r\.js:3 +no file "gone\.xml"/);
  t.match(stderr, /timer\.txt\s+r\.js:4 +late/);
  t.same(readFiles(dest), { 'well.txt': 'well' });
  t.end();
});

t.test('a plugin of a block outside the site runs in a worker', async (t) => {
  const { context, dest } = makeSite(t, {
    'sitemap.xmap': sitemap('<map:read type="b:r"/>', '<map:blocks><map:block name="b" src="../b"/></map:blocks>'),
    '../b/block.xml': '<block xmlns="urn:cocoon:block"/>',
    '../b/sitemap.xmap': sitemap('', '<map:readers><map:reader name="r" src="./r.ts"/></map:readers>'),
    // The main thread holds its first page until a worker has made one.
    '../b/r.ts': `import { existsSync, writeFileSync } from 'node:fs';
      import { setTimeout } from 'node:timers/promises';
      import { isMainThread } from 'node:worker_threads';
      import { defineReader } from 'cocoon';
      const sign: URL = new URL('sign', import.meta.url);
      export default defineReader({ async read() {
        if (!isMainThread) writeFileSync(sign, '');
        while (!existsSync(sign)) await setTimeout(10);
        return { body: Buffer.from(isMainThread ? 'main' : 'worker') };
      } });`,
  });
  const builder = new Builder(
    resolveSettings({ context, dest, jobs: 2, uris: [...'abcdef'].map((name) => `${name}.txt`) }),
  );
  await builder.build().finally(() => builder.close());
  t.same(new Set(Object.values(readFiles(dest))), new Set(['main', 'worker']));
});
