import { SiteError } from '../diagnostic/site-error.js';
import type { Stage, StageKind } from '../pipeline/plan.js';
import { aggregatorOf } from './aggregate.js';
import { routePipeline } from './call.js';
import { defaultName } from './frame.js';
import type { Aggregate, Match, StageUse, View } from './nodes.js';
import { argumentsOf, observe, type Position, type Routing } from './position.js';
import type { Router } from './route.js';
import { showTemplate } from './template.js';
import { expand } from './variables.js';

/** Adds a generator or a transformer to the draft, or ends it with a serializer or a reader. */
export async function addStage(use: StageUse, at: Position, router: Router): Routing {
  const { place, draft } = at;
  const view = viewOf(at);
  if (use.kind === 'serializer' && view?.position === 'last') return enter(view, at, router);
  const type = use.type ?? defaultName(place.frame, use.kind);
  const found = await place.lookUp(use.kind, type);
  const given = await argumentsOf(use, at);
  observe(use, at, () => ({ type, ...(given.src === undefined ? {} : { src: given.src }), ...given.parameters }));
  const ending = use.mimeType || use.status ? await endingOf(use, at) : undefined;
  const isEnd = use.kind === 'serializer' || use.kind === 'reader';

  if ('pipeline' in found) {
    const routed = await routePipeline(found, given, { ...at, inView: true }, router);
    if (isEnd !== (routed !== undefined)) {
      throw new SiteError(
        `the ${use.kind} pipeline "${type}" must ${isEnd ? '' : 'not '}end in a serializer or a reader`,
      );
    }
    if (routed) return { place: routed.place, plan: { ...routed.plan, ...ending } };
  } else {
    const srcs = given.src === undefined ? [] : [given.src];
    const { component, mimeType } = found;
    const context = place.contextFor(found, given);
    const stage = <C>(component: C) => ({
      component,
      context,
      type,
      srcs,
      location: use.location,
      runBy: runBy(at.match),
    });
    if (component.kind === 'serializer')
      return { place, plan: draft.serialize(stage(component), { mimeType, ...ending }) };
    if (component.kind === 'reader') return { place, plan: draft.read(stage(component), { mimeType, ...ending }) };
    if (component.kind === 'generator') draft.generate(stage(component));
    else draft.transform(stage(component));
  }
  if (!view) return undefined;
  const labels = [...use.labels, ...(('label' in found && found.label?.split(/[\s,]+/)) || [])];
  return startsAfter(view, use.kind, labels) ? enter(view, at, router) : undefined;
}

export async function addAggregate(aggregate: Aggregate, at: Position, router: Router): Routing {
  const view = viewOf(at);
  const labelled = aggregate.parts.filter(({ labels }) => view?.label !== undefined && labels.includes(view.label));
  const { component, srcs } = await aggregatorOf(aggregate, labelled.length > 0 ? labelled : aggregate.parts, at);
  observe(aggregate, at, () => Object.fromEntries(srcs.map((src, index) => [`part ${index + 1}`, src])));
  const context = at.place.contextFor({ component, settings: {} });
  at.draft.generate({
    component,
    context,
    type: 'aggregate',
    srcs,
    location: aggregate.location,
    runBy: runBy(at.match),
  });
  const starts = view && (labelled.length > 0 || startsAfter(view, 'generator', aggregate.labels));
  return starts ? enter(view, at, router) : undefined;
}

function runBy(match: Match | undefined): Stage['runBy'] {
  return match && { label: 'run by', location: match.location, detail: `match "${showTemplate(match.pattern)}"` };
}

/** The view that the request asks for, if this sitemap has it. */
function viewOf({ place, inView }: Position): View | undefined {
  const { views } = place.frame.sitemap;
  return inView || views.size === 0 ? undefined : views.get(place.request.param('cocoon-view') ?? '');
}

function startsAfter(view: View, kind: StageKind, labels: readonly string[]): boolean {
  return view.label === undefined ? view.position === 'first' && kind === 'generator' : labels.includes(view.label);
}

function enter(view: View, at: Position, router: Router): Routing {
  return router.body(view.body, { ...at, inView: true });
}

/** The type and status that a statement gives, with no key for one that it leaves open. */
async function endingOf(use: StageUse, at: Position): Promise<{ mimeType?: string; status?: number }> {
  const mimeType = use.mimeType && (await expand(use.mimeType, at)).trim();
  const status = use.status && (await expand(use.status, at)).trim();
  const isStatus = /^[2-5]\d\d$/.test(status ?? '');
  // Apache Cocoon passes over one that is no number.
  if (status && !isStatus) {
    const message = `status-code is "${status}", but must be a number from 200 to 599`;
    at.place.door.warn({ message, location: use.location });
  }
  return { ...(mimeType ? { mimeType } : {}), ...(isStatus ? { status: Number(status) } : {}) };
}
