import { defineSelector } from '../../pipeline/component.js';
import { parseFlag } from '../../pipeline/params.js';
import { attributeOf } from '../../xml/tree.js';
import { declared } from '../request/declared.js';
import { exceptionsFor, failureOf, type Lineage } from '../request/failure.js';

interface Rule {
  readonly name?: string;
  readonly javaClass?: string;
  readonly unroll?: boolean;
}

const STOCK: readonly Rule[] = [{ name: 'not-found', javaClass: 'org.apache.cocoon.ResourceNotFoundException' }];

export default defineSelector({
  summary:
    'Inside `map:handle-errors`, tells failures apart: `not-found` is an unmatched URI or a missing source. ' +
    'A declaration may give its own names with `<exception name="…" class="…" unroll="…"/>`.',
  select(test, context) {
    const own = declared(context, 'exception').map((rule) => ({
      name: attributeOf(rule, 'name'),
      javaClass: attributeOf(rule, 'class'),
      unroll: parseFlag(attributeOf(rule, 'unroll') ?? ''),
    }));
    const exceptions = exceptionsFor(failureOf(context, 'exception selector'));
    return ruleFor(exceptions, context.config ? own : STOCK)?.name === test;
  },
});

/** The first rule that fits. One that unrolls gives way to a rule for the cause. */
function ruleFor([exception, ...causes]: readonly Lineage[], rules: readonly Rule[]): Rule | undefined {
  const rule = rules.find(({ javaClass = '' }) => exception?.includes(javaClass));
  return (rule?.unroll && ruleFor(causes, rules)) || rule;
}
