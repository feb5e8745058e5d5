import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { resolveSettings } from '../build/settings.js';
import { checkedCount } from '../build/values.js';
import { SiteError, type Location } from '../diagnostic/site-error.js';
import { explain, type Explanation, type StageRun, type Waypoint } from '../inspect/explain.js';
import { Site } from '../site/site.js';
import { bodySize } from '../source/body.js';
import { displayLocation, displayUri } from '../source/uri.js';
import { serialize } from '../xml/serialize.js';
import { rootElement } from '../xml/tree.js';
import { ignoreClosedPipe } from './closed-pipe.js';
import type { Flags } from './flags.js';
import type { Run } from './commands.js';
import type { Printer } from './printer.js';
import { counted, duration, inert } from './terminal.js';

const MOST_FILES = 30;

export const run: Run<Flags & { stage?: string }> = async ([uri = ''], flags, printer) => {
  const settings = resolveSettings(flags);
  const site = new Site(settings.site);
  printer.from(site.context);
  const explanation = await explain(site, uri, settings);
  const { stages, problem, warnings, files } = explanation;
  if (flags.json) {
    printer.json({
      ...explanation,
      stages: stages.map((stage) => ({ ...stage, result: resultOf(stage) })),
      files: files.map(({ uri: file, state }) => ({ file: displayUri(file, site.context), state })),
    });
    return problem ? 1 : 0;
  }
  const chosen = flags.stage === undefined ? undefined : stages[checkedCount('--stage', flags.stage) - 1];
  if (flags.stage === undefined) print(explanation, site.context, flags, printer);
  else if (chosen?.result) return printResult(chosen.result).then(() => 0);
  else if (!problem)
    throw new SiteError(`--stage is ${flags.stage}, but "${uri}" has ${counted(stages.length, 'stage')}`);
  printer.findings(
    'note',
    warnings.filter(({ remark }) => remark).map((remark) => ({ problem: remark })),
    true,
  );
  printer.findings(
    'warning',
    warnings.filter(({ remark }) => !remark).map((warning) => ({ problem: warning })),
  );
  printer.findings('error', problem ? [{ uri, problem }] : []);
  return problem ? 1 : 0;
};

function print({ route, stages, outcome, files }: Explanation, context: string, flags: Flags, printer: Printer): void {
  const { paint } = printer;
  const place = (location: Location): string => displayLocation({ ...location, column: undefined }, context);
  const section = (title: string, rows: readonly string[][]): void => {
    if (rows.length > 0) printer.line(`${paint('bold', title)}\n${aligned(rows).join('\n')}\n`);
  };
  const top = route[0]?.depth ?? 0;
  section(
    'Route',
    route.map((point) => routeRow(point, '  '.repeat(point.depth - top), place)),
  );
  section(
    'Stages, in the order in which they end (--stage N prints the result of one)',
    stages.map((stage, index) => [
      String(index + 1),
      place(stage.location),
      `${'  '.repeat(stage.depth)}${stage.type} ${stage.type === 'aggregate' ? '' : (stage.srcs[0] ?? stage.kind)}`,
      resultOf(stage),
      duration(stage.milliseconds),
    ]),
  );
  // Every request looks for settings files that most sites do without.
  const telling = files.filter(
    ({ uri, state }) => flags.verbose || state !== 'absent' || !SETTINGS_FILES.test(displayUri(uri, context)),
  );
  const shown = flags.verbose ? telling : telling.slice(0, MOST_FILES);
  const more =
    shown.length < telling.length ? [['and', `${telling.length - shown.length} more; --verbose shows all`]] : [];
  section('Files', [...shown.map(({ uri, state }) => [state, displayUri(uri, context)]), ...more]);
  const { status, type, file, redirect } = outcome;
  const result =
    redirect === undefined ? [`status ${status}`, type, file && `written as ${file}`] : [`a redirect to ${redirect}`];
  section('Result', [[result.filter(Boolean).join(', ')]]);
}

const SETTINGS_FILES = /^(WEB-INF\b|cocoon\.xconf$|plugins$|catalog\.x|CatalogManager)/;

function routeRow(point: Waypoint, indent: string, place: (location: Location) => string): string[] {
  if ('request' in point) return ['', `${indent}${point.depth > 0 ? 'cocoon://' : '/'}${point.request}`];
  const isMatch = point.statement.startsWith('match');
  const variables = Object.entries(point.variables)
    .filter(([name]) => name !== '0')
    .map(([name, value]) => `${isMatch || point.statement === 'act' ? `{${name}}` : name}="${value}"`);
  const otherwise = point.statement === 'select' && variables.length === 0 ? ['otherwise'] : [];
  return [place(point.location), `${indent}${[point.statement, ...variables, ...otherwise].join('  ')}`];
}

function resultOf({ result }: StageRun): string {
  if (!result) return 'failed';
  if ('body' in result) return counted(bodySize(result.body), 'byte');
  const root = rootElement(result);
  return `${root ? `<${root.name.qualified}>` : 'text'}, ${counted(result.info.size - 1, 'node')}`;
}

async function printResult(result: NonNullable<StageRun['result']>): Promise<void> {
  const body = 'body' in result ? result.body : serialize(result, { method: 'xml', indent: 'yes' });
  const chunks = body instanceof Uint8Array ? [body] : createReadStream(body.path);
  await pipeline(chunks, process.stdout, { end: false }).catch(ignoreClosedPipe);
}

function aligned(rows: readonly string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, cell.length)));
  return rows.map((row) =>
    `  ${row.map((cell, index) => inert(cell).padEnd(widths[index] ?? 0)).join('  ')}`.trimEnd(),
  );
}
