// Builds generated Markdown pages from cold, beside Eleventy and Hugo:
//   node bench/markdown.js [--eleventy COMMAND] [--hugo COMMAND] [--pages 2000] [--rounds 5]
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { LAST_WORDS, writeMarkdownSite } from './markdown-site.js';
import { cocoon, inTurns, printTable, run, scratchFolder } from './measure.js';

const { values } = parseArgs({
  options: {
    eleventy: { type: 'string' },
    hugo: { type: 'string' },
    pages: { type: 'string', default: '2000' },
    rounds: { type: 'string', default: '5' },
  },
});
const pages = Number(values.pages);
const folder = scratchFolder();

const eleventy = values.eleventy && [...values.eleventy.split(' '), '--quiet'];
const tools = [
  eleventy && { name: 'Eleventy', site: 'eleventy', command: eleventy },
  { name: 'cocoon', site: 'plain', command: [...cocoon, 'build', '--strict', '-d', 'out'] },
  eleventy && { name: 'Eleventy, with Liquid in pages (its default)', site: 'eleventy-default', command: eleventy },
  values.hugo && { name: 'Hugo', site: 'hugo', command: [...values.hugo.split(' '), '--quiet'] },
  { name: 'cocoon, docs block with search', site: 'docs', command: [...cocoon, 'build', '--strict', '-d', 'out'] },
].filter(Boolean);

/** Seconds for a cold build, which must write every page whole. */
function coldBuild({ name, site, command }) {
  const cwd = join(folder, site);
  for (const made of ['out', '.cocoon']) rmSync(join(cwd, made), { recursive: true, force: true });
  const { seconds } = run(command, { cwd });
  const whole = readdirSync(join(cwd, 'out'), { recursive: true }).filter(
    (file) => file.endsWith('.html') && readFileSync(join(cwd, 'out', file), 'utf8').includes(LAST_WORDS),
  );
  if (whole.length !== pages) throw new Error(`${name} wrote ${whole.length} of ${pages} pages`);
  return seconds;
}

for (const { site } of tools) writeMarkdownSite(join(folder, site), site, pages);
const times = inTurns(Number(values.rounds), ...tools.map((tool) => () => coldBuild(tool)));
printTable([
  [`${pages} Markdown pages, cold`, 'seconds', `times ${tools[0].name}`],
  ...tools.map(({ name }, at) => [name, times[at].toFixed(2), (times[at] / times[0]).toFixed(2)]),
]);
if (eleventy && times[1] > times[0]) {
  console.error('cocoon with a plain layout is slower than Eleventy');
  process.exitCode = 1;
}
