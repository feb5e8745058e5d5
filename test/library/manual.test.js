import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { format } from 'node:util';
import sharp from 'sharp';
import t from 'tap';
import { makeSite } from '../support/site.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

t.test('each example in the manual prints what the manual says', async (t) => {
  const { context } = makeSite(t, {});
  cpSync(join(root, 'examples/embedded'), context, { recursive: true });
  cpSync(join(root, 'examples/plugin'), join(context, 'site'), { recursive: true });
  mkdirSync(join(context, 'node_modules'));
  symlinkSync(root, join(context, 'node_modules/cocoon'));
  const manual = readFileSync(join(root, 'docs/library.md'), 'utf8');
  const examples = [...manual.matchAll(/```js\n([^]*?)```\s*(?:```text\n([^]*?)```)?/g)];
  t.ok(examples.length >= 8);
  const { log } = console;
  process.chdir(context);
  try {
    for (const [index, [, code, expected]] of examples.entries()) {
      let printed = '';
      console.log = (...values) => (printed += `${format(...values)}\n`);
      writeFileSync(`${index}.mjs`, code);
      await import(pathToFileURL(`${index}.mjs`));
      t.equal(printed, expected, `example ${index + 1}`);
    }
  } finally {
    console.log = log;
    process.chdir(root);
  }
});

t.test('examples/embedded makes its page and its picture', async (t) => {
  const { dest } = makeSite(t, {});
  execFileSync(process.execPath, [join(root, 'examples/embedded/make.js'), dest], { env: {} });
  t.match(readFileSync(join(dest, 'index.html'), 'utf8'), '<ul><li>Tussah: 12</li><li>Eri: 9</li></ul>');
  t.has(await sharp(join(dest, 'logo.png')).metadata(), { format: 'png', width: 64, height: 32 });
});
