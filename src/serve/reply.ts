import type { Problem } from '../diagnostic/site-error.js';
import type { Dependency } from '../source/dependency.js';
import type { Body } from '../source/sources.js';
import type { Passed } from './pages.js';

/** Why a URL has no page. */
export interface Fault {
  readonly problem: Problem;
  readonly route: readonly Passed[];
}

/** What the server has to say to a URL, before HTTP's conditions and ranges apply. */
export interface Reply {
  readonly status: number;
  readonly type?: string;
  readonly body: Body;
  /** Equal for equal bodies. */
  readonly version: string;
  readonly headers: readonly (readonly [name: string, value: string])[];
  /** The reply stays the same while these hold. */
  readonly reads: Dependency;
  readonly fault?: Fault;
  readonly warnings?: readonly Problem[];
  /** Made for one visitor. Loading it again would start a flow anew or post a form twice. */
  readonly isPersonal?: boolean;
  /** The page that explains the fault, where the body is the site's own from `map:handle-errors`. */
  readonly explained?: () => Promise<Reply>;
}
