import { pastLimit } from '../../diagnostic/limits.js';
import type { Pointer, Variables } from '../../jxpath/index.js';
import type { SyncSources } from '../../source/sources.js';
import type { TreeBuilder } from '../../xml/builder.js';
import type { Scope } from './expressions.js';

/** A compiled piece of a template. */
export type Render = (frame: Frame, out: TreeBuilder) => void;

export interface Macro {
  /** Each with its default. */
  readonly parameters: ReadonlyMap<string, string | undefined>;
  readonly body: Render;
}

/** The content of a macro's call, with the call that it stands in. */
export class CallBody {
  readonly #render: Render;
  readonly #outer: CallBody | undefined;

  constructor(render: Render, outer: CallBody | undefined) {
    this.#render = render;
    this.#outer = outer;
  }

  /** As in Cocoon, a body sees the variables of the macro that evaluates it. Static, so that no expression can call it. */
  static render(body: CallBody, frame: Frame, out: TreeBuilder): void {
    body.#render({ ...frame, call: body.#outer }, out);
  }
}

/** What all the frames of one rendering share. */
export interface Rendering {
  readonly sources: SyncSources;
  /** By `{namespace}name`. */
  readonly macros: Map<string, Macro>;
  steps: number;
}

/** Where a rendering stands. */
export interface Frame extends Scope {
  readonly rendering: Rendering;
  /** The variables that `jx:set` changes. */
  readonly own: Map<string, unknown>;
  readonly call: CallBody | undefined;
  readonly depth: number;
}

export function outerFrame(sources: SyncSources, variables: Variables, context: () => Pointer): Frame {
  const rendering = { sources, macros: new Map(), steps: 0 };
  return innerFrame({ rendering, variables, context, own: new Map(), call: undefined, depth: 0 });
}

/** A frame with variables of its own, for a loop, a macro or an import. */
export function innerFrame(outer: Frame, own = new Map<string, unknown>()): Frame {
  const { limits } = outer.rendering.sources;
  if (outer.depth >= limits.nesting) throw pastLimit('macros or imports lead back to themselves', 'nesting', limits);
  const variables: Variables = (name) => (own.has(name) ? own.get(name) : outer.variables(name));
  return { ...outer, own, variables, depth: outer.depth + 1 };
}

/** Counts an element or a turn of a loop. */
export function step({ rendering }: Frame): void {
  const { limits } = rendering.sources;
  if (++rendering.steps > limits['template-steps'])
    throw pastLimit('the template does not end', 'template-steps', limits);
}
