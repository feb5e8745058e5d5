import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Finding } from '../build/report.js';
import { resolveSettings } from '../build/settings.js';
import { serve, type ServeOptions } from '../serve/server.js';
import { Site } from '../site/site.js';
import type { Flags } from './flags.js';
import { interruption } from './interruption.js';
import type { Run } from './main.js';
import type { Printer } from './printer.js';
import { inert } from './terminal.js';

/** A problem that was printed within this many milliseconds is not printed again. */
const REPEAT_AFTER = 5000;

type ServeFlags = Flags & ServeOptions & { readonly open?: boolean; readonly reload?: boolean };

export const run: Run<ServeFlags> = async (_args, flags, printer) => {
  const { signal } = interruption();
  const site = new Site(resolveSettings(flags).site);
  printer.from(site.context);
  const onProblem = problemPrinter(printer, flags);
  const serving = await serve({ ...flags, liveReload: flags.reload }, { onProblem });
  printer.line(
    `${printer.paint('green', 'Serving')} ${printer.paint('bold', serving.url)}  ${printer.paint('dim', 'Ctrl-C stops')}`,
  );
  // The server stays up without a root sitemap that works, and shows the site once it is mended.
  await site.enter({ uri: '' }, site.snapshot()).catch((error: unknown) => printer.failure(error));
  if (flags.open) openInBrowser(serving.url, printer);
  if (!signal.aborted) await once(signal, 'abort');
  await serving.close();
  return 0;
};

function problemPrinter(printer: Printer, { verbose }: Flags): (finding: Finding) => void {
  const recent = new Set<string>();
  return (finding) => {
    const { uri, problem } = finding;
    const key = JSON.stringify([problem.message, problem.location]);
    if (recent.has(key)) return;
    recent.add(key);
    setTimeout(() => recent.delete(key), REPEAT_AFTER).unref();
    if (problem.status !== 404 || verbose) printer.findings(uri === undefined ? 'warning' : 'error', [finding]);
    else if (uri !== 'favicon.ico') printer.line(printer.paint('dim', inert(`404 /${uri}  ${problem.message}`)));
  };
}

function openInBrowser(url: string, printer: Printer): void {
  const system = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
  const opener = process.env.BROWSER || system;
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () =>
      printer.line(`No browser was opened, as "${opener}" cannot be run. Set BROWSER to one that can.`),
    )
    .unref();
}
