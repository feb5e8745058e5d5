import type { Sources } from '../../../source/sources.js';
import { nameOf } from '../../../xml/name.js';
import type { Vocabulary } from './walk.js';

const COLLECTION_NAMESPACE = 'http://apache.org/cocoon/collection/1.0';

/** The markup of the traverse generators. A `uri` inside the site is a `context:` URI, the same on every machine. */
export function collection({ context }: Sources): Vocabulary {
  return {
    folder: nameOf('collection:collection', COLLECTION_NAMESPACE),
    file: nameOf('collection:resource', COLLECTION_NAMESPACE),
    identify: ({ uri }) => ({ uri: uri.startsWith(context) ? `context://${uri.slice(context.length)}` : uri }),
  };
}
