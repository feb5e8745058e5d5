import { defineModule } from '../../pipeline/component.js';
import { pathOf } from '../../source/uri.js';

export default defineModule({
  summary: 'Gives the absolute path on disk of a path in the site: `{realpath:/}` is the site’s folder.',
  get: (key, { sources }) => pathOf(sources.context).slice(0, -1) + key.replace(/^(?=[^/])/, '/'),
});
