import { defineAction, srcOf } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';
import { isPresent } from '../request/presence.js';

export default defineAction({
  summary: 'Runs its statements when the source at `src` exists.',
  params: { url: optional(text('The source, in place of `src`.')) },
  act: async (context) => ((await isPresent(context.params.url ?? srcOf(context), context.sources)) ? {} : undefined),
});
