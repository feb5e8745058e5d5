import { defineGenerator } from '../../pipeline/component.js';
import { buildTree } from '../../xml/builder.js';
import { nameOf, type Name } from '../../xml/name.js';

const status = (local: string): Name => nameOf(`status:${local}`, 'http://apache.org/cocoon/status/2.0');

export default defineGenerator({
  summary: 'Writes a `status:statusinfo` with the limits in force. It tells nothing about the machine or the time.',
  generate: ({ sources }) =>
    buildTree(sources.base, (out) => {
      const named = (element: string, name: string, content: () => void): void =>
        out.element(status(element), {}, () => {
          out.attribute(status('name'), name);
          content();
        });
      out.element(status('statusinfo'), {}, () =>
        named('group', 'Limits', () => {
          for (const [name, value] of Object.entries(sources.limits)) {
            named('value', name, () => out.element(status('line'), {}, String(value)));
          }
        }),
      );
    }),
});
