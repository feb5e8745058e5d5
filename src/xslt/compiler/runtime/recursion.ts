import type { Value } from '../../../xpath/values.js';
import type { Frame } from '../program.js';
import type { Transformation } from './transformation.js';

/** How many routines may be on JavaScript's stack. It holds several thousand, and the rest is for what they call. */
export const STACK_DEPTH = 300;

/** Thrown where routines are nested past the limit. The innermost one adds its name. */
export class TooDeep extends Error {}

/** Runs a routine and all that it calls with an array for a stack, since XSLT 1.0 can only loop by recursion. */
export function runOnHeap(run: Transformation, first: Frame): Value {
  const limit = run.sources.limits['template-depth'];
  const frames = [first];
  let value: Value = '';
  let failure: { error: unknown } | undefined;
  for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
    try {
      const step: IteratorResult<Frame, Value> = failure ? frame.throw(failure.error) : frame.next(value);
      if (step.done) {
        value = step.value;
        frames.pop();
      } else if (run.depth < limit) {
        frames.push(step.value);
      } else {
        failure = { error: new TooDeep() };
      }
    } catch (error) {
      failure = { error };
      frames.pop();
    }
  }
  if (failure) throw failure.error;
  return value;
}
