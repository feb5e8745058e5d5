/**
 * Shorter ways to evaluate the expressions that stylesheets spend their time in. Each gives what saxon-js would, and
 * hands back to it whatever it does not cover. Together they make a typical transformation several times faster.
 */
import { Expr, Iter } from '../library.js';
import { operand } from '../sef.js';
import type { Pull, Push, Sef } from '../types.js';
import { construct } from './construct.js';
import { flow } from './flow.js';
import { keepRegularExpressions } from './regex.js';
import { selectOf } from './select.js';
import { directTestOf } from './test.js';
import { directTextOf } from './text.js';
import { param, valueOf } from './variables.js';

keepRegularExpressions();

const pushes = new Map<string, (instruction: Sef) => Push | undefined>(Object.entries({ ...flow, ...construct }));

export function directPush(instruction: Sef): Push | undefined {
  return pushes.get(instruction.N)?.(instruction);
}

/** Paths are not here: a caller of saxon-js's may want only their first item, and its own paths are lazy. */
export function directPull(expression: Sef): Pull | undefined {
  const { N } = expression;
  if (N === 'param') return param(expression);
  if (N === 'docOrder' || N === 'attVal' || N === 'first') {
    const select = selectOf(expression);
    return (context) => Iter.ForArray(select(context));
  }
  if (N === 'let') {
    const [value, action] = [valueOf(operand(expression, 0)), Expr.elaborate(operand(expression, 1))];
    const slot = Number(expression.slot);
    return (context) => {
      context.localVars[slot] = value(context);
      return action(context);
    };
  }
  const test = directTestOf(expression);
  if (test) return (context) => Iter.oneBoolean(test(context));
  const text = N === 'str' ? undefined : directTextOf(expression);
  return text && ((context) => Iter.oneString(text(context)));
}
