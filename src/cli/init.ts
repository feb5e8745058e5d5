import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writing } from '../build/writing.js';
import type { Run } from './commands.js';
import { counted } from './terminal.js';

const SKELETON = fileURLToPath(new URL('../../site-skeleton', import.meta.url));

export const run: Run = async ([folder = '.'], _flags, printer) => {
  const entries = readdirSync(SKELETON, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map((entry) => relative(SKELETON, join(entry.parentPath, entry.name)));
  let created = 0;
  // A build in the skeleton itself leaves these behind.
  for (const file of files.filter((name) => !/^(\.cocoon|build)[/\\]/.test(name)).sort()) {
    // npm leaves a file named .gitignore out of a package.
    const name = file === 'gitignore' ? '.gitignore' : file;
    const target = resolve(folder, name);
    writing(target, () => {
      mkdirSync(dirname(target), { recursive: true });
      if (lstatSync(target, { throwIfNoEntry: false }))
        return printer.line(`Kept ${join(folder, name)}, which exists already`);
      writeFileSync(target, readFileSync(join(SKELETON, file)), { flag: 'wx' });
      created++;
    });
  }
  printer.line(
    printer.paint('green', `Created ${counted(created, 'file')} in ${folder === '.' ? 'this folder' : folder}`),
  );
  printer.line(
    `Next${folder === '.' ? '' : ', in that folder'}: "cocoon serve" to preview the site, or "cocoon build" to write it`,
  );
  return 0;
};
