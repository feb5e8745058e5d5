import { defineModule } from '../../pipeline/component.js';
import { flag } from '../../pipeline/params.js';
import { attributeOf } from '../../xml/tree.js';
import { declared } from '../request/declared.js';

export default defineModule({
  summary:
    'Gives the first value that one of the `<input-module name="…"/>` children of its declaration has. ' +
    'The children of each replace those of that module’s own declaration.',
  params: { 'empty-as-null': flag('Passes over an empty value as if there were none.', false) },
  async get(key, context) {
    for (const input of declared(context, 'input-module')) {
      const value = await context.module(attributeOf(input, 'name') ?? '', key, input);
      if (value || (value === '' && !context.params['empty-as-null'])) return value;
    }
    return undefined;
  },
});
