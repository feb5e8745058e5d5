import { once } from 'node:events';
import { relative } from 'node:path';
import type { BuildReport, Finding } from '../build/report.js';
import { resolveSettings, type Settings } from '../build/settings.js';
import { folderUri } from '../source/uri.js';
import { watch, type WatchOptions, type WatchReport } from '../watch/watch.js';
import type { Flags } from './flags.js';
import { interruption } from './interruption.js';
import type { Run } from './commands.js';
import { progressLine } from './progress.js';
import { printFindings, summaryOf } from './summary.js';
import { counted, duration, inert, type Paint } from './terminal.js';

export const run: Run<Flags & WatchOptions> = async (uris, flags, printer) => {
  const { signal } = interruption();
  const options = { ...flags, uris };
  const settings = resolveSettings(options);
  const progress = progressLine(process.stderr);
  let last: BuildReport | undefined;
  printer.from(folderUri(settings.site.context));
  const watching = watch(options, {
    onProgress: progress.show,
    onBuild(report) {
      progress.clear();
      printFindings(last ? newsIn(report, last) : report, settings, flags, printer);
      printer.line(
        last
          ? changeLine(report, settings, printer.paint)
          : summaryOf(report, settings, performance.now(), printer.paint),
      );
      last = report;
    },
    onProblem(problem) {
      progress.clear();
      printer.findings('error', [{ problem }]);
    },
  });
  void watching.ready.then(
    () => signal.aborted || printer.line(printer.paint('dim', 'Watching for changes; Ctrl-C stops')),
  );
  if (!signal.aborted) await once(signal, 'abort');
  await watching.close();
  progress.clear();
  return 0;
};

/** A report without the findings that the one before it had. */
function newsIn(report: BuildReport, before: BuildReport): BuildReport {
  const keyOf = ({ uri, problem }: Finding): string => JSON.stringify([uri, problem.message, problem.location]);
  const fresh = (kind: 'broken' | 'errors' | 'warnings'): Finding[] => {
    if (report[kind] === before[kind]) return [];
    const known = new Set(before[kind].map(keyOf));
    return report[kind].filter((finding) => !known.has(keyOf(finding)));
  };
  return { ...report, broken: fresh('broken'), errors: fresh('errors'), warnings: fresh('warnings') };
}

/** `content/about.xml changed: wrote about.html, 12 ms`, and what is still wrong. */
function changeLine(report: WatchReport, { site }: Settings, paint: Paint): string {
  const { changed, written, removed, broken, errors, milliseconds } = report;
  const named = ([first = '', ...others]: readonly string[], noun: string): string =>
    others.length === 0 ? inert(first) : counted(others.length + 1, noun);
  const sources = changed.map((path) => relative(site.context, path));
  const done = [
    written.length > 0 && `wrote ${named(written, 'file')}`,
    removed.length > 0 && `removed ${named(removed, 'file')}`,
  ].filter(Boolean);
  const left = [
    broken.length > 0 && counted(broken.length, 'broken link'),
    errors.length > 0 && counted(errors.length, 'error'),
  ].filter(Boolean);
  const cause = `${sources.length > 0 ? named(sources, 'source') : 'The site'} changed`;
  const line = `${cause}: ${done.join(', ') || 'nothing to write'}, ${duration(milliseconds)}`;
  return left.length === 0 ? paint('green', line) : `${line}; ${paint('red', left.join(', '))}`;
}
