import { pastLimit } from '../../../diagnostic/limits.js';
import { problemOf, SiteError, type Problem, type Step } from '../../../diagnostic/site-error.js';
import { NotAtHand } from '../../../source/sources.js';
import { locationOf, type Element } from '../../../xml/tree.js';
import type { Routine } from '../program.js';
import { TooDeep } from './recursion.js';
import type { Transformation } from './transformation.js';

const LONGEST_TRAIL = 12;

/** A failure that knows its place, on its way out through the templates that led to it. */
class Traced extends SiteError {
  /** The calls already in its trail: a recursion is listed once. */
  readonly calls = new Set<Element>();

  constructor(
    { message, ...details }: Problem,
    readonly trail: Step[],
  ) {
    super(message, { ...details, trail });
  }
}

export function fail(message: string, hint?: string): never {
  throw new SiteError(message, { hint });
}

function describe(error: unknown, run: Transformation, { label }: Routine): Problem {
  const what = label || 'a built-in template';
  if (error instanceof TooDeep) {
    return pastLimit(`the recursion of ${what} does not end`, 'template-depth', run.sources.limits).problem;
  }
  if (!(error instanceof RangeError)) return problemOf(error);
  return { message: `${what} ${error.message.includes('stack') ? 'recurses too deeply' : 'makes too long a value'}` };
}

/** The failure of a routine at one of its elements, with that routine added to the chain of templates. */
export function traced(error: unknown, run: Transformation, routine: Routine, at: Element): unknown {
  if (error instanceof NotAtHand) return error;
  const { label: detail } = routine;
  if (error instanceof Traced) {
    if (detail === '' || error.calls.has(at) || error.calls.size >= LONGEST_TRAIL) return error;
    error.calls.add(at);
    error.trail.push({ label: 'called by', location: locationOf(at), detail });
    return error;
  }
  const problem = describe(error, run, routine);
  const trail = [...(problem.trail ?? [])];
  if (detail !== '') trail.push({ label: 'in', location: locationOf(problem.location ? at : routine.at), detail });
  return new Traced({ ...problem, location: problem.location ?? locationOf(at) }, trail);
}
