import { defineSelector } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';

export default defineSelector({
  summary: 'Holds when a value from the sitemap equals the test. `simple` does the same with a shorter name for it.',
  params: { 'parameter-selector-test': optional(text('The value to compare.')) },
  select: (test, { params }) => params['parameter-selector-test'] === test,
});
