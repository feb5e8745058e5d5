import { actions } from '../components/actions/index.js';
import { generators } from '../components/generators/index.js';
import { matchers } from '../components/matchers/index.js';
import { modules } from '../components/modules/index.js';
import { protocols } from '../components/protocols/index.js';
import { readers } from '../components/readers/index.js';
import { selectors } from '../components/selectors/index.js';
import { serializers } from '../components/serializers/index.js';
import { transformers } from '../components/transformers/index.js';
import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { componentOf, type Library } from '../pipeline/library.js';

/** The built-in components. */
export const listings: Library['listings'] = {
  generator: generators,
  transformer: transformers,
  serializer: serializers,
  reader: readers,
  matcher: matchers,
  selector: selectors,
  action: actions,
  module: modules,
  protocol: protocols,
  controller: [],
};

export const library: Library = {
  listings,
  load(kind, src) {
    const listing = listings[kind].find(({ javaClasses }) => javaClasses?.includes(src));
    if (listing) return componentOf(listing);
    const known = listings[kind].flatMap(({ javaClasses = [] }) => javaClasses);
    const alike = known.filter((name) => name.slice(name.lastIndexOf('.')) === src.slice(src.lastIndexOf('.')));
    throw new SiteError(`the Java class ${src} has no built-in equivalent${didYouMean(src, alike)}`);
  },
};
