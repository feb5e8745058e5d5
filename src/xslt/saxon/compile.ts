import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { digest } from '../../source/digest.js';
import { cached } from './cache.js';
import { fileName } from './rewrite.js';

const require = createRequire(import.meta.url);

/** What `xslt3` printed about a stylesheet that it could not compile. */
export class Rejected extends Error {}

/** The compiled form (SEF) of some modules, the principal one first. */
export async function compile(modules: readonly string[], cacheFolder?: string): Promise<object> {
  const { version } = require('xslt3/package.json') as { version: string };
  const key = digest([version, ...modules].join('\0')).replace(/\W/g, '_');
  const make = (): Promise<string> => inTurn(() => exported(modules, cacheFolder));
  return JSON.parse(await (cacheFolder ? cached(join(cacheFolder, 'xslt'), key, make) : make())) as object;
}

let free = availableParallelism();
const waiting: (() => void)[] = [];

/** Runs as many at once as there are cores. */
async function inTurn<T>(work: () => Promise<T>): Promise<T> {
  if (free-- <= 0) await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await work();
  } finally {
    free++;
    waiting.shift()?.();
  }
}

/** `xslt3` reads files, so the modules are written out: in the cache, or where there is none, among the system's temporary files. */
async function exported(modules: readonly string[], cacheFolder = tmpdir()): Promise<string> {
  const scratchIn = (parent: string): Promise<string> => mkdtemp(join(parent, 'cocoon-xslt-'));
  const folder = await scratchIn(cacheFolder).catch(() => scratchIn(tmpdir()));
  try {
    await Promise.all(modules.map((content, index) => writeFile(join(folder, fileName(index)), content)));
    const node = ['--max-semi-space-size=32', '--stack-size=3000'];
    const args = [require.resolve('xslt3'), `-xsl:${fileName(0)}`, '-export:out.json', '-nogo', '-relocate:on'];
    const env = { TZ: 'UTC', LC_ALL: 'C', SystemRoot: process.env.SystemRoot };
    const printed = await new Promise<string>((resolve) => {
      execFile(process.execPath, [...node, ...args], { cwd: folder, env, maxBuffer: Infinity }, (error, out, err) =>
        resolve(out + err || (error?.message ?? '')),
      );
    });
    return await readFile(join(folder, 'out.json'), 'utf8').catch(() => Promise.reject(new Rejected(printed)));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
