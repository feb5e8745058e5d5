import { defineModule } from '../../pipeline/component.js';
import { siteProperty } from '../../source/properties.js';
import { childElements, textOf } from '../../xml/tree.js';

export default defineModule({
  summary:
    'Gives a child of `global-variables` in `map:component-configurations`, from this sitemap or the nearest that ' +
    'mounts it. Any other key is asked of `cocoon-properties`.',
  get(key, { configurations, sources }) {
    const variables = configurations('global-variables').flatMap((holder) => childElements(holder, key));
    const nearest = variables.findLast((variable) => variable.root === variables[0]?.root);
    return nearest ? textOf(nearest).trim() : siteProperty(key, sources);
  },
});
