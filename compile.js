// Turns src/ into dist/, file for file; tsc declares the types. Node.js takes a millisecond to load a
// module, in each thread, so those that every build needs are joined, and their own files only point there.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, posix, relative, resolve, sep } from 'node:path';
import glob from 'fast-glob';

/** Each takes what its modules import, unless an earlier one has it. */
const JOINED = {
  command: ['cli/main'],
  tree: ['xml/builder', 'pipeline/component', 'pipeline/params', 'diagnostic/suggest'],
  site: ['site/site', 'build/render', 'build/packs', 'build/page-table'],
  build: ['cli/build', 'cli/printer'],
  xpath: ['xpath/index'],
  xslt: ['components/transformers/xslt'],
};

const moduleOf = (path) =>
  relative(resolve(import.meta.dirname, 'src'), path)
    .replaceAll(sep, '/')
    .replace(/\.ts$/, '');
const sources = glob.sync('src/**/*.ts', { cwd: import.meta.dirname, absolute: true, ignore: ['**/*.d.ts'] }).sort();

/** Gives a module the address of its own file, wherever its code comes to stand. */
const ownAddress = {
  name: 'own-address',
  transform: (code, path) => code.replaceAll('import.meta.url', `OWN_ADDRESS(${JSON.stringify(moduleOf(path))})`),
  renderChunk: (code, { fileName }) =>
    code.replace(/OWN_ADDRESS\("(.*?)"\)/g, (_, name) => {
      const way = posix.relative(dirname(fileName), `${name}.js`);
      return `${name}.js` === fileName ? 'import.meta.url' : `new URL("${way}", import.meta.url).href`;
    }),
};

const join = (rolldown) =>
  rolldown.build({
    cwd: import.meta.dirname,
    input: Object.fromEntries(sources.map((path) => [moduleOf(path), path])),
    platform: 'node',
    external: (name, importer, isResolved) => importer !== undefined && !isResolved && !name.startsWith('.'),
    preserveEntrySignatures: 'allow-extension',
    plugins: [ownAddress],
    output: {
      dir: 'dist',
      chunkFileNames: 'joined/[name].js',
      comments: false,
      minifyInternalExports: false,
      codeSplitting: {
        groups: Object.entries(JOINED).map(([name, modules]) => ({
          name,
          test: (path) => modules.includes(moduleOf(path)),
        })),
      },
    },
  });

/** Rolldown's native part is an optional package. Without it the modules stay apart, and a build starts later. */
function leaveApart() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--emitDeclarationOnly', 'false', '--incremental', 'false', '--tsBuildInfoFile', 'null', '--noCheck'];
  execFileSync(process.execPath, [tsc, ...flags], { cwd: import.meta.dirname, stdio: 'inherit' });
}

await import('rolldown').then(join, leaveApart);

// This tells the code from any other, so that it does not trust another's cache.
const sum = createHash('sha256');
for (const path of sources) sum.update(moduleOf(path)).update(readFileSync(path));
writeFileSync(new URL('dist/digest.txt', import.meta.url), sum.digest('hex'));
