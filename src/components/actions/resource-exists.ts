import { defineAction, srcOf } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';
import { isNamePresent, isPresent } from '../request/presence.js';

export default defineAction({
  summary: 'Runs its statements when the source at `src` exists.',
  params: { url: optional(text('The source, in place of `src`.')) },
  async act(context) {
    const { params, sources } = context;
    const exists = params.url === undefined ? isPresent(srcOf(context), sources) : isNamePresent(params.url, sources);
    return (await exists) ? {} : undefined;
  },
});
