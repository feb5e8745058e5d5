import { Builder } from '../build/builder.js';
import { resolveSettings } from '../build/settings.js';
import { interruption } from './interruption.js';
import type { Run } from './commands.js';
import { spareOptimizerForWorkers } from './optimizer.js';
import { progressLine } from './progress.js';
import { printFindings, summaryOf } from './summary.js';

export const run: Run = async (uris, flags, printer) => {
  const settings = resolveSettings({ ...flags, uris });
  const builder = new Builder(settings);
  const progress = progressLine(process.stderr);
  const { signal, status } = interruption();
  spareOptimizerForWorkers();
  printer.from(builder.site.context);
  try {
    const report = await builder.buildOnce({ onProgress: progress.show, signal }).finally(progress.clear);
    if (flags.json) {
      printer.json(report);
    } else {
      printFindings(report, settings, flags, printer);
      printer.line(summaryOf(report, settings, performance.now(), printer.paint));
    }
    return report.ok ? 0 : 1;
  } catch (error) {
    if (signal.aborted) return status();
    throw error;
  } finally {
    builder.close();
  }
};
