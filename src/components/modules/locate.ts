import { defineModule } from '../../pipeline/component.js';
import { isNamePresent } from '../request/presence.js';

export default defineModule({
  summary: 'Looks for a file in its folder and then in each above it: `{locate:a/b/menu.xml}` may give `a/menu.xml`.',
  async get(key, { sources }) {
    const [, scheme = '', path = ''] = /^([a-z][\w+.-]+:\/*)?(.*)$/is.exec(key) ?? [];
    const folders = path.split('/');
    const name = folders.pop();
    for (let depth = folders.length; depth >= 0; depth--) {
      const candidate = scheme + [...folders.slice(0, depth), name].join('/');
      if (await isNamePresent(candidate, sources)) return candidate;
    }
    return undefined;
  },
});
