/*
 * How long an author waits: a rebuild with no change, and the delay from a save to its file under `cocoon watch`.
 *
 *   node bench/watch.js [--pages 2000,20000] [--saves 15] [--eleventy path/to/node_modules/.bin/eleventy]
 *
 * It exits with status 1 if a target is missed.
 */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { cocoon, inTurns, median, printTable, run, scratchFolder } from './measure.js';
import { edit, start } from './running.js';
import { pathOfPage, writeSite } from './site.js';

const PAUSE = 500;
const LONGEST_WAIT = 120_000;

const { values: flags } = parseArgs({
  options: {
    pages: { type: 'string', default: '2000,20000' },
    saves: { type: 'string', default: '15' },
    eleventy: { type: 'string' },
  },
});
const [small, large] = flags.pages.split(',').map(Number);
const scratch = scratchFolder();
let marks = 0;

/** The median time in milliseconds from `save(path, mark)` until the page's file holds the mark, over several pages. */
async function saveDelay(pages, dest, save) {
  const delays = [];
  for (let count = 0; count < Number(flags.saves); count++) {
    await sleep(PAUSE);
    const path = pathOfPage((count * 677) % pages);
    const mark = `mark${++marks}x`;
    const saved = performance.now();
    save(path, mark);
    while (!readFileSync(join(dest, `${path}.html`), 'utf8').includes(mark)) {
      if (performance.now() - saved > LONGEST_WAIT) throw new Error(`${path}.html was not written`);
      await sleep(1);
    }
    delays.push(performance.now() - saved);
  }
  return median(delays);
}

function siteOf(pages) {
  const [context, dest] = [`site${pages}`, `out${pages}`].map((name) => join(scratch, name));
  writeSite(context, pages);
  return { pages, context, dest, args: ['-c', context, '-d', dest] };
}

function builds({ context, dest, args }) {
  const build = () => run([...cocoon, 'build', ...args]).seconds * 1000;
  const cold = () => {
    for (const folder of [dest, join(context, '.cocoon')]) rmSync(folder, { recursive: true, force: true });
    return build();
  };
  return inTurns(3, cold, build);
}

/** A save that changes a page's links is followed by a crawl, which the next save may have to wait for. */
async function watched({ pages, context, dest, args }) {
  const { stop } = await start([...cocoon, 'watch', ...args], /Watching/);
  const saving = (textOf) => (path, mark) => edit(join(context, 'content', `${path}.xml`), '</p>', textOf(mark));
  const text = await saveDelay(pages, dest, saving(String));
  const link = await saveDelay(
    pages,
    dest,
    saving((mark) => `<see page="${pathOfPage(marks % pages)}.html">${mark}</see>`),
  );
  await stop();
  return { text, link };
}

async function eleventy(pages) {
  const folder = join(scratch, 'eleventy');
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  write('_includes/page.liquid', '<!doctype html><title>{{ title }}</title><main>{{ content }}</main>');
  const parts = '## A part\n\nSome *words*, a `key` and [a link](a0.html), and then more words. '.repeat(150);
  for (let number = 0; number < pages; number++) {
    const head = `layout: page.liquid\ntitle: Page ${number}\npermalink: ${pathOfPage(number)}.html`;
    write(`${pathOfPage(number)}.md`, `---\n${head}\n---\n${parts.replaceAll('. ', '.\n\n')}END\n`);
  }
  const command = [resolve(flags.eleventy), '--quiet'];
  const cold = run(command, { cwd: folder }).seconds * 1000;
  const { stop } = await start([...command, '--watch', '--incremental'], /Watching/, { cwd: folder });
  const save = (path, mark) => edit(join(folder, `${path}.md`), 'END', `${mark} `);
  const delay = await saveDelay(pages, join(folder, '_site'), save);
  await stop();
  return { cold, delay };
}

const site = siteOf(small);
const [cold, unchanged] = builds(site);
const near = await watched(site);
const far = large && (await watched(siteOf(large)));
const peer = flags.eleventy && (await eleventy(small));

const rows = [
  [`cold build, ${small} pages`, cold],
  ['rebuild with no change', unchanged, cold, 'a cold build', 0.2],
  ['save to file', near.text, cold, 'a cold build', 0.03],
  ['save to file, with a new link', near.link, cold, 'a cold build', 0.03],
  far && [`save to file, ${large} pages`, far.text, near.text, `that at ${small}`, 2],
  far && [`save to file, with a new link, ${large} pages`, far.link, near.link, `that at ${small}`, 2],
  peer && [`Eleventy: cold build, ${small} Markdown pages`, peer.cold],
  peer && ['Eleventy: save to file, --watch --incremental', peer.delay, near.text, 'cocoon’s'],
].filter(Boolean);
const isMissed = ([, time, other, , most]) => time / other > most;
printTable([
  ['measure', 'time', 'ratio', 'target'],
  ...rows.map((row) => {
    const [name, time, other, otherName, most] = row;
    const ratio = other ? `${(time / other).toPrecision(2)} of ${otherName}` : '';
    return [name, `${time.toFixed(0)} ms`, ratio, most ? `at most ${most}${isMissed(row) ? ': MISSED' : ''}` : ''];
  }),
]);
process.exitCode = rows.some(isMissed) ? 1 : 0;
