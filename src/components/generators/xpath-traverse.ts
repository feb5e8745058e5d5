import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { decodeLoosely } from '../../source/uri.js';
import { collection } from './listing/collection.js';
import { querying, queryParams } from './listing/query.js';
import { listFolder } from './listing/walk.js';

export default defineGenerator({
  summary:
    'Lists a folder as `traverse` does, and adds to each XML file the nodes that `xpath`, or the fragment of `src`, selects in it.',
  params: queryParams,
  async generate(context) {
    const [src = '', fragment] = srcOf(context).split(/#(.*)/s);
    const query = fragment ? decodeLoosely(fragment) : context.params.xpath;
    const vocabulary = await querying(collection(context.sources), query, context, ({ name }) => ({ docid: name }));
    return listFolder(src, context, vocabulary);
  },
});
