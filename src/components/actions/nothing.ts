import { defineAction } from '../../pipeline/component.js';

export default defineAction({
  summary: 'Runs its statements and does nothing else: caches never go stale here, and requests are read as UTF-8.',
  act: () => ({}),
});
