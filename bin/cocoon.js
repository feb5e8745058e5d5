#!/usr/bin/env node
import { main } from '../dist/cli/main.js';

/** What is still open once a command has done its work: the output, and the remains of files and threads. */
const SPENT = new Set(['TTYWrap', 'PipeWrap', 'CloseReq', 'MessagePort']);

process.exitCode = await main(process.argv.slice(2));

// Left to itself, Node.js would first wait for code that V8 is still optimizing, and for any timer of a plugin's.
// After a failed write, the stream has yet to report its error.
function exit(failure) {
  if (!failure && process.getActiveResourcesInfo().every((kind) => SPENT.has(kind))) process.exit();
  else setTimeout(() => process.exit(), 1000).unref();
}
process.stdout.write('', (failure) => process.stderr.write('', () => exit(failure)));
