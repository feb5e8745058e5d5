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

/** Collects the trace of one piece of work. */
export class Recorder {
  private readonly reads = new Set<Dependency>();
  private readonly warnings = new Set<Problem>();
  private readonly files = new Set<ExtraFile>();

  read(dependency: Dependency): void {
    this.reads.add(dependency);
  }

  warn(problem: Problem): void {
    this.warnings.add(problem);
  }

  add(file: ExtraFile): void {
    this.files.add(file);
  }

  /** Takes on the trace of work whose result is used here. */
  adopt({ reads, warnings, files }: Trace): void {
    this.reads.add(reads);
    for (const warning of warnings) this.warnings.add(warning);
    for (const file of files) this.files.add(file);
  }

  trace(): Trace {
    const reads = [...this.reads];
    return {
      reads: reads.length === 1 && reads[0] ? reads[0] : reads,
      warnings: [...this.warnings],
      files: [...this.files],
    };
  }
}
