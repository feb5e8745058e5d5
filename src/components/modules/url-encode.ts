import { defineModule } from '../../pipeline/component.js';
import { text } from '../../pipeline/params.js';
import { encodeForm } from '../formats/form-encoding.js';

export default defineModule({
  summary: 'Escapes the key for a query, as a form does: `{url-encode:{request-param:q}}`.',
  params: { encoding: text('The encoding of the escaped bytes.', 'UTF-8') },
  get: (key, { params }) => encodeForm(key, params.encoding),
});
