import { defineModule } from '../../pipeline/component.js';
import { escapePath, pathOf } from '../../source/uri.js';

export default defineModule({
  summary: 'Gives the absolute path on disk of a path from the current sitemap, or with a leading `/` from the site.',
  get: (key, { sources }) => pathOf(sources.resolve(`${key.startsWith('/') ? 'context:' : './'}${escapePath(key)}`)),
});
