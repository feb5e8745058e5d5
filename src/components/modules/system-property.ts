import { defineModule } from '../../pipeline/component.js';

export default defineModule({
  summary: 'Gives a value set with `--define name=value`. It never reads the machine’s settings or environment.',
  get: (key, { sources }) => sources.defined(key),
});
