import { relative } from 'node:path';
import type { Finding } from '../build/report.js';
import type { Location, Step } from '../diagnostic/site-error.js';
import { excerptAt } from '../source/excerpt.js';
import { displayLocation, pathOf } from '../source/uri.js';
import { counted, inert, type Paint } from './terminal.js';

export type Severity = 'error' | 'warning' | 'note';

/** How messages are shown. */
export interface Style {
  /** The URI of the site's folder, which paths are shown from. */
  readonly context: string;
  readonly paint: Paint;
  /** Shows every page of a cause, and JavaScript stacks. */
  readonly verbose: boolean;
}

const COLOURS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;
const MOST = { causes: 40, variants: 5, names: 3, steps: 8 };

/** Findings as text. One cause that breaks many pages is shown once, with a count. */
export function formatFindings(severity: Severity, findings: readonly Finding[], style: Style, whole: boolean): string {
  const causes = groupedByCause(findings);
  const shown = whole || style.verbose ? causes : causes.slice(0, MOST.causes);
  const rest = causes.length - shown.length;
  const blocks = shown.map((group) => `${formatCause(severity, group, style).join('\n')}\n\n`);
  return blocks.join('') + (rest > 0 ? `and ${counted(rest, `more ${severity}`)}; --verbose shows all\n\n` : '');
}

/** Findings as GitHub Actions' commands, which mark the lines that they name. */
export function formatAnnotations(severity: 'error' | 'warning', findings: readonly Finding[]): string {
  const escaped = (text: string, more = ''): string =>
    text.replace(new RegExp(`[%\r\n${more}]`, 'g'), encodeURIComponent);
  const lines = groupedByCause(findings).map(([{ problem, uri }, ...others]) => {
    const { location, message, hint } = problem;
    const file = location?.uri.startsWith('file:')
      ? relative(process.env.GITHUB_WORKSPACE ?? '.', pathOf(location.uri))
      : undefined;
    const title =
      uri === undefined ? undefined : `${uri || '/'}${others.length > 0 ? ` and ${others.length} more` : ''}`;
    const properties = Object.entries({ file, line: file && location?.line, col: file && location?.column, title })
      .filter(([, value]) => value)
      .map(([name, value]) => `${name}=${escaped(String(value), ':,')}`);
    return `::${severity} ${properties.join(',')}::${escaped(hint ? `${message}\n${hint}` : message)}\n`;
  });
  return lines.join('');
}

type Group = [Finding, ...Finding[]];

/** Messages that differ only in what they quote, at one place, have one cause: a thousand absent images, say. */
function groupedByCause(findings: readonly Finding[]): Group[] {
  const groups = new Map<string, Group>();
  for (const finding of findings) {
    const { message, location } = finding.problem;
    const key = JSON.stringify([message.replace(/"[^"]*"/g, '""'), location?.uri, location?.line, location?.column]);
    if (groups.get(key)?.push(finding) === undefined) groups.set(key, [finding]);
  }
  // A page that fails matters more than a link to one that is not there.
  const rank = ([{ problem }]: Group): number => (problem.status === 404 ? 1 : 0);
  return [...groups.values()].sort((a, b) => rank(a) - rank(b));
}

function formatCause(severity: Severity, group: Group, style: Style): string[] {
  const { paint, verbose, context } = style;
  const [{ problem }] = group;
  const { location, message, hint, stack, trail = [] } = problem;
  const place = (at: Location): string => inert(displayLocation(at, context));
  const row = (label: string, text: string): string => `  ${paint('dim', label.padEnd(10))} ${text}`;
  const some = <T>(items: readonly T[], most: number): readonly T[] => (verbose ? items : items.slice(0, most));
  const names = (uris: readonly string[]): string => {
    const shown = some(uris, MOST.names).map((uri) => inert(uri || '/'));
    return shown.join(', ') + (uris.length > shown.length ? ` and ${uris.length - shown.length} more` : '');
  };
  const step = ({ label, location: at, detail }: Step): string =>
    row(
      label,
      [at && place({ ...at, column: undefined }), detail && inert(at ? `(${detail})` : detail)]
        .filter(Boolean)
        .join(' '),
    );

  const pages = [...new Set(group.flatMap(({ uri }) => uri ?? []))];
  const referrers = [...new Set(group.flatMap((finding) => finding.referrers ?? []))].sort();
  const variants = [...new Set(group.map((finding) => finding.problem.message))].slice(1);
  const hidden = variants.length - some(variants, MOST.variants).length;
  const cause = (location ? `${paint('cyan', place(location))}  ` : '') + inert(message);
  const heading = paint('bold', paint(COLOURS[severity], severity));
  return [
    ...(pages.length > 0 ? [`${heading}  ${paint('bold', names(pages))}`, `  ${cause}`] : [`${heading}  ${cause}`]),
    ...(location ? excerptAt(location) : []).map(
      ({ number, text }) => `${paint('dim', `${String(number).padStart(7)} |`)} ${inert(text.trim())}`,
    ),
    ...some(variants, MOST.variants).map((variant) => row('likewise', inert(variant))),
    ...(hidden > 0 ? [row('likewise', `${hidden} more; --verbose shows all`)] : []),
    ...shortened(trail, verbose).map(step),
    ...(referrers.length > 0 ? [row('linked by', names(referrers))] : []),
    ...(hint ? [row('hint', inert(hint))] : []),
    ...(stack && verbose ? stack.split('\n').map((line) => `  ${inert(line)}`) : []),
  ];
}

/** A trail without its middle, where it is long. */
function shortened(trail: readonly Step[], verbose: boolean): readonly Step[] {
  if (verbose || trail.length <= MOST.steps) return trail;
  const half = MOST.steps / 2;
  return [
    ...trail.slice(0, half),
    { label: '…', detail: counted(trail.length - MOST.steps, 'more step') },
    ...trail.slice(-half),
  ];
}
