import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { BIN, cocoon, startCocoon } from '../support/build.js';
import { makeSite, readFiles, sitemap, stylesheet } from '../support/site.js';

const SITE = {
  'sitemap.xmap': sitemap(`
<map:match pattern="*.html">
  <map:generate src="{1}.xml"/><map:transform src="page.xsl"/><map:serialize/>
</map:match>
<map:match pattern="*.png"><map:read src="{0}"/></map:match>`),
  'page.xsl': stylesheet(
    '<xsl:template match="/"><xsl:message>hello</xsl:message><xsl:copy-of select="*"/></xsl:template>',
  ),
  'index.xml': '<p/>',
};

t.test('a build that succeeds prints one line', async (t) => {
  const { context } = makeSite(t, SITE);
  t.match(cocoon(['build'], { cwd: context }), {
    status: 0,
    stdout: /^Built 1 file in build\/site, [\d.]+ m?s\n$/,
    stderr: /^$/,
  });
  t.match(cocoon(['build', '--verbose', '--strict'], { cwd: context }), {
    status: 0,
    stdout: /none changed/,
    stderr: /hello/,
  });
});

t.test('a message names file, line, cause and the way there, and one cause is printed once', async (t) => {
  const images = Array.from({ length: 50 }, (_, n) => `<img src="${n}.png"/>`).join('');
  const { context } = makeSite(t, {
    ...SITE,
    'index.xml': `<p><a href="bad.html"/>${images}</p>`,
    'bad.xml': '<p>\n<b>\x9b</p>',
  });
  const { status, stdout, stderr } = cocoon(['build'], { cwd: context });
  t.equal(status, 1);
  t.match(stderr, /^error {2}bad.html\n {2}bad.xml:2:\d+ {2}.+\n +2 \| <b>\uFFFD<\/p>\n/);
  t.match(stderr, /\n {2}run by {5}sitemap.xmap:2 \(match "\*.html"\)\n {2}linked by {2}index.html\n/);
  t.match(stderr, 'error  0.png, 1.png, 10.png and 47 more\n');
  t.notMatch(stderr, /\n\s+at /);
  t.match(stdout, '51 broken links');

  const json = JSON.parse(cocoon(['build', '--json'], { cwd: context }).stdout);
  t.match(json.broken.at(-1), {
    uri: 'bad.html',
    referrers: ['index.html'],
    problem: { location: { file: 'bad.xml', line: 2 } },
  });
  const actions = cocoon(['build'], {
    cwd: context,
    env: { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: join(context, '..') },
  });
  t.match(actions.stdout, /^::error file=site\/bad.xml,line=2,col=\d+,title=bad.html::/);
});

t.test('a call, settings or root sitemap that cannot be used gives status 2', async (t) => {
  const { context } = makeSite(t, { 'sitemap.xmap': sitemap('\n<map:mtach pattern="a"/>') });
  t.match(cocoon(['build'], { cwd: context }), { status: 2, stderr: /sitemap.xmap:2:1 .*did you mean "match"/ });
  t.match(cocoon(['build', '--strcit']), { status: 2, stderr: /--strict/ });
  t.match(cocoon(['build', '--limit', 'nestin=3'], { cwd: context }), { status: 2, stderr: /did you mean "nesting"/ });
});

t.test('a folder or a source that is given as a start URI is met with what a start URI is', async (t) => {
  const { context } = makeSite(t, SITE);
  t.match(cocoon(['build', '.', 'index.xml'], { cwd: context }), { status: 1, stdout: /a page's path.* with -c/ });
  t.match(cocoon(['build', '../site'], { cwd: context }), { status: 2, stderr: /a page's path.* with -c/ });
});

t.test('a script written for Apache Cocoon runs', async (t) => {
  const { context, dest } = makeSite(t, SITE);
  const done = cocoon([
    'cli',
    `--contextDir=${context}`,
    '--destDir',
    dest,
    '-u',
    'ERROR',
    '--followLinks',
    'no',
    'index.html',
  ]);
  t.match(done, { status: 0, stderr: /-u .* ignored/ });
  t.same(Object.keys(readFiles(dest)), ['index.html']);
});

t.test('colour is for terminals and FORCE_COLOR, and NO_COLOR wins', async (t) => {
  const { context } = makeSite(t, SITE);
  t.match(cocoon(['build'], { cwd: context, env: { FORCE_COLOR: '1', NO_COLOR: '' } }).stdout, '\x1b[32m');
  t.notMatch(cocoon(['build'], { cwd: context, env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stdout, '\x1b');
});

t.test('--version and --help answer', async (t) => {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url)));
  t.match(cocoon(['--version']), { status: 0, stdout: `${version}\n` });
  t.match(cocoon(['build', '--help']), { status: 0, stdout: /--exclude[^]*Examples:[^]*Exit status/ });
});

t.test('init gives a site that builds strictly, and overwrites nothing', async (t) => {
  const { context } = makeSite(t, { '.gitignore': 'mine' });
  t.match(cocoon(['init'], { cwd: context }), { status: 0, stdout: /Kept .gitignore/ });
  t.equal(readFileSync(join(context, '.gitignore'), 'utf8'), 'mine');
  t.match(cocoon(['build', '--strict'], { cwd: context }), { status: 0, stderr: /^$/ });
  t.match(readFiles(join(context, 'build/site'))['index.html'], /<h1/);
});

t.test('a reader that leaves early, as head does, changes neither the files nor the status', async (t) => {
  const { context } = makeSite(t, SITE);
  for (const args of [['build'], ['explain', 'index.html', '--stage', '1']]) {
    const { child, ended } = startCocoon(args, { cwd: context });
    child.stdout.destroy();
    const { status, output } = await ended;
    t.equal(status, 0);
    t.notMatch(output, 'EPIPE');
  }
  t.match(readFileSync(join(context, 'build/site/index.html'), 'utf8'), '<p>');
});

t.test('a report that cannot be written fails the command', { skip: !existsSync('/dev/full') }, async (t) => {
  const { context } = makeSite(t, SITE);
  const full = openSync('/dev/full', 'w');
  t.teardown(() => closeSync(full));
  const options = { cwd: context, stdio: ['ignore', full, 'pipe'], encoding: 'utf8' };
  t.match(spawnSync(process.execPath, [BIN, 'build', '--json'], options), {
    status: 2,
    stderr: /^error {2}cannot write the output: ENOSPC.*\n$/m,
  });
});
