import { defineAction } from '../../pipeline/component.js';
import { oneOf } from '../../pipeline/params.js';
import { openSession } from '../request/state.js';

export default defineAction({
  summary: 'Keeps each `map:parameter` as an attribute, for later statements and for `cocoon:` requests.',
  params: { mode: oneOf(['request-attribute', 'session-attribute'], 'Where they are kept.', 'request-attribute') },
  act({ params, parameters, request }) {
    const attributes = params.mode === 'session-attribute' ? openSession(request) : request.attributes();
    for (const [name, value] of Object.entries(parameters)) if (name !== 'mode') attributes.set(name, value);
    return {};
  },
});
