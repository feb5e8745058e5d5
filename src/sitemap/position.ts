import { pastLimit } from '../diagnostic/limits.js';
import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import type { Context, Kind, Variables } from '../pipeline/component.js';
import type { Plan } from '../pipeline/plan.js';
import type { Draft } from './draft.js';
import { defaultName, type Configured } from './frame.js';
import type { Input, Match, Statement, Use } from './nodes.js';
import type { Arguments, Place } from './place.js';
import { plainText } from './template.js';
import { expand, expandAll, expandUri, type Standpoint } from './variables.js';

/** Where routing stands. */
export interface Position extends Standpoint {
  readonly draft: Draft;
  /** The innermost match. */
  readonly match?: Match;
  /** How many mounts and calls lead here. */
  readonly depth: number;
  /** Inside a view, no other view starts. */
  readonly inView?: boolean;
}

/** A plan, with the place where it was completed. */
export interface Routed {
  readonly plan: Plan;
  readonly place: Place;
}

/** What a statement comes to: a plan, or nothing if routing goes on after it. */
export type Routing = Promise<Routed | undefined>;

/** The position inside a mount or a call. */
export function deeper(at: Position): Position {
  const { limits } = at.place.door;
  if (at.depth < limits['include-depth']) return { ...at, depth: at.depth + 1 };
  throw pastLimit('mounts or calls lead back to themselves', 'include-depth', limits);
}

export function observe(
  statement: Statement,
  { place: { visit } }: Position,
  variables?: Variables | (() => Variables),
): void {
  visit.exchange.observer?.statement?.(
    statement,
    visit.depth,
    typeof variables === 'function' ? variables() : variables,
  );
}

export async function argumentsOf({ src, parameters, values }: Use, at: Position): Promise<Arguments> {
  return {
    src: src && (plainText(src) ?? (await expandUri(src, at, 'file'))),
    parameters: parameters.size > 0 ? await expandAll(parameters, at) : undefined,
    values: values && (await expandAll(values, at)),
  };
}

export type Prepared<K extends Kind> = readonly [Configured<K>['component'], Context];

/** The matcher, selector or action that a statement uses, with its context. */
export async function prepare<K extends Kind>(kind: K, use: Use, at: Position): Promise<Prepared<K>> {
  const configured = await at.place.component(kind, use.type ?? defaultName(at.place.frame, kind));
  return [configured.component, at.place.contextFor(configured, await argumentsOf(use, at))];
}

/** The value of each `map:param`: the one given, else its default. */
export async function inputValues(inputs: readonly Input[], given: Variables, at: Position): Promise<Variables> {
  const values: [string, string][] = [];
  for (const { name, fallback, location } of inputs) {
    const value = Object.hasOwn(given, name) ? given[name] : fallback && (await expand(fallback, at));
    if (value === undefined) {
      throw new SiteError(`the parameter "${name}" is required`, { location, hint: 'pass it, or give it a default' });
    }
    values.push([name, value]);
  }
  return Object.fromEntries(values);
}

/** The plan for a redirect that an action or a flow has asked for. */
export function redirection(place: Place): Routed | undefined {
  const uri = place.redirectedTo;
  return uri === undefined ? undefined : { place, plan: { kind: 'redirect', uri, permanent: false } };
}

/** The resource or action set that a statement names. */
export function named<T>(things: ReadonlyMap<string, T>, noun: string, name: string): T {
  const thing = things.get(name);
  if (thing === undefined) throw new SiteError(`no ${noun} is named "${name}"${didYouMean(name, things.keys())}`);
  return thing;
}
