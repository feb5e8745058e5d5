import { compileJXPath } from '../../jxpath/index.js';
import { defineModule } from '../../pipeline/component.js';
import { attributeText, sessionOf } from '../request/state.js';

export default defineModule({
  summary: 'Gives an XPath over the session, such as `attributes/user/name`. A build starts with no session.',
  get(key, { request }) {
    const attributes = sessionOf(request);
    const getAttribute = (name: unknown): unknown => attributes?.get(String(name));
    return attributeText(compileJXPath(key).get({ attributes, getAttribute, new: attributes === undefined }));
  },
});
