import { defineModule } from '../../pipeline/component.js';
import { text } from '../../pipeline/params.js';
import { attributeOf } from '../../xml/tree.js';
import { declared } from '../request/declared.js';

export default defineModule({
  summary:
    'Changes the key and asks the `<input-module name="…"/>` of its declaration, or else `request-param`. ' +
    'Each `<mapping in="…" out="…"/>` replaces one key.',
  params: {
    'rm-prefix': text('What to take from the start of the key, before any mapping.', ''),
    'rm-suffix': text('What to take from its end.', ''),
    prefix: text('What to put before the key, after any mapping.', ''),
    suffix: text('What to put after it.', ''),
  },
  get(key, context) {
    const { prefix, suffix, 'rm-prefix': start, 'rm-suffix': end } = context.params;
    const rest = key.startsWith(start) ? key.slice(start.length) : key;
    const bare = rest.endsWith(end) ? rest.slice(0, rest.length - end.length) : rest;
    const mapping = declared(context, 'mapping').findLast((one) => attributeOf(one, 'in') === bare);
    const mapped = (mapping && attributeOf(mapping, 'out')) ?? bare;
    const [input] = declared(context, 'input-module');
    return context.module((input && attributeOf(input, 'name')) ?? 'request-param', prefix + mapped + suffix, input);
  },
});
