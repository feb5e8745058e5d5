import { defineAction } from '../../pipeline/component.js';
import { text } from '../../pipeline/params.js';

export default defineAction({
  summary: 'Runs its statements when an input module has a value, which is `{0}`.',
  params: { module: text('The input module to ask.'), attribute: text('The key to ask it for.') },
  async act({ params, module }) {
    const value = await module(params.module, params.attribute);
    return value === undefined ? undefined : { 0: value };
  },
});
