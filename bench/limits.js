/*
 * Builds a site that passes each limit at its default, and shows how soon and in how much memory it is refused.
 *
 *   node bench/limits.js [--cap data|heap|none] [--jobs N] [--pages N] [--seconds N] [case...]
 *
 * `data` is `ulimit -d` at 1 GB, for Linux. `heap` is the heap that Node.js gives itself in a container of 1 GB.
 * It exits with 1 unless each page is refused for the right limit, in time and in under 1 GB, and
 * another page is still written.
 */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CASES } from './limit-cases.js';
import { cocoon, printTable, runMeasured, scratchFolder } from './measure.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    cap: { type: 'string', default: 'none' },
    jobs: { type: 'string' },
    pages: { type: 'string', default: '1' },
    seconds: { type: 'string', default: '30' },
  },
});
const folder = join(scratchFolder(), 'site');

const sitemap = ({ stages = '', statement = `${stages}<map:serialize type="xml"/>`, components = '', flow = '' }) =>
  `<map:sitemap xmlns:map="http://apache.org/cocoon/sitemap/1.0"><map:components>${components}</map:components>${flow}
  <map:pipelines><map:pipeline>
    <map:match pattern="fine.xml"><map:generate src="in.xml"/><map:serialize type="xml"/></map:match>
    <map:match pattern="page/**">${statement}</map:match>
  </map:pipeline></map:pipelines></map:sitemap>`;

function attempt(name) {
  const { limit, files = () => ({}), ...site } = CASES[name];
  mkdirSync(folder);
  for (const [file, content] of Object.entries({ 'sitemap.xmap': sitemap(site), 'in.xml': '<in/>', ...files() })) {
    writeFileSync(join(folder, file), content);
  }
  const pages = Array.from({ length: Number(values.pages) }, (_, index) => `page/${index}`);
  const command = [
    ...cocoon.toSpliced(1, 0, ...(values.cap === 'heap' ? ['--max-old-space-size=512'] : [])),
    ...['build', '--json', ...(values.jobs ? ['--jobs', values.jobs] : []), ...pages, 'fine.xml'],
  ];
  try {
    const options = {
      cwd: folder,
      statuses: [1],
      timeout: Number(values.seconds) * 1000,
      killSignal: 'SIGKILL',
      ulimit: values.cap === 'data' ? '-d 1048576' : undefined,
    };
    const { stdout, cpuSeconds, megabytes } = runMeasured(command, options);
    const { broken, errors, written } = JSON.parse(stdout);
    const limits = new Set([...broken, ...errors].map(({ problem }) => problem.limit ?? problem.message));
    const holds = [...limits].join() === limit && written.includes('fine.xml') && megabytes < 1024;
    return [holds, [...limits].join(), cpuSeconds.toFixed(1), Math.round(megabytes)];
  } catch (error) {
    return [
      false,
      /ETIMEDOUT|FATAL.*|Fatal.*|\w*Error.*/.exec(error.message)?.[0] ??
        `the build died: ${error.message.slice(-80).trim()}`,
      '',
      '',
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const rows = (positionals.length > 0 ? positionals : Object.keys(CASES)).map((name) => {
  const [holds, ...cells] = attempt(name);
  if (!holds) process.exitCode = 1;
  return [name, ...cells, holds ? 'yes' : 'NO'];
});
printTable([['case', 'refused for', 'CPU s', 'peak MB', 'holds'], ...rows]);
