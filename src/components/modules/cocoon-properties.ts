import { defineModule } from '../../pipeline/component.js';
import { siteProperty } from '../../source/properties.js';

export default defineModule({
  summary:
    'Gives a value from `--define`, or else from the `.properties` files in `WEB-INF/properties` and ' +
    '`META-INF/cocoon/properties`.',
  get: (key, { sources }) => siteProperty(key, sources),
});
