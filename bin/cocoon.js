#!/usr/bin/env node
import { main } from '../dist/cli/main.js';

process.exitCode = await main(process.argv.slice(2));

// Left to itself, Node.js would first wait for code that V8 is still optimizing, and for any timer of a plugin's.
function exit() {
  const isIdle = process.getActiveResourcesInfo().every((kind) => kind === 'TTYWrap' || kind === 'PipeWrap');
  if (isIdle) process.exit();
  else setTimeout(() => process.exit(), 1000).unref();
}
process.stdout.write('', () => process.stderr.write('', exit));
