import { compileJXPath } from '../../jxpath/index.js';
import { defineModule } from '../../pipeline/component.js';
import { servletRequest } from '../request/servlet.js';
import { attributeText, sessionOf } from '../request/state.js';

export default defineModule({
  summary:
    'Gives a property of the request, or an XPath over them: `sitemapURI`, `sitemapURIPrefix`, `requestURI`, ' +
    '`servletPath`, `contextPath`, `queryString`, `method`, `scheme`, `serverName`, `serverPort`, `locale`, ' +
    '`parameters/NAME` and `attributes/NAME`. A build’s server is `localhost`, and its context path is empty.',
  get(key, { request }) {
    const getSession = (): unknown => sessionOf(request) && { attributes: sessionOf(request) };
    return attributeText(
      compileJXPath(key).get({ ...servletRequest(request), getAttributes: request.attributes, getSession }),
    );
  },
});
