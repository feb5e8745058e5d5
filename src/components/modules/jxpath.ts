import { compileJXPath } from '../../jxpath/index.js';
import { defineModule } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';
import { attributeOf } from '../../xml/tree.js';
import { declared } from '../request/declared.js';
import { moduleObject } from '../request/module-object.js';
import { attributeText } from '../request/state.js';

export default defineModule({
  summary:
    'Gives the value of the key, an XPath, in an object or XML that the `<input-module name="…"/>` of its ' +
    'declaration holds, or else `request-attr`.',
  params: {
    'from-parameter': optional(text('The key that the object has in that module.')),
    parameter: text('The same as `from-parameter`.', ''),
  },
  async get(key, context) {
    const [input] = declared(context, 'input-module');
    const module = (input && attributeOf(input, 'name')) ?? 'request-attr';
    const object = await moduleObject(
      context,
      module,
      context.params['from-parameter'] ?? context.params.parameter,
      input,
    );
    return object === undefined ? undefined : attributeText(compileJXPath(key).get(object));
  },
});
