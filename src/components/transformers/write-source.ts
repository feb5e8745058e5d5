import { defineTransformer } from '../../pipeline/component.js';
import { childElements, locationOf, textOf, type Element } from '../../xml/tree.js';
import { addCopy, builderFor } from './copying.js';

const SOURCE = 'http://apache.org/cocoon/source/1.0';
const BEHAVIOURS = new Set(['write', 'insert', 'delete']);

export default defineTransformer({
  summary:
    'Answers each `source:write`, `insert` and `delete` with a `sourceResult` that reports failure, and a warning: a build never changes its sources.',
  transform(input, { sources }) {
    const out = builderFor(input);
    const replace = (element: Element): boolean => {
      const behaviour = element.name.local;
      if (element.name.uri !== SOURCE || !BEHAVIOURS.has(behaviour)) return false;
      const source = childElements(element, 'source', SOURCE).map(textOf).join('').trim();
      const message = `"${source}" is left as it is, because a build never changes its sources`;
      const hint = 'give that content a pipeline of its own, or write it with xsl:result-document';
      sources.warn({ message, hint, location: locationOf(element) });
      const result = {
        message,
        behaviour,
        execution: 'failure',
        source,
        action: 'none',
      };
      out.element('sourceResult', {}, () =>
        Object.entries(result).forEach(([name, text]) => out.element(name, {}, text)),
      );
      return true;
    };
    addCopy(out, input, { replace });
    return out.finish();
  },
});
