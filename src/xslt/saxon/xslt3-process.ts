// The process that compiles stylesheets. It runs the `xslt3` command once for each, and stays: three quarters of the
// time that a small stylesheet takes go to loading saxon-js and to running code that V8 has not yet optimized.
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parse } from 'node:path';

export interface Order {
  /** The modules, the principal one first. */
  readonly files: readonly { readonly name: string; readonly content: string }[];
  /** `xslt3` reads only files. They stand for a while in the first of these folders that can be made. */
  readonly scratch: readonly string[];
}

/** The compiled form (SEF), or what the command printed in its place, or why the command could not do its work. */
export type Delivery = { readonly compiled: string } | { readonly printed: string } | { readonly failure: string };

const command = createRequire(import.meta.url).resolve('xslt3');
let printed = '';

process.stdout.write = process.stderr.write = (text: unknown) => ((printed += String(text)), true);
process.on('uncaughtException', (error) => (printed += `${error.message}\n`));
process.on('message', (order: Order) => {
  void fill(order)
    .catch((error: Error) => ({ failure: error.message }))
    // Whoever gave the order may have ended meanwhile.
    .then((delivery: Delivery) => process.send!(delivery, () => {}));
});

async function fill({ files, scratch }: Order): Promise<Delivery> {
  const folder = madeFolder(scratch);
  try {
    process.chdir(folder);
    for (const { name, content } of files) writeFileSync(name, content);
    await xslt3(`-xsl:${files[0]!.name}`, '-export:out.json', '-nogo', '-relocate:on');
    return existsSync('out.json') ? { compiled: readFileSync('out.json', 'utf8') } : { printed };
  } finally {
    process.chdir(parse(folder).root);
    rmSync(folder, { recursive: true, force: true });
  }
}

function madeFolder([folder, ...others]: readonly string[]): string {
  try {
    mkdirSync(folder!, 0o700);
    return folder!;
  } catch (error) {
    if (others.length === 0) throw error;
    return madeFolder(others);
  }
}

/** The command has ended when nothing is left that would keep a process of its own alive. */
async function xslt3(...args: string[]): Promise<void> {
  const require = createRequire(import.meta.url);
  printed = '';
  process.argv = [process.execPath, command, ...args];
  delete require.cache[command];
  setImmediate(() => void require(command));
  process.channel?.unref();
  await once(process, 'beforeExit');
  process.channel?.ref();
}
