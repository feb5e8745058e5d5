import { defineModule } from '../../pipeline/component.js';
import { currentVersion } from '../writing/version.js';

export default defineModule({
  summary: 'Gives a text that changes whenever the source at a URI does, for the `version` of `source:write`.',
  get: (uri, { sources }) => sources.sync((door) => currentVersion(door, uri)),
});
