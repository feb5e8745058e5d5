// Installs the package outside the checkout, as its users do. It takes minutes and needs the registry, so it is run by
// `npm run test:package` and not by `npm test`.
import { spawnSync } from 'node:child_process';
import { copyFileSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import t from 'tap';
import { makeSite, sitemap, stylesheet, writeFiles } from '../support/site.js';
import { compile } from './compile.js';

const MOST_MEGABYTES = 40;
const checkout = fileURLToPath(new URL('../..', import.meta.url));
const { optionalDependencies } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const scratch = dirname(makeSite(t, {}).context);
t.setTimeout(0);

/** Runs a command, and throws unless it exits with `expected`. It gives all that was printed. */
function run(cwd, [program, ...args], expected = 0) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  if (status !== expected) throw new Error(`${program} ${args.join(' ')} gave ${error ?? status}\n${stdout}${stderr}`);
  return stdout + stderr;
}

/** Installs into a new project, and gives its folder and a function that runs its `cocoon`. */
function install(name, ...args) {
  const folder = join(scratch, name);
  writeFiles(folder, { 'package.json': '{ "type": "module", "private": true }' });
  run(folder, ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...args]);
  const cocoon = (call, expected) => run(folder, [join(folder, 'node_modules/.bin/cocoon'), ...call], expected);
  return { folder, cocoon };
}

function checkFirstSteps(t, { folder, cocoon }) {
  cocoon(['init', 'site']);
  t.ok(existsSync(join(folder, 'site/.gitignore')), 'init writes the skeleton');
  cocoon(['build', '--strict', '-c', 'site', '-d', 'out']);
  t.match(readFileSync(join(folder, 'out/index.html'), 'utf8'), /<h1/, 'it builds with --strict');
  copyFileSync(join(checkout, 'test/package/consumer.ts'), join(folder, 'consumer.ts'));
  t.same(compile(join(folder, 'consumer.ts')), { status: 0, complaints: '' }, 'a TypeScript program compiles');
}

// The working tree as a fresh repository, so that changes count before they are committed and old output does not.
const repository = join(scratch, 'repository');
mkdirSync(repository);
const isSource = (path) => !/^(\.git|node_modules|dist|build)$/.test(relative(checkout, path));
cpSync(checkout, repository, { recursive: true, filter: isSource });
const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', '-c', 'commit.gpgsign=false'];
for (const call of [['init'], ['add', '.'], ['commit', '-m', 'all']]) run(repository, [...git, ...call]);
symlinkSync(join(checkout, 'node_modules'), join(repository, 'node_modules'));
run(repository, ['npm', 'pack', '--pack-destination', scratch]);
const tarball = join(
  scratch,
  readdirSync(scratch).find((name) => name.endsWith('.tgz')),
);

t.test('publint finds nothing', async (t) => {
  t.match(run(checkout, [join(checkout, 'node_modules/.bin/publint'), 'run', '--strict', tarball]), /All good/);
});

t.test('without its optional packages', async (t) => {
  const { folder, cocoon } = install('core', '--omit=optional', tarball);
  const modules = join(folder, 'node_modules');
  const sizes = readdirSync(modules, { recursive: true }).map((path) => statSync(join(modules, path)).blocks * 512);
  const megabytes = sizes.reduce((sum, size) => sum + size) / 1e6;
  t.ok(megabytes < MOST_MEGABYTES, `it takes ${megabytes.toFixed(1)} MB of disk`);
  t.same(
    Object.keys(optionalDependencies).filter((name) => existsSync(join(modules, name))),
    [],
  );

  const page = (uri, stages) => `<map:match pattern="${uri}"><map:generate src="doc.xml"/>${stages}</map:match>`;
  writeFiles(join(folder, 'site'), {
    'doc.xml': '<html><body><pre><code class="language-js">let a</code></pre></body></html>',
    'one.xsl': stylesheet('<xsl:template match="/"><p>one</p></xsl:template>'),
    'three.xsl': stylesheet('<xsl:template match="/"><p><xsl:value-of select="1 to 3"/></p></xsl:template>', '3.0'),
    'dot.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>',
    'sitemap.xmap': sitemap(
      page('one.html', '<map:transform src="one.xsl"/><map:serialize/>') +
        page('three.html', '<map:transform src="three.xsl"/><map:serialize/>') +
        page('code.html', '<map:transform type="highlight"/><map:serialize/>') +
        page('doc.pdf', '<map:serialize type="pdf"/>') +
        '<map:match pattern="dot.png"><map:generate src="dot.svg"/><map:serialize type="svg2png"/></map:match>',
    ),
  });
  const building = ['build', '-c', 'site', '-d', 'out'];
  cocoon([...building, '--strict', 'one.html', 'three.html']);
  t.match(readFileSync(join(folder, 'out/three.html'), 'utf8'), '<p>1 2 3</p>', 'both XSLT engines work');
  for (const [uri, name] of Object.entries({ 'dot.png': 'sharp', 'doc.pdf': 'pdfmake', 'code.html': 'prismjs' })) {
    t.match(cocoon([...building, uri], 1), `npm install ${name}`, `${uri} asks for ${name}`);
  }

  const loading = `for (const path of process.argv.slice(1)) await import(path).catch((error) => console.log(error.message.split("\\n")[0]))`;
  const dist = join(modules, 'cocoon/dist');
  const isLoadable = (path) => path.endsWith('.js') && !/worker|watchdog\.js|xslt3-process|live-client/.test(path);
  const files = readdirSync(dist, { recursive: true }).filter(isLoadable);
  const urls = files.map((path) => pathToFileURL(join(dist, path)).href);
  const failures = run(folder, [process.execPath, '--input-type=module', '-e', loading, ...urls]).split('\n');
  const isExpected = (line) =>
    line === '' || Object.keys(optionalDependencies).some((name) => line.includes(`'${name}`));
  t.same(
    failures.filter((line) => !isExpected(line)),
    [],
    'no module needs a package that is only for development',
  );
});

t.test('from the packed file', async (t) => checkFirstSteps(t, install('packed', tarball)));

t.test('from a git URL', async (t) => checkFirstSteps(t, install('cloned', `git+${pathToFileURL(repository)}`)));
