import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { collection } from './listing/collection.js';
import { listFolder, listingParams } from './listing/walk.js';

export default defineGenerator({
  summary:
    'Lists the folder at `src` as `collection:collection` and `collection:resource` elements, each with its name, URI, date and size.',
  params: listingParams,
  generate: (context) => listFolder(srcOf(context), context, collection(context.sources)),
});
