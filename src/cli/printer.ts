import { resolve } from 'node:path';
import type { Finding } from '../build/report.js';
import { problemOf } from '../diagnostic/site-error.js';
import { realPath } from '../source/disk.js';
import { displayUri, folderUri } from '../source/uri.js';
import { formatAnnotations, formatFindings, type Severity, type Style } from './messages.js';
import { painterFor, type Paint } from './terminal.js';

/** Where a command's words go: problems to standard error, and results to standard output. */
export class Printer {
  readonly paint: Paint = painterFor(process.stdout);
  private style: Style;

  constructor(private readonly flags: { context?: string; verbose?: boolean; json?: boolean }) {
    const context = folderUri(realPath(resolve(flags.context ?? '.')));
    this.style = { context, paint: painterFor(process.stderr), verbose: flags.verbose ?? false };
  }

  /** Shows paths from another folder, once the settings have named the site's. */
  from(context: string): void {
    this.style = { ...this.style, context };
  }

  line(text: string): void {
    process.stdout.write(`${text}\n`);
  }

  /** Only the first few dozen causes are shown, unless `whole` is set. */
  findings(severity: Severity, findings: readonly Finding[], whole = false): void {
    process.stderr.write(formatFindings(severity, findings, this.style, whole));
    if (process.env.GITHUB_ACTIONS === 'true' && severity !== 'note') {
      process.stdout.write(formatAnnotations(severity, findings));
    }
  }

  /** Prints a value as JSON, with each location as `{ file, line, column }`. */
  json(value: unknown): void {
    const shown = (key: string, part: unknown): unknown => {
      if (key === 'stack' && !this.style.verbose) return undefined;
      if (key !== 'location' || typeof part !== 'object' || part === null || !('uri' in part)) return part;
      const { uri, ...position } = part;
      return { file: displayUri(String(uri), this.style.context), ...position };
    };
    this.line(JSON.stringify(value, shown, 2));
  }

  /** Reports what ended a command. */
  failure(error: unknown): void {
    const errors = [{ problem: problemOf(error) }];
    if (this.flags.json) this.json({ ok: false, errors });
    else this.findings('error', errors);
  }
}
