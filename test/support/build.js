import { spawnSync } from 'node:child_process';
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
  const inherited = Object.entries(process.env).filter(([name]) => !/^(GITHUB_|NODE_OPTIONS|FORCE_COLOR)/.test(name));
  const done = spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    encoding: 'utf8',
    env: { ...Object.fromEntries(inherited), ...env },
  });
  return { status: done.status, stdout: done.stdout, stderr: done.stderr };
}
