import type { Request } from './request.js';

/** A point where a flow can go on, as scripts and views see it. */
export interface WebContinuation {
  readonly id: string;
  getParent(): WebContinuation | undefined;
}

/** What a flow hands to the pipeline that it calls. */
export interface FlowView {
  readonly data: unknown;
  readonly continuation?: WebContinuation;
}

/** Kept beside a request's attributes, and so out of the reach of what lists them. */
const views = new WeakMap<object, FlowView | undefined>();

export function flowViewOf(request: Request): FlowView | undefined {
  return views.get(request.attributes());
}

export function setFlowView(request: Request, view: FlowView | undefined): void {
  views.set(request.attributes(), view);
}
