/** The way back to saxon-js's own evaluation, for the values that a shortcut does not cover. */
import { Expr, Iter } from '../library.js';
import { contains } from '../sef.js';
import type { Context, Item, Sef, Sequence } from '../types.js';

/** Evaluates an expression, given the values of some of its parts. */
export type Stock = (context: Context, ...values: (readonly Item[])[]) => Sequence;

/** saxon-js's evaluation of `expression`, in which the parts `known` have been evaluated already. */
export function stockOf(expression: Sef, ...known: Sef[]): Stock {
  let given: (readonly Item[])[] = [];
  // A copy is not linked, so saxon-js makes its own closure for it.
  const copy = (part: Sef): Sef => {
    const index = known.indexOf(part);
    if (index >= 0) return { N: part.N, role: part.role, ELAB: () => Iter.ForArray(given[index] ?? []) };
    return {
      ...part,
      C: part.C?.map((child) => (contains(child, (inner) => known.includes(inner)) ? copy(child) : child)),
    };
  };
  let unlinked: Sef | undefined;
  return (context, ...values) => {
    given = values;
    return Expr.elaborate((unlinked ??= copy(expression)))(context);
  };
}
