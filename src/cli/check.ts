import { failsStrict } from '../build/report.js';
import { resolveSettings } from '../build/settings.js';
import { check } from '../inspect/check.js';
import { Site } from '../site/site.js';
import type { Run } from './commands.js';
import { counted } from './terminal.js';

export const run: Run = async (_args, flags, printer) => {
  const settings = resolveSettings(flags);
  // A check leaves no file behind, not even a compiled stylesheet.
  const site = new Site({ ...settings.site, cache: settings.site.cache && 'read' });
  printer.from(site.context);
  const report = await check(site);
  const { sitemaps, stylesheets, errors, warnings } = report;
  const ok = errors.length === 0 && !failsStrict(settings, warnings);
  if (flags.json) {
    printer.json({ ok, ...report });
  } else {
    printer.findings('warning', warnings, true);
    printer.findings('error', errors, true);
    const found = [
      errors.length > 0 && counted(errors.length, 'error'),
      warnings.length > 0 && counted(warnings.length, 'warning'),
    ];
    const verdict = found.filter(Boolean).join(', ') || 'nothing stands in the way';
    printer.line(
      printer.paint(
        ok ? 'green' : 'red',
        `Checked ${counted(sitemaps, 'sitemap')} and ${counted(stylesheets, 'stylesheet')}: ${verdict}`,
      ),
    );
  }
  return ok ? 0 : 1;
};
