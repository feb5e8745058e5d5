import { withinTime } from '../diagnostic/runaway.js';
import { located, SiteError } from '../diagnostic/site-error.js';
import type { Result, Run, Stylesheet } from './engine.js';

/** A timer adds more than a hundredth to a run of fewer milliseconds than this, or on fewer nodes. */
const SMALL = { time: 10, nodes: 20_000 };
const ENDLESS = 'the stylesheet runs for too long';

/**
 * Holds to `page-time` a stylesheet that looks at its limits between templates. It can overrun only inside one
 * expression, so it goes without a timer while its runs are small.
 */
export function timed(stylesheet: Stylesheet, uri: string): Stylesheet {
  let wasSmall = false;
  return limited(stylesheet, uri, (run) => {
    const start = performance.now();
    try {
      if (wasSmall && run.input.info.size < SMALL.nodes) return stylesheet.transform(run);
      return withinTime(ENDLESS, () => stylesheet.transform(run));
    } finally {
      wasSmall = performance.now() - start < SMALL.time;
    }
  });
}

/** Holds to `page-time` and `page-memory` a stylesheet that runs on saxon-js or calls a plugin. */
export async function watched(compile: () => Promise<Stylesheet>, uri: string): Promise<Stylesheet> {
  const { startWatchdog, withinLimits } = await import('../diagnostic/watched.js');
  startWatchdog();
  const stylesheet = await compile();
  return limited(stylesheet, uri, (run) => withinLimits(ENDLESS, () => stylesheet.transform(run)));
}

function limited({ params, output }: Stylesheet, uri: string, within: Stylesheet['transform']): Stylesheet {
  const transform = (run: Run): Result => {
    try {
      return within(run);
    } catch (error) {
      throw error instanceof SiteError && error.problem.limit ? located(error, { uri }) : error;
    }
  };
  return { params, output, transform };
}
