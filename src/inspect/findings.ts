import type { Finding } from '../build/report.js';
import { located, problemOf, type Location, type Problem } from '../diagnostic/site-error.js';

/** What a check has found. A problem that is met on several ways is kept once. */
export class Findings {
  private readonly found = { error: new Map<string, Problem>(), warning: new Map<string, Problem>() };

  error(problem: Problem): void {
    this.found.error.set(keyOf(problem), problem);
  }

  warn(problem: Problem): void {
    this.found.warning.set(keyOf(problem), problem);
  }

  hasError(problem: Problem): boolean {
    return this.found.error.has(keyOf(problem));
  }

  /** What `work` gives. If it fails, that is an error at `location`, and the check goes on. */
  async attempt<T>(location: Location, work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.error(problemOf(located(error, location)));
      return undefined;
    }
  }

  /** By file and line. */
  list(severity: 'error' | 'warning'): Finding[] {
    return [...this.found[severity]].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, problem]) => ({ problem }));
  }
}

function keyOf({ location, message }: Problem): string {
  return `${location?.uri} ${String(location?.line).padStart(9)} ${message}`;
}
