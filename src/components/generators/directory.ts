import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { DIRECTORY, listFolder, listingParams } from './listing/walk.js';

export default defineGenerator({
  summary: 'Lists the folder at `src` as `dir:directory` and `dir:file` elements, each with its name, date and size.',
  params: listingParams,
  generate: (context) => listFolder(srcOf(context), context, DIRECTORY),
});
