// Runs the test files that the patterns name, two at a time or as `--test-concurrency` says. Node.js 20 expands no
// pattern, and Windows's shell neither does that nor sets a variable for one command.
import { spawnSync } from 'node:child_process';
import glob from 'fast-glob';

const args = process.argv.slice(2);
const options = args.filter((arg) => arg.startsWith('--'));
const patterns = args.filter((arg) => !arg.startsWith('--'));
const files = glob.sync(patterns).sort();
// Given no file, Node.js would look for tests of its own choosing.
if (files.length === 0) throw new Error(`no test file matches ${patterns.join(' ')}`);

const call = ['--test', '--test-reporter=spec', '--test-concurrency=2', ...options, ...files];
const { status } = spawnSync(process.execPath, call, { stdio: 'inherit', env: { TAP_TIMEOUT: '600', ...process.env } });
process.exitCode = status ?? 1;
