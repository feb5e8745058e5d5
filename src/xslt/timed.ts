import { withinTime } from '../diagnostic/runaway.js';
import { located, SiteError } from '../diagnostic/site-error.js';
import type { Result, Run, Stylesheet } from './engine.js';

/** A timer adds more than a hundredth to a run of fewer milliseconds than this, or on fewer nodes. */
const SMALL = { time: 10, nodes: 20_000 };

/**
 * A stylesheet whose runs are held to `page-time`. One that `watchesClock` between templates can overrun only inside
 * one expression, so it goes without a timer while its runs are small.
 */
export function timed(stylesheet: Stylesheet, uri: string, watchesClock: boolean): Stylesheet {
  let wasSmall = false;
  const transform = (run: Run): Result => {
    const start = performance.now();
    try {
      if (watchesClock && wasSmall && run.input.info.size < SMALL.nodes) return stylesheet.transform(run);
      return withinTime('the stylesheet runs for too long', () => stylesheet.transform(run));
    } catch (error) {
      throw error instanceof SiteError && error.problem.limit ? located(error, { uri }) : error;
    } finally {
      wasSmall = performance.now() - start < SMALL.time;
    }
  };
  return { params: stylesheet.params, output: stylesheet.output, transform };
}
