import { SiteError } from '../diagnostic/site-error.js';
import { defineReader } from '../pipeline/component.js';
import type { Declared } from './frame.js';
import { namedPipeline, withInherited } from './named-pipeline.js';
import type { Call } from './nodes.js';
import type { Arguments } from './place.js';
import { argumentsOf, deeper, inputValues, named, observe, redirection } from './position.js';
import type { Position, Routing } from './position.js';
import type { Router } from './route.js';
import { expand } from './variables.js';

/** Calls a resource, a named pipeline or the flow. */
export async function routeCall(call: Call, at: Position, router: Router): Routing {
  const { place } = at;
  const name = await expand(call.name, at);
  const given = await argumentsOf(call, at);
  observe(call, at, { [call.target]: name, ...given.parameters });
  if (call.target === 'pipeline') return routePipeline(namedPipeline(place.frame, name), given, at, router);
  if (call.target === 'resource') {
    const level = { variables: given.parameters ?? {}, outer: at.level };
    return router.body(named(place.frame.sitemap.resources, 'resource', name), { ...deeper(at), level });
  }
  const { flow } = place.frame.sitemap;
  if (!flow) throw new SiteError('this sitemap has no map:flow to call into');
  const controller = await place.component('controller', flow.language);
  const target = call.target === 'function' ? { function: name } : { continuation: name };
  const context = place.contextFor(controller, given);
  const status = await controller.component.call({ ...target, scripts: flow.scripts }, context);
  const redirected = redirection(place);
  if (redirected) return { place, plan: { ...redirected.plan, status } };
  if (status === undefined) throw new SiteError('the flow ended without sending a page');
  const component = defineReader({ read: () => ({ body: new Uint8Array() }) });
  const reader = { component, context, type: flow.language, srcs: [], location: call.location };
  return { place, plan: { kind: 'reader', reader, status } };
}

/** Runs a named pipeline, or one that is a component, in the frames that declare its statements. */
export async function routePipeline(declared: Declared, passed: Arguments, caller: Position, router: Router): Routing {
  const { sections, inputs } = withInherited(declared);
  const { src = passed.parameters?.src, parameters } = passed;
  const at = deeper(caller);
  const given = src === undefined ? { ...parameters } : { ...parameters, src: at.place.door.resolve(src) };
  const variables = { ...given, ...(await inputValues(inputs, given, at)) };
  for (const { body, frame } of sections) {
    const place = frame === at.place.frame ? at.place : at.place.in(frame);
    const routed = await router.body(body, { ...at, place, level: { variables, reaches: true, outer: at.level } });
    if (routed) return routed;
  }
  return undefined;
}
