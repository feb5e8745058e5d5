import { defineModule } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';
import { attributeOf, textOf } from '../../xml/tree.js';
import { compileXPath, stringOf } from '../../xpath/index.js';
import { declared } from '../request/declared.js';
import { declaredFile } from './file-setting.js';

export default defineModule({
  summary:
    'Gives the value of the key, an XPath, in the XML that its declaration names with `<file src="…"/>`. ' +
    '`<namespace prefix="…" uri="…"/>` declares a prefix.',
  params: { parameter: optional(text('The XPath, whatever the key.')) },
  async get(key, context) {
    const document = await context.sources.xml(await declaredFile(context));
    const namespaces = new Map(
      declared(context, 'namespace').map((one) => [attributeOf(one, 'prefix') ?? '', attributeOf(one, 'uri') ?? '']),
    );
    const value = compileXPath(context.params.parameter ?? key, { namespaces }).evaluate(document);
    if (typeof value !== 'object') return stringOf(value);
    const [node] = value;
    return node && (node.kind === 'attribute' ? node.value : textOf(node).trim());
  },
});
