import { defineReader, srcOf } from '../../pipeline/component.js';
import { decodeLoosely, splitPath } from '../../source/uri.js';

export default defineReader({
  summary: 'Serves the bytes at `src` as they are, with the type that its extension gives.',
  async read(context) {
    const src = srcOf(context);
    const { body, type } = await context.sources.open(src, context.values);
    return { body, type: type ?? context.mime.typeOf(decodeLoosely(splitPath(src)[0])) };
  },
});
