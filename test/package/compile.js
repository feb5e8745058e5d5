import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const installed = (path) => fileURLToPath(new URL(`../../node_modules/${path}`, import.meta.url));

/** Checks a file's types as a strict project would, and gives the compiler's status and complaints. */
export function compile(file, ...flags) {
  const project = ['--noEmit', '--strict', '--target', 'es2022', '--lib', 'es2022', '--module', 'nodenext'];
  const node = ['--types', 'node', '--typeRoots', installed('@types')];
  const args = [installed('typescript/bin/tsc'), ...project, ...node, ...flags, file];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  return { status, complaints: stdout };
}
