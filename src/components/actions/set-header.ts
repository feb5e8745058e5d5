import { defineAction } from '../../pipeline/component.js';
import { valuesIn } from '../request/declared.js';

export default defineAction({
  summary:
    'Makes each `map:parameter`, and each child of its declaration, a response header and a variable. ' +
    'Only `cocoon serve` sends headers.',
  act({ config, parameters, reply }) {
    const headers = { ...Object.fromEntries(valuesIn(config)), ...parameters };
    for (const [name, value] of Object.entries(headers)) reply.header(name, value);
    return headers;
  },
});
