import type { Variables } from '../pipeline/component.js';
import type { Act, Templates } from './nodes.js';
import { named, observe, prepare, redirection, type Position, type Routing } from './position.js';
import type { Router } from './route.js';
import { expandAll } from './variables.js';

/** Runs an action or an action set, and on success the statements inside it. */
export async function routeAct(act: Act, at: Position, router: Router): Routing {
  const variables = act.set === undefined ? await runAction(act, at) : await runNamedSet(act, act.set, at);
  const redirected = redirection(at.place);
  if (redirected || !variables) return redirected;
  observe(act, at, variables);
  return router.body(act.body, { ...at, level: { variables, anchor: act.anchor, outer: at.level } });
}

async function runAction(act: Act, at: Position): Promise<Variables | undefined> {
  const [action, context] = await prepare('action', act, at);
  return action.act(context);
}

async function runNamedSet(caller: Act, name: string, at: Position): Promise<Variables | undefined> {
  const given = Object.entries(await expandAll(caller.parameters, at));
  const acts = named(at.place.frame.sitemap.actionSets, 'action set', name);
  return runSet(acts, new Map(given.map(([key, value]) => [key, [value]])), at);
}

/** The variables of all the actions that succeed. The caller's parameters win over an action's own. */
async function runSet(acts: readonly Act[], given: Templates, at: Position): Promise<Variables | undefined> {
  let merged: Variables | undefined;
  for (const act of acts) {
    if (redirection(at.place)) break;
    if (act.action !== undefined && !isRequested(act.action, at.place.request.params())) continue;
    const variables = await runAction({ ...act, parameters: new Map([...act.parameters, ...given]) }, at);
    if (!variables) continue;
    const nested = act.body.filter((statement) => statement.kind === 'act');
    const level = { variables, anchor: act.anchor, outer: at.level };
    merged = { ...merged, ...(await runSet(nested, given, { ...at, level })), ...variables };
  }
  return merged;
}

/** A form names the action to run as `cocoon-action=name`, or with a button called `cocoon-action-name`. */
function isRequested(action: string, params: readonly [string, string][]): boolean {
  return params.some(
    ([name, value]) => name === `cocoon-action-${action}` || (name === 'cocoon-action' && value === action),
  );
}
