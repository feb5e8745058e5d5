import { defineGenerator, srcOf } from '../../pipeline/component.js';

export default defineGenerator({
  summary: 'Parses the XML at `src`.',
  generate: (context) => context.sources.xml(srcOf(context), context.values),
});
