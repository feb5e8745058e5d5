import { defineSelector } from '../../pipeline/component.js';
import { text } from '../../pipeline/params.js';

export default defineSelector({
  summary: 'Holds when a value from the sitemap equals the test.',
  params: { value: text('The value to compare.', '') },
  select: (test, { params }) => params.value === test,
});
