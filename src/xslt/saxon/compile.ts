import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SiteError } from '../../diagnostic/site-error.js';
import { digest } from '../../source/digest.js';
import { cached } from './cache.js';
import { fileName } from './rewrite.js';
import { runXslt3 } from './xslt3.js';

/** What `xslt3` printed about a stylesheet that it could not compile. */
export class Rejected extends Error {}

/** What this thread is waiting for, by key. */
const pending = new Map<string, Promise<string>>();

/** The compiled form (SEF) of some modules, the principal one first. `meanwhile` is called if that will take long. */
export async function compile(
  modules: readonly string[],
  cacheFolder: string | undefined,
  meanwhile: () => void,
): Promise<object> {
  const { version } = createRequire(import.meta.url)('xslt3/package.json') as { version: string };
  const key = digest([version, ...modules].join('\0')).replace(/\W/g, '_');
  const make = (): Promise<string> => {
    setImmediate(meanwhile);
    return exported(modules, cacheFolder);
  };
  const place = `${cacheFolder} ${key}`;
  if (!pending.has(place)) {
    const coming = cacheFolder ? cached(join(cacheFolder, 'xslt'), key, make) : make();
    pending.set(
      place,
      coming.finally(() => pending.delete(place)),
    );
  }
  return JSON.parse(await pending.get(place)!) as object;
}

async function exported(modules: readonly string[], cacheFolder?: string): Promise<string> {
  const files = modules.map((content, index) => ({ name: fileName(index), content }));
  const delivery = await runXslt3({ files, scratch: cacheFolder ? [cacheFolder, tmpdir()] : [tmpdir()] });
  if ('compiled' in delivery) return delivery.compiled;
  if ('printed' in delivery) throw new Rejected(delivery.printed);
  throw new SiteError(`the stylesheet could not be compiled: ${delivery.failure}`);
}
