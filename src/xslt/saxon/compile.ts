import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SiteError } from '../../diagnostic/site-error.js';
import { digest } from '../../source/digest.js';
import type { CompileOptions } from '../engine.js';
import { cached, stored } from './cache.js';
import { fileName } from './rewrite.js';
import { runXslt3 } from './xslt3.js';

/** What `xslt3` printed about a stylesheet that it could not compile. */
export class Rejected extends Error {}

type Caches = Pick<CompileOptions, 'cacheFolder' | 'readOnlyCache' | 'workFolder'>;

/** What this thread is waiting for, by key. */
const pending = new Map<string, Promise<string>>();

/** The compiled form (SEF) of some modules, the principal one first. `meanwhile` is called if that will take long. */
export async function compile(modules: readonly string[], caches: Caches, meanwhile: () => void): Promise<object> {
  const { version } = createRequire(import.meta.url)('xslt3/package.json') as { version: string };
  const key = digest([version, ...modules].join('\0')).replace(/\W/g, '_');
  const place = `${caches.cacheFolder} ${key}`;
  let coming = pending.get(place);
  if (!coming) {
    coming = foundOrMade(key, caches, () => {
      setImmediate(meanwhile);
      return exported(modules, caches.workFolder);
    }).finally(() => pending.delete(place));
    pending.set(place, coming);
  }
  return JSON.parse(await coming) as object;
}

async function foundOrMade(key: string, caches: Caches, make: () => Promise<string>): Promise<string> {
  const { cacheFolder, readOnlyCache } = caches;
  if (cacheFolder) return cached(join(cacheFolder, 'xslt'), key, make);
  return (readOnlyCache && (await stored(join(readOnlyCache, 'xslt'), key))) || make();
}

async function exported(modules: readonly string[], workFolder?: string): Promise<string> {
  const files = modules.map((content, index) => ({ name: fileName(index), content }));
  const name = `${process.pid}-cocoon-xslt-${randomUUID()}.tmp`;
  const scratch = (workFolder ? [workFolder, tmpdir()] : [tmpdir()]).map((parent) => join(parent, name));
  const delivery = await runXslt3({ files, scratch });
  if ('compiled' in delivery) return delivery.compiled;
  if ('printed' in delivery) throw new Rejected(delivery.printed);
  throw new SiteError(`the stylesheet could not be compiled: ${delivery.failure}`);
}
