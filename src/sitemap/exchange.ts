import type { Problem } from '../diagnostic/site-error.js';
import type { SiteSettings, Variables } from '../pipeline/component.js';
import type { Library } from '../pipeline/library.js';
import type { StageWatcher } from '../pipeline/plan.js';
import type { Scope } from '../source/session.js';
import type { Frame } from './frame.js';
import type { Statement } from './nodes.js';
import type { Place } from './place.js';

/** Follows a request on its way. `depth` counts the `cocoon:` requests around what is reported. */
export interface Observer {
  /** A request starts. */
  request?(path: string, depth: number): void;
  /** A request enters a sitemap. */
  sitemap?(place: Place): void;
  /** A statement applies: a match or an action with its variables, a selector with the test that held, or a stage. */
  statement?(statement: Statement, depth: number, variables?: Variables): void;
  /** A component asks about the request. */
  asked?(question: string): void;
  readonly stage?: StageWatcher;
}

/** What an incoming request shares with the `cocoon:` requests inside it. */
export interface Exchange {
  readonly library: Library;
  readonly site: SiteSettings;
  readonly attributes: Map<string, unknown>;
  readonly observer?: Observer;
}

/** One request to a sitemap: incoming, forwarded, or for a `cocoon:` source. */
export interface Visit {
  readonly exchange: Exchange;
  /** Whether internal-only pipelines answer. */
  readonly inside: boolean;
  /** Whether the result is a source for another request, and not the response. */
  readonly isSource: boolean;
  readonly depth: number;
  /** Passed beside the URI. */
  readonly values: Variables;
  /** The response's headers. */
  readonly headers: [name: string, value: string][];
  readonly failure?: Problem;
  /** What loads `cocoon:` and other URIs for a frame. */
  scopeOf(frame: Frame): Scope;
}
