import { defineAction } from '../../pipeline/component.js';
import { sessionOf } from '../request/state.js';

export default defineAction({
  summary: 'Runs its statements when the request has a session. A build starts with none.',
  act: ({ request }) => sessionOf(request) && {},
});
