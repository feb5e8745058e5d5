import { defineTransformer } from '../../pipeline/component.js';
import { addCopy, builderFor } from '../../xml/copying.js';

export default defineTransformer({
  summary: 'Drops the namespace declarations that no element or attribute name needs.',
  transform(input) {
    const out = builderFor(input);
    addCopy(out, input, { without: '*' });
    return out.finish();
  },
});
