import { defineSelector } from '../../pipeline/component.js';
import { text } from '../../pipeline/params.js';
import { isNamePresent } from '../request/presence.js';

export default defineSelector({
  summary: 'Holds when the source that the test names exists. A `cocoon:` source exists when a pipeline matches it.',
  params: { prefix: text('What to put before each test.', '') },
  select: (test, { params, sources }) => isNamePresent(params.prefix + test, sources),
});
