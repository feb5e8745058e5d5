import { markupSerializer } from './markup.js';

export default markupSerializer(
  'Writes XML. Declared with the `mime-type` `text/html`, it gives an empty `script` or `div` its end tag.',
  'xml',
);
