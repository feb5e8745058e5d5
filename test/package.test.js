// What users rely on. Add to these lists freely; to take anything out is a breaking release.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { compile } from './package/compile.js';
import { buildable, cocoon } from './support/build.js';
import { sitemap, writeFiles } from './support/site.js';

const words = (text) => text.trim().split(/\s+/);
const lacking = (wanted, found) => words(wanted).filter((name) => !found.includes(name));

const EXPORTS = {
  cocoon: `build createHandler serve watch SiteError
    defineAction defineFunctions defineGenerator defineMatcher defineModule defineProtocol defineReader defineSelector
    defineSerializer defineTransformer flag integer oneOf optional text
    attributeOf buildTree childElements compileXPath locationOf nameOf rootElement textOf`,
  'cocoon/pipeline': `assemble pipeline defineStage pullStage pushStage Events atEnd atPair atStart inSubtree
    fromBytes fromFile generate read asEvents asTree clean include parse scaleImage serialize transform writeXml
    toBytes toFile toStream`,
  'cocoon/testing': 'runComponent',
};

const SITE = `-c,--context -d,--dest -w,--work -x,--xconf -e,--confirm-extensions -D,--default-filename -a,--user-agent
  -p,--accept -V,--verbose --base --allow --define --limit --no-cache`;
const REACH = '-f,--uri-file -n,--group -r,--follow-links --include --exclude --all';
const CRAWL = `${REACH} -b,--broken-links --strict --jobs`;
const COMMANDS = {
  init: '-h,--help',
  build: `${SITE} ${CRAWL} --json`,
  watch: `${SITE} ${CRAWL} --poll`,
  serve: `${SITE} ${REACH} --port --host --open --write --no-reload --poll`,
  check: `${SITE} --strict --json`,
  explain: `${SITE} --stage --json`,
};

t.test('each entry point exports these functions, and no name by accident', async (t) => {
  const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  const entries = Object.keys(manifest.exports).map((path) => path.replace('.', 'cocoon'));
  t.same(entries.sort(), [...Object.keys(EXPORTS), 'cocoon/package.json'].sort());
  for (const [entry, names] of Object.entries(EXPORTS)) {
    const kinds = Object.entries(await import(entry)).map(([name, value]) => [name, typeof value]);
    t.same(Object.fromEntries(kinds), Object.fromEntries(words(names).map((name) => [name, 'function'])), entry);
  }
});

t.test('the types accept a program that uses them, and refuse each wrong joint of a pipeline', async (t) => {
  const consumer = fileURLToPath(new URL('package/consumer.ts', import.meta.url));
  t.same(compile(consumer, '--skipLibCheck'), { status: 0, complaints: '' });
});

t.test('importing cocoon, as every plugin does, loads no builder, server or other package', async (t) => {
  const module = (code) => `data:text/javascript,${encodeURIComponent(code)}`;
  const hooks = `import { writeSync } from 'node:fs';
    export const load = (url, context, next) => (writeSync(1, url + '\\n'), next(url, context));`;
  const program = `(await import('node:module')).register(${JSON.stringify(module(hooks))}); await import('cocoon');`;
  const options = { cwd: fileURLToPath(new URL('.', import.meta.url)), encoding: 'utf8', env: {} };
  const loaded = execFileSync(process.execPath, ['--input-type=module', '-e', program], options);
  t.match(loaded, '/dist/index.js');
  t.notMatch(loaded, /\/dist\/(joined\/)?(build|watch|serve|site|sitemap|components|library)\b|\/node_modules\//);
});

t.test('these commands and flags keep existing', async (t) => {
  for (const [command, flags] of Object.entries(COMMANDS)) {
    const { stdout } = cocoon([command, '--help']);
    t.match(stdout, `Usage: cocoon ${command} `);
    const found = [...stdout.matchAll(/^ {2}((?:-\w, )?--[\w-]+)/gm)].map(([, flag]) => flag.replace(' ', ''));
    t.same(lacking(flags, found), [], command);
  }
});

t.test('the record of written files keeps its place and format', async (t) => {
  const files = {
    'sitemap.xmap': sitemap('<map:match pattern="*.html"><map:read src="{0}"/></map:match>'),
    'index.html': 'new',
  };
  const path = '.cocoon/written/d35f42f24252f5c7.json';
  const [oldDigest, newDigest] = ['y6BrVzb69n5UsHtWHq6UOV', 'EVB6Di9eadXfpApiob17bu'];

  const first = buildable(t, files);
  await first.build();
  t.match(JSON.parse(readFileSync(join(first.context, path), 'utf8')), {
    format: 1,
    destination: '../out',
    files: [['index.html', { uri: 'index.html', digests: [newDigest], crawls: ['whole'] }]],
  });

  const entry = (name) => `["${name}",{"uri":"${name}","digests":["${oldDigest}"],"crawls":["whole"]}]`;
  const later = buildable(t, {
    ...files,
    [path]: `{"format":1,"destination":"../out","files":[${entry('gone.html')}]}`,
    [`${path}.journal`]: `\n${entry('half.html')}`,
  });
  writeFiles(later.dest, { 'gone.html': 'old', 'half.html': 'old', 'own.html': 'old' });
  const { out } = await later.build();
  t.same(out, { 'index.html': 'new', 'own.html': 'old' }, 'the files that an earlier release wrote are known');
});
