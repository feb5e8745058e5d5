import { defineTransformer, srcOf } from '../../pipeline/component.js';
import { validate } from '../formats/schema.js';

export default defineTransformer({
  summary: 'Passes its input on if it is valid by the XSD or RELAX NG schema at `src`, and fails the page if not.',
  async transform(input, context) {
    await validate(input, context.sources.resolve(srcOf(context)), context.sources);
    return input;
  },
});
