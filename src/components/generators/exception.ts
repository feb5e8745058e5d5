import type { Location } from '../../diagnostic/site-error.js';
import { defineGenerator } from '../../pipeline/component.js';
import { buildTree } from '../../xml/builder.js';
import { nameOf, type Name } from '../../xml/name.js';
import { exceptionsFor, failureOf } from '../request/failure.js';

const ex = (local: string): Name => nameOf(`ex:${local}`, 'http://apache.org/cocoon/exception/1.0');

export default defineGenerator({
  summary:
    'Inside `map:handle-errors`, describes the failure as `ex:exception-report`, with its message and the lines ' +
    'that led to it. Files are named from the site’s folder, and the stack trace is empty.',
  generate(context) {
    const failure = failureOf(context, 'exception generator');
    const { message, location, trail = [] } = failure;
    const [thrown, ...causes] = exceptionsFor(failure);
    return buildTree(context.sources.base, (out) => {
      const place = (at: Location | undefined, description?: string): void => {
        if (!at) return;
        const { uri, line = -1, column = -1 } = at;
        out.element(ex('location'), { uri: context.sources.display(uri), line, column }, description);
      };
      out.element(ex('exception-report'), { class: (causes.at(-1) ?? thrown)[0] }, () => {
        place(location);
        out.element(ex('message'), {}, message);
        out.element(ex('cocoon-stacktrace'), {}, () =>
          out.element(ex('exception'), {}, () => {
            out.element(ex('message'), {}, message);
            out.element(ex('locations'), {}, () => {
              place(location);
              for (const step of trail) place(step.location, step.detail ?? step.label);
            });
          }),
        );
        out.element(ex('stacktrace'));
      });
    });
  },
});
