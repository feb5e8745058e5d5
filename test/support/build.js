import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { build } from '../../dist/build/builder.js';
import { makeSite, readFiles, writeFiles } from './site.js';

export const BIN = fileURLToPath(new URL('../../bin/cocoon.js', import.meta.url));

/** Writes a site to be built more than once. `build` gives the report, with the destination's files as `out`. */
export function buildable(t, files, options = {}) {
  const folders = makeSite(t, files);
  return {
    ...folders,
    edit: (changes) => writeFiles(folders.context, changes),
    async build(more = {}) {
      const settings = { ...folders, ...options, ...more };
      const report = await build(settings);
      return { ...report, out: readFiles(settings.dest) };
    },
  };
}

/** Builds a site once. */
export const buildSite = (t, files, options) => buildable(t, files, options).build();

/** Runs the command line, as a script would: with no terminal, and outside any CI service. */
export function cocoon(args, { cwd, env } = {}) {
  const done = spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    encoding: 'utf8',
    env: scriptEnvironment(env),
  });
  // Whether a progress line is printed depends on the machine's speed.
  return { status: done.status, stdout: done.stdout, stderr: done.stderr.replace(/^building .*\n/gm, '') };
}

/**
 * Starts the command line. `ended` gives its status, signal and output. `node` holds options for Node.js, `ulimit`
 * those for the shell's command of that name, and the rest goes to `spawn`.
 */
export function startCocoon(args, { node = [], ulimit, env, ...options } = {}) {
  const call = [process.execPath, ...node, BIN, ...args];
  const [program, ...rest] = ulimit ? ['sh', '-c', `ulimit ${ulimit} && exec "$@"`, 'sh', ...call] : call;
  const child = spawn(program, rest, { ...options, env: scriptEnvironment(env) });
  let [output, stdout] = ['', ''];
  child.stdout.on('data', (text) => (stdout += text));
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, output, stdout }));
  return { child, ended };
}

function scriptEnvironment(env) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(GITHUB_|NODE_OPTIONS|FORCE_COLOR)/.test(name));
  return { ...Object.fromEntries(inherited), ...env };
}
