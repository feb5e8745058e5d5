import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { renderTemplate } from '../jx/render.js';

export default defineGenerator({
  summary: 'Runs the jx template at `src`.',
  generate: async (context) => renderTemplate(await context.sources.xml(srcOf(context), context.values), context),
});
