import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import t from 'tap';
import { lockDestination } from '../../dist/build/lock.js';
import { BIN, buildable, startCocoon } from '../support/build.js';
import { readFiles, sitemap, stylesheet, writeFiles } from '../support/site.js';

const MISHAP = ['--import', new URL('../support/mishap.js', import.meta.url).href];
const posix = () => ({ skip: process.platform === 'win32' && 'needs signals, permissions and a POSIX shell' });

const PAGES = `
  <map:match pattern="**.html"><map:generate src="{1}.xml"/><map:serialize type="html"/></map:match>
  <map:match pattern="*.bin"><map:read src="{1}.bin"/></map:match>`;
const page = (text, ...links) => `<html>${text}${links.map((link) => `<a href="${link}"/>`).join('')}</html>`;
const small = (text = 'old') => ({
  'sitemap.xmap': sitemap(PAGES),
  'index.xml': page(text, 'data.bin', `${text}/page.html`),
  [`${text}/page.xml`]: page(text),
  'data.bin': text,
});

/** A site that runs `code` at each request for a page, with its `path` and `fs`. */
const acting = (code, files) => ({
  'sitemap.xmap': sitemap(
    `<map:act type="a"/>${PAGES}`,
    '<map:actions><map:action name="a" src="./a.js"/></map:actions>',
  ),
  'a.js': `import fs from 'node:fs'; import { isMainThread } from 'node:worker_threads'; import { defineAction } from 'cocoon';
    const here = (name) => import.meta.dirname + '/' + name;
    const until = async (name) => { while (!fs.existsSync(here(name))) await new Promise((go) => setTimeout(go, 10)); };
    export default defineAction({ async act({ request: { path }, sources }) { ${code} } });`,
  ...files,
});

/** A site in which `doom` runs in a worker, for the page `c.html`: this thread waits at `a.html` until one has it. */
const inWorker = (doom, size = 0) =>
  acting(
    `if (path === 'a.html' && isMainThread) await until('reached');
     if (path === 'c.html' && !isMainThread) { const first = !fs.existsSync(here('reached')); fs.writeFileSync(here('reached'), ''); ${doom} }`,
    {
      'index.xml': page('', ...[...'acdef'].map((name) => `${name}.html`)),
      ...Object.fromEntries([...'adef'].map((name) => [`${name}.xml`, page(name)])),
      'c.xml': page('c'.repeat(size)),
    },
  );

const start = ({ context, dest }, args = [], options) =>
  startCocoon(['build', '-c', context, '-d', dest, ...args], options);
const run = (...args) => start(...args).ended;
const leftovers = ({ context }) =>
  readdirSync(join(context, '.cocoon'), { recursive: true }).filter((name) => /\.(part|tmp|lock|journal)$/.test(name));

async function appearance(path) {
  while (!existsSync(path)) await setTimeout(10);
}

t.test(
  'a killed build leaves whole files, and the next equals a clean one with nothing left over',
  posix(),
  async (t) => {
    const { out: clean } = await buildable(t, small('new')).build();
    // Every third change to the disk is tried, from the one that KILL_SEED names.
    for (let point = Number(process.env.KILL_SEED ?? 2); ; point += 3) {
      const site = buildable(t, small('old'));
      const { out: before } = await site.build();
      site.edit(small('new'));
      const cache = point % 2 === 0;
      const { signal } = await run(site, cache ? [] : ['--no-cache'], {
        node: MISHAP,
        env: { KILL_AT: String(point) },
      });
      if (signal !== 'SIGKILL') return t.ok(point > 15, 'the points reach the end of the build');
      const files = Object.entries(readFiles(site.dest)).filter(([name]) => !name.startsWith('.cocoon-'));
      const torn = files.filter(([name, text]) => text !== before[name] && text !== clean[name]);
      t.same(torn, [], `whole files after a kill at change ${point}`);
      t.same((await site.build({ cache })).out, clean);
      t.same(readdirSync(site.dest), ['data.bin', 'index.html', 'new']);
      t.same(leftovers(site), []);
    }
  },
);

