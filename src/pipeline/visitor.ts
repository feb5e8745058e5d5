import type { Problem } from '../diagnostic/site-error.js';
import type { Request } from './request.js';

/** A file that came with a form. */
export interface Upload {
  /** As the browser gave it, without any folder. */
  readonly fileName: string;
  readonly mimeType: string;
  readonly bytes: Uint8Array;
}

/** What a flow knows about the sources that a request may write. */
export interface Editing {
  /** The version of each source as the flow last read or wrote it, by URI. */
  readonly versions: Map<string, string>;
  /** When the page that is being answered was sent, in milliseconds since 1970. */
  readonly since?: number;
  /** The results of the writes that an identical request to the same continuation has done. */
  readonly done?: Map<string, unknown>;
}

/** What `cocoon serve` knows about a request. A build's request has no visitor. */
export interface Visitor {
  /** The same for all requests to one server. */
  readonly server: object;
  /** By the name of the field. */
  readonly uploads: ReadonlyMap<string, Upload>;
  /** Why this request may not write, unless it may. */
  readonly refusal: Problem | undefined;
  /** Says that a source was written, so that the rest of the request sees the change. */
  changed(): void;
  editing?: Editing;
}

/** Kept beside a request's attributes, and so out of the reach of templates and scripts. */
const visitors = new WeakMap<object, Visitor>();

export function visitorOf(request: Request): Visitor | undefined {
  return visitors.get(request.attributes());
}

/** Makes the request with these attributes a visitor's. */
export function admitVisitor(attributes: Map<string, unknown>, visitor: Visitor): void {
  visitors.set(attributes, visitor);
}
