import { parentPort, workerData } from 'node:worker_threads';
import { problemOf, type Problem } from '../diagnostic/site-error.js';
import { Site } from '../site/site.js';
import type { SiteOptions } from '../site/options.js';
import type { Moment } from '../source/snapshot.js';
import { Packs } from './packs.js';
import { PageWriter, type Batch } from './page-table.js';
import { Renderer } from './render.js';

/** What a worker thread starts with. It says `ready`, then answers each list of URIs with a `Batch`. */
export interface Job {
  readonly site: SiteOptions;
  readonly base: string | undefined;
  readonly moment: Moment;
}

export type Report = 'ready' | Batch | { readonly failure: Problem };

const job = workerData as Job;
const site = new Site(job.site);
const packs = new Packs(job.site);
const renderer = new Renderer(site, site.snapshot(job.moment), packs, job.base);
// Paths stay absolute between threads.
const writer = new PageWriter([]);
const report = (message: Report): void => parentPort?.postMessage(message);

async function render(uris: readonly string[]): Promise<void> {
  const pages = [];
  for (const uri of uris) pages.push(await renderer.render(uri));
  packs.flush();
  report(writer.write(pages));
}

/** A page that fails is a result, so this is what would end the build in any thread, such as a full disk. */
const fail = (error: unknown): void => report({ failure: problemOf(error) });

let queue = Promise.resolve();
parentPort?.on('message', (uris: string[]) => (queue = queue.then(() => render(uris)).catch(fail)));
report('ready');
