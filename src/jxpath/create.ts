import { SiteError } from '../diagnostic/site-error.js';
import { NO_NAME } from '../xml/name.js';
import type { Expression, Step } from '../xpath/syntax.js';
import { along } from './axes.js';
import { entryOf, equalityOf, evaluate, firstOf, pointersOf, startOf, take, wholeProperty } from './evaluate.js';
import type { Focus } from './evaluate.js';
import type { Pointer } from './pointer.js';

/** The first pointer that a path selects, after making what is missing on the way. */
export function create(expression: Expression, focus: Focus): Pointer {
  const steps = expression.kind === 'path' ? expression.steps : [];
  const start = firstOf(expression.kind === 'path' ? startOf(expression, focus) : evaluate(expression, focus));
  if (!start) throw new SiteError('the start of the path does not exist');
  const existing = steps.length > 1 ? firstOf(evaluate(expression, focus)) : undefined;
  return existing ?? steps.reduce((from, step) => createStep(step, filled(from), focus), start);
}

/** Makes an empty property an object, so that it can have properties. */
export function filled(pointer: Pointer): Pointer {
  if (pointer.node === undefined || pointer.node === null) pointer.set({});
  return pointer;
}

function createStep(step: Step, from: Pointer, focus: Focus): Pointer {
  const found = wholeProperty(step, from) ?? pointersOf(take(step, from, focus))[0];
  if (found) return found;
  const { axis, test, predicates } = step;
  const [first] = predicates;
  const owner = first && predicates.length === 1 ? wholeProperty({ ...step, predicates: [] }, from) : undefined;
  const entry = first && owner?.node ? entryOf(owner, first, focus) : undefined;
  if (entry) return entry;
  if ((axis !== 'child' && axis !== 'attribute') || !test.kind || (!test.name && test.kind !== 'text')) {
    throw new SiteError('only a path of names, positions and tests for a value can be created');
  }
  let made = from.append(test.kind, test.name ?? NO_NAME);
  for (const predicate of predicates) {
    const equality = equalityOf(predicate);
    const value = evaluate(equality?.value ?? predicate, focus);
    if (equality) createStep(equality.step, made, focus).set(firstOf(value)?.value);
    else if (typeof value !== 'number' || !Number.isFinite(value))
      throw new SiteError('a predicate cannot be made true');
    else for (let size = along(axis, test, from).length; size < value; size++) made = from.append(test.kind, made.name);
  }
  return made;
}
