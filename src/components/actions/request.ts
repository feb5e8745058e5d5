import { defineAction } from '../../pipeline/component.js';
import { flag } from '../../pipeline/params.js';
import { requestUri } from '../request/state.js';

const DEFAULT = 'default.';

export default defineAction({
  summary: 'Gives `{requestURI}`, `{requestQuery}` with its `?`, and the empty `{context}`.',
  params: {
    parameters: flag(
      'Also gives each request parameter by its name. A `map:parameter` named `default.NAME` fills in a missing one.',
      false,
    ),
  },
  act({ request, params, parameters }) {
    const defaults = Object.entries(parameters).flatMap(([name, value]): [string, string][] =>
      name.startsWith(DEFAULT) ? [[name.slice(DEFAULT.length), value]] : [],
    );
    return {
      ...(params.parameters && Object.fromEntries([...defaults, ...request.params().toReversed()])),
      context: '',
      // A result depends on the page and on the whole query only if the sitemap uses these.
      get requestURI() {
        return requestUri(request);
      },
      get requestQuery() {
        return request.query() && `?${request.query()}`;
      },
    };
  },
});
