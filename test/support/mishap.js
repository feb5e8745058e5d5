/*
 * Loaded into a build with `node --import`, to bring about a fault at an exact moment.
 *
 * KILL_AT=n     SIGKILL at the nth change to the disk, halfway through it if it is a write.
 * CHANGE=path   Another program rewrites that file while it is being read, as many times as TIMES says.
 */
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { KILL_AT, CHANGE, TIMES } = process.env;
const real = { ...fs };
let count = 0;

for (const name of KILL_AT ? ['writeFileSync', 'copyFileSync', 'renameSync', 'rmSync'] : []) {
  fs[name] = (...args) => {
    if (++count !== Number(KILL_AT)) return real[name](...args);
    if (name === 'writeFileSync') real[name](args[0], args[1].slice(0, args[1].length / 2), args[2]);
    if (name === 'copyFileSync') real.writeFileSync(args[1], 'half');
    process.kill(process.pid, 'SIGKILL');
  };
}

if (CHANGE) {
  fs.readSync = (file, ...rest) => {
    const size = real.readSync(file, ...rest);
    // Only where it is read whole. A digest reads on to the end, which a file that grows at each read never has.
    const isWhole = rest[3] === 0 && real.fstatSync(file).ino === real.statSync(CHANGE).ino;
    if (!isWhole || ++count > Number(TIMES)) return size;
    real.writeFileSync(CHANGE, `<p>${'new '.repeat(count)}</p>`);
    return size;
  };
}

syncBuiltinESMExports();
