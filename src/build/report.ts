import { offendsStrict, type Problem } from '../diagnostic/site-error.js';

/** A problem, with the page that has it. */
export interface Finding {
  /** The page's URI, where the problem belongs to one. */
  readonly uri?: string;
  readonly problem: Problem;
  /** The pages that link to it, in order. */
  readonly referrers?: readonly string[];
}

/** What a build did. Files are paths from the destination. */
export interface BuildReport {
  /** Whether there is no broken link and no error, and under `strict` no warning. */
  readonly ok: boolean;
  /** The number of files that the site has. */
  readonly files: number;
  /** The number of URIs whose pipelines ran; the others came from the cache. */
  readonly rendered: number;
  readonly written: readonly string[];
  readonly removed: readonly string[];
  /** The URIs that gave no file, in order. */
  readonly broken: readonly Finding[];
  /** Other failures, such as two pages that need one file. */
  readonly errors: readonly Finding[];
  readonly warnings: readonly Finding[];
}

/** Orders findings by URI, the same in every locale. */
export function byUri(a: Pick<Finding, 'uri'>, b: Pick<Finding, 'uri'>): number {
  return a.uri === b.uri ? 0 : (a.uri ?? '') < (b.uri ?? '') ? -1 : 1;
}

/** Whether `--strict` is on and meets a warning that it does not allow. */
export function failsStrict({ strict }: { readonly strict: boolean }, warnings: readonly Finding[]): boolean {
  return strict && warnings.some(({ problem }) => offendsStrict(problem));
}
