import { defineSelector } from '../../pipeline/component.js';

export default defineSelector({
  summary: 'Holds when the request’s method equals the test. In a build it is `GET`.',
  select: (test, { request }) => request.method() === test,
});
