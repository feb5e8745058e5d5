import { defineAction } from '../../pipeline/component.js';
import { integer, text } from '../../pipeline/params.js';
import { sessionOf } from '../request/state.js';

export default defineAction({
  summary: 'When there is a session, keeps a state in it, gives that as `{newstate}`, and runs its statements.',
  params: {
    'new-state': text('The state.'),
    'state-key-prefix': text('The name of the session attribute.', 'org.apache.cocoon.SessionState'),
    'sub-levels': integer('How many levels of states there are below the first. Each adds its number to the name.', 0),
    'state-level': integer('The level to set. The states below it are forgotten.', 0),
  },
  act({ request, params }) {
    const session = sessionOf(request);
    if (!session) return undefined;
    const { 'new-state': newstate, 'state-key-prefix': key, 'sub-levels': levels, 'state-level': level } = params;
    for (const name of session.keys()) {
      if (name.startsWith(key) && Number(name.slice(key.length)) > level) session.delete(name);
    }
    session.set(levels === 0 ? key : key + level, newstate);
    return { newstate };
  },
});
