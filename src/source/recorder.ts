import type { Problem } from '../diagnostic/site-error.js';
import type { Dependency } from './dependency.js';
import type { Body } from './sources.js';

/** A further file that a page adds to the site. */
export interface ExtraFile {
  /** A URI reference, relative to the page. */
  readonly href: string;
  readonly body: Body;
  readonly type?: string;
}

/** What a piece of work read, and what it gave besides its result. */
export interface Trace {
  readonly reads: Dependency;
  readonly warnings: readonly Problem[];
  readonly files: readonly ExtraFile[];
}

const NOTHING: readonly never[] = [];

/** Collects the trace of one piece of work. A page has a dozen, and few of them ever get a warning or a file. */
export class Recorder {
  private readonly reads = new Set<Dependency>();
  private warnings: Set<Problem> | undefined;
  private files: Set<ExtraFile> | undefined;

  read(dependency: Dependency): void {
    if (dependency !== NOTHING) this.reads.add(dependency);
  }

  warn(problem: Problem): void {
    (this.warnings ??= new Set()).add(problem);
  }

  add(file: ExtraFile): void {
    (this.files ??= new Set()).add(file);
  }

  /** Takes on the trace of work whose result is used here. */
  adopt({ reads, warnings, files }: Trace): void {
    this.read(reads);
    if (warnings !== NOTHING) for (const warning of warnings) this.warn(warning);
    if (files !== NOTHING) for (const file of files) this.add(file);
  }

  trace(): Trace {
    const { warnings, files } = this;
    const reads = [...this.reads];
    return {
      reads: reads.length > 1 ? reads : (reads[0] ?? NOTHING),
      warnings: warnings ? [...warnings] : NOTHING,
      files: files ? [...files] : NOTHING,
    };
  }
}
