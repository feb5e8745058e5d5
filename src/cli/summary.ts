import { relative } from 'node:path';
import { failsStrict, type BuildReport, type Finding } from '../build/report.js';
import { START_URIS, type Settings } from '../build/settings.js';
import { offendsStrict } from '../diagnostic/site-error.js';
import { isInside } from '../source/disk.js';
import type { Flags } from './flags.js';
import type { Printer } from './printer.js';
import { counted, duration, type Paint } from './terminal.js';

/** Prints a build's problems, the gravest last, where they are seen first. */
export function printFindings(
  { warnings, broken, errors }: BuildReport,
  { strict }: Settings,
  flags: Flags,
  printer: Printer,
): void {
  if (flags.verbose)
    printer.findings(
      'note',
      warnings.filter(({ problem }) => problem.remark),
    );
  const shown = warnings.filter(({ problem }) => !problem.remark);
  const isError = ({ problem }: Finding): boolean => strict && offendsStrict(problem);
  printer.findings(
    'warning',
    shown.filter((finding) => !isError(finding)),
  );
  printer.findings('error', shown.filter(isError));
  printer.findings('error', [...broken, ...errors]);
}

/** The line or two that end a build. */
export function summaryOf(report: BuildReport, settings: Settings, milliseconds: number, paint: Paint): string {
  const { files, written, removed, broken, errors } = report;
  const warnings = report.warnings.filter(({ problem }) => !problem.remark).length;
  const isRefused = failsStrict(settings, report.warnings);
  const changes = [
    written.length < files && (written.length === 0 ? 'none changed' : `${written.length} changed`),
    removed.length > 0 && `${removed.length} removed`,
  ].filter(Boolean);
  const problems = [
    broken.length > 0 && counted(broken.length, 'broken link'),
    errors.length > 0 && counted(errors.length, 'error'),
    warnings > 0 && counted(warnings, 'warning') + (isRefused ? ', which --strict does not allow' : ''),
  ].filter(Boolean);
  const built = `Built ${counted(files, 'file')} in ${shownPath(settings.dest)}${changes.length > 0 ? ` (${changes.join(', ')})` : ''}, ${duration(milliseconds)}`;
  if (problems.length === 0) return paint('green', built);
  const list = settings.brokenLinks ? `listed in ${shownPath(settings.brokenLinks)}` : '-b FILE lists them all';
  const advice = files === 0 && broken.length > 0 ? whyEmpty(broken, settings) : broken.length > 3 && list;
  const next = advice ? ` (${advice})` : '';
  return `${built}\n${paint(report.ok ? 'yellow' : 'red', problems.join(', '))}${next}`;
}

/** Where to look when not one page could be made. */
function whyEmpty(broken: readonly Finding[], { groups }: Settings): string {
  const areGiven = groups.some(({ starts }) => starts.length > 0);
  return areGiven && broken.every(({ problem }) => problem.message.startsWith('no pipeline matches'))
    ? START_URIS
    : '"cocoon check" lists what stands in the way, and what to do about it';
}

/** A path from the current folder, where it lies inside that. */
function shownPath(path: string): string {
  return isInside(path, process.cwd()) ? relative('.', path) || '.' : path;
}
