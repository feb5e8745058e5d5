/*
 * `cocoon serve` under load, and its memory over many edits. Everything stays on loopback.
 *
 *   node bench/serve.js [--pages 2000] [--requests 10000] [--edits 1000]
 *
 * It exits with status 1 if a request fails or the memory grows.
 */
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { cocoon, median, printTable, scratchFolder } from './measure.js';
import { start } from './running.js';
import { pathOfPage, writeSite } from './site.js';

const AT_ONCE = 50;
const EDITED_PAGES = 10;
/** The most that the heap may grow from the first fifth of the edits to their end, in megabytes. */
const MOST_GROWTH = 3;
/** Makes the server tell its memory after a collection, whenever it gets a message. */
const PROBE = `process.on('message', () => { gc(); gc(); process.send(process.memoryUsage()); }); process.channel?.unref();`;

const defaults = { pages: '2000', requests: '10000', edits: '1000' };
const { values: flags } = parseArgs({
  options: Object.fromEntries(
    Object.entries(defaults).map(([name, text]) => [name, { type: 'string', default: text }]),
  ),
});
const [pages, requests, edits] = [flags.pages, flags.requests, flags.edits].map(Number);
const context = join(scratchFolder(), 'site');
writeSite(context, pages);

async function server() {
  const [node, program] = cocoon;
  const probe = ['--expose-gc', '--import', `data:text/javascript,${encodeURIComponent(PROBE)}`];
  const command = [node, ...probe, program, 'serve', '-c', context, '--port', '0'];
  const {
    child,
    match: url,
    stop,
  } = await start(command, /http:\S+\/(?=\s)/, { stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
  const memory = async () => {
    child.send('measure');
    const [{ heapUsed, external, rss }] = await once(child, 'message');
    return { heap: (heapUsed + external) / 2 ** 20, resident: rss / 2 ** 20 };
  };
  return { url, memory, stop };
}

/** Whether a page comes whole, and holds `text`. */
async function answers(url, text) {
  try {
    const response = await fetch(url, { headers: { accept: 'text/html' } });
    return (await response.text()).includes(text) && response.status === 200;
  } catch {
    return false;
  }
}

/** Asks a server that has seen no request, so each page is rendered the first time that it is asked for. */
async function load() {
  const { url, stop } = await server();
  const times = [];
  let [next, failed] = [0, 0];
  const client = async () => {
    while (next < requests) {
      const asked = performance.now();
      if (!(await answers(`${url}${pathOfPage((next++ * 677) % pages)}.html`, '</html>'))) failed++;
      times.push(performance.now() - asked);
    }
  };
  const began = performance.now();
  await Promise.all(Array.from({ length: AT_ONCE }, client));
  const seconds = (performance.now() - began) / 1000;
  await stop();
  printTable([
    ['requests', 'at a time', 'failed', 'a second', 'median', 'slowest'],
    [
      requests,
      AT_ONCE,
      failed,
      Math.round(requests / seconds),
      ...[median(times), times.reduce((a, b) => Math.max(a, b))].map((time) => `${time.toFixed(0)} ms`),
    ],
  ]);
  return failed === 0;
}

/** Every tenth edit is to a stylesheet, which is compiled again. Each must show in the next request. */
async function editing() {
  const { url, memory, stop } = await server();
  const originals = new Map();
  const save = (name, place, text) => {
    const path = join(context, name);
    if (!originals.has(path)) originals.set(path, readFileSync(path, 'utf8'));
    writeFileSync(path, originals.get(path).replace(place, `${text}$&`));
  };
  const samples = [];
  let unseen = 0;
  for (let count = 1; count <= edits; count++) {
    const [path, mark] = [pathOfPage(count % Math.min(pages, EDITED_PAGES)), `mark${count}x`];
    if (count % 10 === 0) save('layout.xsl', '</body>', mark);
    else save(`content/${path}.xml`, '</p>', mark);
    if (!(await answers(`${url}${path}.html`, mark))) unseen++;
    if (count % Math.floor(edits / 5) === 0) samples.push({ count, ...(await memory()) });
  }
  await stop();
  printTable([
    ['edits', 'heap and buffers', 'resident'],
    ...samples.map(({ count, heap, resident }) => [count, `${heap.toFixed(1)} MB`, `${resident.toFixed(0)} MB`]),
  ]);
  const growth = samples.at(-1).heap - samples[0].heap;
  console.log(`Growth: ${growth.toFixed(1)} MB (at most ${MOST_GROWTH}). Edits that did not show: ${unseen}.`);
  return growth <= MOST_GROWTH && unseen === 0;
}

process.exitCode = [await load(), await editing()].every(Boolean) ? 0 : 1;