t.test('a build that is killed while XSLT 2.0 compiles leaves nothing after the next', posix(), async (t) => {
  const regex = '<xsl:analyze-string select="." regex="o"><xsl:matching-substring/></xsl:analyze-string>';
  for (const cache of [true, false]) {
    const site = buildable(t, {
      ...small(),
      'sitemap.xmap': sitemap(PAGES.replace('<map:serialize', '<map:transform src="two.xsl"/>$&')),
      'two.xsl': stylesheet(`<xsl:template match="/">${regex}</xsl:template>`, '2.0'),
    });
    const [work, temporary] = ['.cocoon', 'tmp'].map((name) => join(site.context, name));
    for (const folder of [work, temporary]) mkdirSync(folder);
    const compiling = () => readdirSync(site.context, { recursive: true }).filter((name) => /cocoon-xslt/.test(name));
    const { child, ended } = start(site, cache ? [] : ['--no-cache'], { detached: true, env: { TMPDIR: temporary } });
    while (compiling().length === 0 && child.exitCode === null) await setTimeout(10);
    process.kill(-child.pid, 'SIGKILL');
    await ended;
    site.edit(small());
    t.ok((await site.build({ cache })).ok);
    t.same([...compiling(), ...leftovers(site)], []);
  }
});

t.test('Ctrl-C ends a build inside an endless stylesheet, and leaves the destination as it was', posix(), async (t) => {
  const site = buildable(t, small());
  const { out } = await site.build();
  const twice =
    '<xsl:if test="$n &lt; 99"><xsl:for-each select="/|/*"><xsl:call-template name="t"><xsl:with-param name="n" select="$n + 1"/></xsl:call-template></xsl:for-each></xsl:if>';
  const files = acting(`fs.writeFileSync(here('reached'), '')`, {
    'endless.xsl': stylesheet(
      `<xsl:template match="/" name="t"><xsl:param name="n" select="0"/>${twice}</xsl:template>`,
    ),
  });
  site.edit({
    ...files,
    'sitemap.xmap': files['sitemap.xmap'].replace('<map:serialize', '<map:transform src="endless.xsl"/>$&'),
  });
  const { child, ended } = start(site, ['index.html']);
  await appearance(join(site.context, 'reached'));
  await setTimeout(400);
  child.kill('SIGINT');
  t.match(await ended, { signal: 'SIGINT' });
  t.same(readFiles(site.dest), out);
});

t.test('a file larger than the system allows keeps its last content', posix(), async (t) => {
  const site = buildable(t, small());
  const { out } = await site.build();
  site.edit({ 'data.bin': 'x'.repeat(300_000) });
  t.match(await run(site, [], { ulimit: '-f 100' }), {
    status: 1,
    output: /data\.bin": the file is larger than the disk allows/,
  });
  t.same(readFiles(site.dest), out);
  t.equal((await site.build()).out['data.bin'].length, 300_000);
});

