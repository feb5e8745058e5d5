import { defineModule } from '../../pipeline/component.js';
import { text } from '../../pipeline/params.js';
import { decodeForm } from '../formats/form-encoding.js';

export default defineModule({
  summary: 'Undoes the escapes of a query in the key, where `+` is a space.',
  params: { encoding: text('The encoding of the escaped bytes.', 'UTF-8') },
  get: (key, { params }) => decodeForm(key, params.encoding),
});
