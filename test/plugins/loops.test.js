import t from 'tap';
import { compileModule } from '../../dist/plugins/compile.js';

/** What a module exports, and how many checks its loops made. */
function run(source) {
  const module = { exports: {} };
  let turns = 0;
  compileModule(source, 'file:///a.js').run({ module, exports: module.exports, __turn: () => void turns++ });
  return [module.exports, turns];
}

t.test('each turn of a loop that can be endless is checked, and the loop means what it meant', async (t) => {
  t.same(run('let n = 0; while (n < 2) n++; module.exports = n'), [2, 3]);
  t.same(run('let n = 0; do n++; while (n < 2); module.exports = n'), [2, 2]);
  t.same(run('let n = 0; for (;;) if (++n > 2) break; module.exports = n'), [3, 3]);
  t.same(run('for (let f = () => { return `${1};`; }, i = 0; i < 1; i++) module.exports = f()'), ['1;', 2]);
  t.same(run('for (const n of [1, 2]) { module.exports = n; }'), [2, 0]);
});

t.test('what only looks like a loop is left alone', async (t) => {
  t.same(run('module.exports = "while (a)" + /for (;;)/.source + Symbol.for("b").description;'), [
    'while (a)for (;;)b',
    0,
  ]);
  t.same(run('module.exports = { while(a) { return a; } }.while(1);'), [1, 0]);
});
