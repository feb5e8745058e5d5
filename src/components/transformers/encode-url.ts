import { defineTransformer } from '../../pipeline/component.js';

export default defineTransformer({
  summary: 'Passes the XML on unchanged: a static site has no session identifier to add to its links.',
  transform: (input) => input,
});
