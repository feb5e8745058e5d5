import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';

/** Starts a command that runs until it is stopped, and waits until its output matches `ready`. */
export async function start([program, ...args], ready, options = {}) {
  const child = spawn(program, args, options);
  const end = () => child.kill();
  process.on('exit', end);
  let output = '';
  const [match] = await new Promise((resolve, reject) => {
    const read = (text) => {
      output = (output + text).slice(-10_000);
      if (ready.test(output)) resolve(ready.exec(output));
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('error', reject).on('exit', () => reject(new Error(`${program} ended early: ${output}`)));
  });
  const stop = async () => {
    process.off('exit', end);
    child.kill('SIGINT');
    await once(child, 'exit');
  };
  return { child, match, stop };
}

/** Saves a source with `text` put before the first `place` in it, as an author would. */
export function edit(path, place, text) {
  writeFileSync(path, readFileSync(path, 'utf8').replace(place, `${text}$&`));
}