t.test('a full disk ends the build, and every file stays whole', posix(), async (t) => {
  const site = buildable(t, small());
  const { out } = await site.build();
  site.edit({ 'index.xml': page('old', 'data.bin', 'old/page.html'), 'data.bin': 'x'.repeat(300_000) });
  const kept = `${site.dest}-kept`;
  cpSync(site.dest, kept, { recursive: true });
  // The small disk is mounted in a namespace of its own, so it goes with the process.
  const script = `mount -t tmpfs -o size=64k none "$1" && cp -a "$2/." "$1" || exit 99
    "$4" "$5" build -c "$3" -d "$1"; status=$?; rm -r "$2"; cp -a "$1" "$2"; exit $status`;
  const args = [site.dest, kept, site.context, process.execPath, BIN];
  const { status, stderr } = spawnSync('unshare', ['-rm', 'sh', '-c', script, 'sh', ...args], { encoding: 'utf8' });
  if (status === null || status === 99 || /^unshare:/.test(stderr))
    return t.pass('', { skip: 'no tmpfs can be mounted' });
  t.match({ status, stderr }, { status: 2, stderr: /data\.bin": the disk is full/ });
  t.same(readFiles(kept), out);
});

t.test('a write that fails in a worker ends the build as it does in the main thread', posix(), async (t) => {
  const site = buildable(t, inWorker('', 300_000));
  const ended = await run(site, ['--jobs', '2'], { ulimit: '-f 100' });
  t.match(ended, { status: 2, output: /cannot write ".*": the file is larger than the disk allows/ });
  t.same(readFiles(site.dest), {});
  t.ok((await site.build({ jobs: 1 })).ok);
});

t.test('a read-only folder is named, and nothing is lost', posix(), async (t) => {
  // Permissions do not bind root.
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  if (spawnSync(process.execPath, [BIN, '--version'], user).status !== 0) {
    return t.pass('', { skip: 'root runs the tests, and no other user can read the checkout' });
  }
  const withReadOnly = async (site, folder, args) => {
    spawnSync('chmod', ['-R', 'a+rwX', dirname(site.context)]);
    spawnSync('chmod', ['-R', 'a-w', folder]);
    const ended = await run(site, args, user);
    spawnSync('chmod', ['-R', 'u+w', folder]);
    return ended;
  };
  const site = buildable(t, small());
  const { out } = await site.build();
  site.edit({ 'old/page.xml': page('edited') });
  t.match(await withReadOnly(site, site.dest), { status: 2, output: /cannot write ".*out": permission denied/ });
  const work = { status: 2, output: /work folder ".*\.cocoon": permission denied[^]*-w/ };
  t.match(await withReadOnly(site, join(site.context, '.cocoon')), work);
  t.match(await withReadOnly(site, join(site.dest, 'old')), { status: 1, output: /page\.html": permission denied/ });
  t.same(readFiles(site.dest), out);

  const checkout = buildable(t, small());
  t.match(await withReadOnly(checkout, checkout.context), work, 'the default work folder of a read-only site');
  t.match(await withReadOnly(checkout, checkout.context, ['-w', `${checkout.dest}-work`]), { status: 0 });
  chmodSync(checkout.context, 0o755);
  t.same(readFiles(checkout.dest), out);
});

t.test('the page of a worker that dies is tried again, and fails alone if the next dies too', async (t) => {
  const once = await buildable(t, inWorker('if (first) process.exit(1);')).build({ jobs: 2 });
  t.match(once, { ok: true, files: 6 });
  const always = await buildable(t, inWorker('process.exit(1);')).build({ jobs: 2 });
  t.match(always, { files: 5, broken: [{ uri: 'c.html', problem: { message: /thread that built this page died/ } }] });
});

t.test('a worker that runs out of memory fails its page alone', async (t) => {
  // In a timer, where page-memory cannot stop it.
  const hoard = 'const all = []; for (const _ of Array(1e6)) all.push(Array(1e4).fill(0.5));';
  const site = buildable(t, inWorker(`await new Promise(() => setTimeout(() => { ${hoard} }));`));
  const ended = await run(site, ['--jobs', '2'], { node: ['--max-old-space-size=64'] });
  t.match(ended, { status: 1, output: /c\.html[^]*it ran out of memory/ });
  t.equal(readdirSync(site.dest).length, 5);
});

t.test('a source that changes while it is read is read again, but not for ever', async (t) => {
  const site = buildable(t, small());
  const changing = (TIMES) => ({ node: MISHAP, env: { CHANGE: join(site.context, 'old/page.xml'), TIMES } });
  t.match(await run(site, [], changing('2')), { status: 0 });
  const out = readFiles(site.dest);
  t.match(out['old/page.html'], '<p>new new </p>');
  site.edit({ 'old/page.xml': page('edited') });
  t.match(await run(site, [], changing('99')), { status: 1, output: /"old\/page\.xml": it keeps changing/ });
  t.same(readFiles(site.dest), out);
});

t.test('a reader’s file that changes before it is copied is read again, but not for ever', async (t) => {
  const later = (code) => acting(`if (path === 'old/page.html') { ${code} }`);
  const site = buildable(t, { ...small(), ...later(`fs.writeFileSync(here('data.bin'), 'new')`) }, { jobs: 1 });
  t.match(await site.build(), { ok: true, out: { 'data.bin': 'new' } });
  site.edit({ 'data.bin': 'old' });
  t.equal((await site.build()).out['data.bin'], 'old', 'the record holds what was written, not what was first read');

  site.edit(later(`sources.volatile(); fs.appendFileSync(here('data.bin'), '+')`));
  site.edit({ 'data.bin': 'growing' });
  const report = await site.build();
  t.match(report, { ok: false, errors: [{ uri: 'data.bin', problem: { message: /keeps changing/ } }] });
  t.equal(report.out['data.bin'], 'old');

  site.edit(later(`fs.rmSync(here('data.bin'), { force: true })`));
  t.match(await site.build(), { broken: [{ problem: { message: 'no file "data.bin"' } }], out: { 'data.bin': 'old' } });
});

t.test('a second build to one destination is refused, and the first is not disturbed', async (t) => {
  const site = buildable(t, { ...small(), ...acting(`fs.writeFileSync(here('reached'), ''); await until('go')`) });
  const { child, ended } = start(site);
  await appearance(join(site.context, 'reached'));
  await t.rejects(site.build(), { message: `another build (process ${child.pid}) is writing to` });
  site.edit({ go: '' });
  t.match(await ended, { status: 0 });
  t.same(Object.keys(readFiles(site.dest)), ['data.bin', 'index.html', 'old/page.html']);

  const unlock = lockDestination(site.dest);
  t.match(
    await run(site, ['-w', `${site.dest}-work`]),
    { status: 2, output: /another build/ },
    'whatever its work folder',
  );
  unlock();
});

t.test('a lock from another machine, or one that was never filled in, is taken over', async (t) => {
  const site = buildable(t, small());
  for (const lock of [`${process.ppid} elsewhere\n`, '']) {
    writeFiles(site.dest, { '.cocoon-lock': lock });
    t.same(Object.keys((await site.build()).out), ['data.bin', 'index.html', 'old/page.html']);
  }
});

t.test('no destination, work folder or report may replace a source', posix(), async (t) => {
  const files = {
    'sitemap.xmap': sitemap(`
      <map:match pattern="*.html"><map:generate src="alias/{1}.html"/><map:serialize type="html"/></map:match>
      <map:match pattern="*.bin"><map:read src="{1}.bin"/></map:match>
      <map:match pattern="*.txt"><map:read src="data/cache/pages"/></map:match>`),
    'pages/index.html': page('', 'a.bin', 'b.txt'),
    'a.bin': 'a',
    'data/cache/pages': 'b',
    'cli.xconf': '<cocoon/>',
  };
  const site = buildable(t, files);
  const at = (path) => join(site.context, path);
  symlinkSync('pages', at('alias'));
  symlinkSync(site.context, `${site.dest}-link`);
  const refusals = [
    [{ dest: site.context }, /destination .* is the site's own folder/],
    [{ dest: `${site.dest}-link` }, /destination .* is the site's own folder/],
    [{ dest: at('..') }, /destination .* holds the site's own folder/],
    [{ work: site.context }, /work folder .* is the site's own folder/],
    [{ dest: at('pages') }, /"index.html" in the destination is a source/],
    [{ brokenLinks: at('sitemap.xmap') }, /would overwrite .*sitemap.xmap/],
    [{ brokenLinks: at('cli.xconf') }, /would overwrite .*cli.xconf/],
    [{ work: at('data') }, /work folder holds .*pages", a source/],
  ];
  for (const [options, message] of refusals) await t.rejects(site.build(options), { message });
  t.has(readFiles(site.context), files);
  t.same(readdirSync(at('pages')), ['index.html'], 'a refused build writes nothing');
});

t.test('a symbolic link in the destination leads no write and no removal outside it', posix(), async (t) => {
  const site = buildable(t, small());
  const { out } = await site.build();
  const outside = `${site.dest}-outside`;
  mkdirSync(outside);
  writeFiles(outside, { 'page.html': out['old/page.html'], victim: 'kept' });
  const before = readFiles(outside);
  const links = {
    old: '',
    new: '',
    'index.html': 'victim',
    'data.bin': 'absent',
    '.cocoon-part': 'victim',
    '.cocoon-lock': 'victim',
  };
  for (const [name, target] of Object.entries(links)) {
    rmSync(join(site.dest, name), { recursive: true, force: true });
    symlinkSync(join(outside, target), join(site.dest, name));
  }
  site.edit(small('new'));
  const report = await site.build();
  t.match(report.errors, [{ uri: 'new/page.html', problem: { message: /symbolic link leads it out/ } }]);
  t.same(report.written, ['data.bin', 'index.html']);
  t.same(readFiles(outside), before);
});

t.test('a list of broken links is not written through a symbolic link at its temporary name', posix(), async (t) => {
  const site = buildable(t, small());
  mkdirSync(site.dest, { recursive: true });
  symlinkSync(join(site.context, 'data.bin'), join(site.dest, 'broken.xml.part'));
  const { out } = await site.build({ brokenLinks: join(site.dest, 'broken.xml') });
  t.match(out['broken.xml'], '<broken-links');
  t.equal(readFiles(site.context)['data.bin'], 'old');
});

t.test('a symbolic link that leads nowhere, or to itself, is named as the cause', posix(), async (t) => {
  for (const target of ['nowhere', 'old']) {
    const site = buildable(t, small());
    mkdirSync(site.dest, { recursive: true });
    symlinkSync(target, join(site.dest, 'old'));
    t.match((await site.build()).errors, [{ uri: 'old/page.html', problem: { message: /symbolic link/ } }]);
  }
});
