import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { querying, queryParams } from './listing/query.js';
import { DIRECTORY, listFolder } from './listing/walk.js';

export default defineGenerator({
  summary: 'Lists a folder as `directory` does, and adds to each XML file the nodes that `xpath` selects in it.',
  params: queryParams,
  generate: async (context) =>
    listFolder(srcOf(context), context, await querying(DIRECTORY, context.params.xpath, context)),
});
