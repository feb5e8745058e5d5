import { defineAction } from '../../pipeline/component.js';
import { sessionOf } from '../request/state.js';

export default defineAction({
  summary: 'Ends the session, if there is one, and runs its statements.',
  act({ request }) {
    sessionOf(request)?.clear();
    request.attributes().delete('session');
    return {};
  },
});
