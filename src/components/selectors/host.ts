import { defineSelector } from '../../pipeline/component.js';
import { attributeOf } from '../../xml/tree.js';
import { declared } from '../request/declared.js';

export default defineSelector({
  summary:
    'Holds when the `Host` header contains the value of a `<host name="…" value="…"/>` in its declaration ' +
    'that the test names. A build names no host.',
  select: (test, context) =>
    declared(context, 'host')
      .flatMap((host) => (attributeOf(host, 'name') === test ? (attributeOf(host, 'value') ?? []) : []))
      .some((value) => context.request.header('host')?.toLowerCase().includes(value.toLowerCase())),
});
