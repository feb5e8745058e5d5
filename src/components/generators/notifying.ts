import { defineGenerator } from '../../pipeline/component.js';
import { buildTree } from '../../xml/builder.js';
import { nameOf, type Name } from '../../xml/name.js';
import { exceptionsFor, failureOf } from '../request/failure.js';

const error = (local: string): Name => nameOf(`error:${local}`, 'http://apache.org/cocoon/error/2.1');

export default defineGenerator({
  summary: 'Inside `map:handle-errors`, describes the failure as `error:notify`, with its message, file and line.',
  generate(context) {
    const failure = failureOf(context, 'notifying generator');
    const { message, location, hint } = failure;
    const [[javaClass]] = exceptionsFor(failure);
    const file = location && context.sources.display(location.uri);
    const extras = { location: file, line: location?.line, column: location?.column, hint };
    return buildTree(context.sources.base, (out) =>
      out.element(error('notify'), {}, () => {
        out.attribute(error('type'), 'error');
        out.attribute(error('sender'), 'sitemap');
        out.element(error('title'), {}, 'An Error Occurred');
        out.element(error('source'), {}, javaClass);
        out.element(error('message'), {}, message);
        out.element(error('description'), {}, `${javaClass}: ${message}`);
        for (const [name, value] of Object.entries(extras)) {
          if (value === undefined) continue;
          out.element(error('extra'), {}, () => {
            out.attribute(error('description'), name);
            out.text(String(value));
          });
        }
      }),
    );
  },
});
