import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { errorCode } from '../../diagnostic/site-error.js';
import { sealed, unsealed } from '../../source/digest.js';

/** How many compiled stylesheets are kept; those used least lately go first. */
const KEPT = 200;
/** Milliseconds between signs of life from whoever holds a lock, and without one before it counts as left behind. */
const [BEAT, SILENCE] = [2000, 30_000];

const ignore = (): undefined => undefined;
const fileOf = (folder: string, key: string): string => join(folder, `${key}.sef`);

/** What `compile` gives, kept in `folder` under `key`. Of all threads and processes that want it, one compiles. */
export async function cached(folder: string, key: string, compile: () => Promise<string>): Promise<string> {
  const [file, lock] = [fileOf(folder, key), join(folder, `${key}.lock`)];
  for (;;) {
    const found = await stored(folder, key);
    if (found !== undefined) return touch(file).then(() => found);
    try {
      await mkdir(folder, { recursive: true });
    } catch {
      return compile();
    }
    const failure = await writeFile(lock, String(process.pid), { flag: 'wx' }).catch(errorCode);
    if (!failure) break;
    if (failure !== 'EEXIST') return compile();
    if (!(await isLeftBehind(lock))) await setTimeout(25);
    else if (await rm(lock, { force: true }).catch(() => true)) return compile();
  }
  const beat = setInterval(() => void touch(lock), BEAT);
  try {
    const found = await stored(folder, key);
    if (found !== undefined) return found;
    const content = await compile();
    await write(file, content)
      .then(() => prune(folder))
      .catch(ignore);
    return content;
  } finally {
    clearInterval(beat);
    await rm(lock, { force: true }).catch(ignore);
  }
}

function touch(file: string): Promise<void> {
  return utimes(file, new Date(), new Date()).catch(ignore);
}

/** What is kept under a key, unless it is damaged. */
export async function stored(folder: string, key: string): Promise<string | undefined> {
  return unsealed(await readFile(fileOf(folder, key), 'utf8').catch(() => ''));
}

async function write(file: string, content: string): Promise<void> {
  const draft = join(dirname(file), `${process.pid}-${randomUUID()}.part`);
  try {
    await writeFile(draft, sealed(content));
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}

async function isLeftBehind(lock: string): Promise<boolean> {
  try {
    if (Date.now() - (await stat(lock)).mtimeMs > SILENCE) return true;
    const holder = Number(await readFile(lock, 'utf8'));
    if (holder > 0) process.kill(holder, 0);
    return false;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

async function prune(folder: string): Promise<void> {
  const files = (await readdir(folder)).filter((name) => name.includes('.sef')).map((name) => join(folder, name));
  if (files.length <= KEPT) return;
  const used = await Promise.all(files.map(async (file) => ({ file, time: (await stat(file)).mtimeMs })));
  for (const { file } of used.sort((a, b) => b.time - a.time).slice(KEPT)) await rm(file, { force: true });
}
