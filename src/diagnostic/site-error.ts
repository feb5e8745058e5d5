/** A place in a source. `uri` is absolute; messages show it relative to the site. */
export interface Location {
  readonly uri: string;
  readonly line?: number;
  readonly column?: number;
}

/** One link in the chain that led to a problem, such as `run by sitemap.xmap:18 (match "**.html")`. */
export interface Step {
  readonly label: string;
  readonly location?: Location;
  readonly detail?: string;
}

/** Something wrong with a site, as plain data that can be cached and sent between threads. */
export interface Problem {
  /** The cause, starting in lower case, with no full stop. */
  readonly message: string;
  readonly location?: Location;
  /** What to do about it. */
  readonly hint?: string;
  /** Innermost first. */
  readonly trail?: readonly Step[];
  /** The HTTP status that it leads to: 404 for what is not found. Absent, it is 500. */
  readonly status?: number;
  /** Set on a warning that is only a remark, such as an `xsl:message`. `--verbose` shows it, and `--strict` allows it. */
  readonly remark?: boolean;
  /** Set on a warning that only guesses at a mistake. It is shown, but `--strict` allows it. */
  readonly advisory?: boolean;
  /** Set on a warning that fails the build although its page is written, such as a link that leads nowhere. */
  readonly fails?: boolean;
  /** The name of the limit that was passed, if that is the cause. */
  readonly limit?: string;
  /** A JavaScript stack, which only `--verbose` shows. */
  readonly stack?: string;
}

/** Whether `--strict` fails on a warning. */
export function offendsStrict({ remark, advisory }: Problem): boolean {
  return !remark && !advisory;
}

/** A fault in the site or its settings, as opposed to one in this program. */
export class SiteError extends Error {
  override readonly name = 'SiteError';
  readonly problem: Problem;

  constructor(message: string, details: Omit<Problem, 'message'> = {}) {
    super(message);
    this.problem = { ...details, message };
  }

  static of(problem: Problem): SiteError {
    return new SiteError(problem.message, problem);
  }
}

/** Describes anything that was thrown. */
export function problemOf(error: unknown): Problem {
  if (error instanceof SiteError) return error.problem;
  return error instanceof Error ? { message: error.message, stack: error.stack } : { message: String(error) };
}

/** The same failure, placed at `location` unless it already knows its own place. */
export function located(error: unknown, location: Location): SiteError {
  const problem = problemOf(error);
  return SiteError.of(problem.location ? problem : { ...problem, location });
}

/** A function that runs work, and places any `SiteError` from it at `location`, if there is one. */
export function placing(location: Location | undefined): <T>(work: () => T) => T {
  return (work) => {
    try {
      return work();
    } catch (error) {
      throw location && error instanceof SiteError ? located(error, location) : error;
    }
  };
}

/** The same failure, with one more step in its trail. */
export function reachedBy(error: unknown, step: Step): SiteError {
  const problem = problemOf(error);
  return SiteError.of({ ...problem, trail: [...(problem.trail ?? []), step] });
}

/** The `code` of a Node.js system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
