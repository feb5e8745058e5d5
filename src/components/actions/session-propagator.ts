import { defineAction } from '../../pipeline/component.js';
import { valuesIn } from '../request/declared.js';
import { sessionOf } from '../request/state.js';

export default defineAction({
  summary:
    'When there is a session, makes each `map:parameter` and each child of its declaration an attribute of it ' +
    'and a variable, and runs its statements.',
  act({ request, config, parameters }) {
    const session = sessionOf(request);
    const values = { ...Object.fromEntries(valuesIn(config)), ...parameters };
    for (const [name, value] of Object.entries(values)) session?.set(name, value);
    return session && values;
  },
});
