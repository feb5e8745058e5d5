import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Finding } from '../build/report.js';
import { resolveSettings } from '../build/settings.js';
import type { ServeHooks } from '../serve/handler.js';
import { serve, type ServeOptions } from '../serve/server.js';
import { Site } from '../site/site.js';
import type { Flags } from './flags.js';
import { interruption } from './interruption.js';
import type { Run } from './commands.js';
import type { Printer } from './printer.js';
import { inert } from './terminal.js';

/** A problem that was printed within this many milliseconds is not printed again. */
const REPEAT_AFTER = 5000;

type ServeFlags = Flags & ServeOptions & { readonly open?: boolean; readonly reload?: boolean };

export const run: Run<ServeFlags> = async (_args, flags, printer) => {
  const { signal } = interruption();
  const site = new Site(resolveSettings(flags).site);
  printer.from(site.context);
  const serving = await serve({ ...flags, liveReload: flags.reload }, hooksFor(printer, flags));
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

function hooksFor(printer: Printer, { verbose }: Flags): ServeHooks {
  const recent = new Set<string>();
  const isNews = ({ problem }: Finding): boolean => {
    const key = JSON.stringify([problem.message, problem.location]);
    if (recent.has(key)) return false;
    recent.add(key);
    setTimeout(() => recent.delete(key), REPEAT_AFTER).unref();
    return true;
  };
  return {
    onProblem(finding) {
      const { uri, problem } = finding;
      if (uri === 'favicon.ico' || !isNews(finding)) return;
      if (problem.status !== 404 || verbose) printer.findings('error', [finding]);
      else printer.line(printer.paint('dim', inert(`404 /${uri}  ${problem.message}`)));
    },
    onWarning(finding) {
      const { remark } = finding.problem;
      if ((verbose || !remark) && isNews(finding)) printer.findings(remark ? 'note' : 'warning', [finding]);
    },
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
