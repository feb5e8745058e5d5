import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { withinLimits } from '../diagnostic/watched.js';
import { defineController, type Context, type Controller, type Invocation } from '../pipeline/component.js';
import { setFlowView } from '../pipeline/flow-view.js';
import { visitorOf, type Visitor } from '../pipeline/visitor.js';
import { digest } from '../source/digest.js';
import { callParameters, loadScript, scriptGlobals } from './cocoon-object.js';
import type { ScriptLibraries } from './library.js';
import { diverged } from './replay.js';
import { Run, type Call } from './run.js';
import { stableIds } from './stable-ids.js';
import { ContinuationStore } from './store.js';

const stores = new WeakMap<object, ContinuationStore>();

function storeOf({ server }: Visitor, { sources }: Context): ContinuationStore {
  const store = stores.get(server) ?? new ContinuationStore(sources.limits);
  stores.set(server, store);
  return store;
}

/** Equal for a request that a browser sends again. */
function requestDigest({ request }: Context, { uploads }: Visitor): string {
  return digest(JSON.stringify([request.params(), [...uploads.values()].map(({ bytes }) => digest(bytes))]));
}

function callFor(invocation: Invocation, context: Context): Call {
  const visitor = visitorOf(context.request);
  const store = visitor && storeOf(visitor, context);
  // A server takes no id that a build would: anyone could write one.
  const keeper = store?.keeperFor(context.sources.base) ?? stableIds;
  const common = { context, keeper, visitor, journal: [], application: store?.application ?? new Map() };
  if ('function' in invocation) {
    return { ...common, history: { entry: invocation.function, steps: [] }, editing: visitor?.editing ?? {} };
  }
  const history = keeper.find(invocation.continuation);
  if (!history) {
    throw new SiteError('this page has expired: its continuation is too old, or unknown', {
      status: 404,
      limit: 'continuation-time',
      hint: 'start again from the first page',
    });
  }
  const editing = visitor && store?.resumption(invocation.continuation, requestDigest(context, visitor));
  return { ...common, history, editing: editing ?? {} };
}

/** Runs the scripts, then their function, until it ends or stops. */
function execute(run: Run, scripts: readonly string[], libraries: ScriptLibraries): void {
  const { realm, replay, globals, variables, call } = run;
  const { entry } = call.history;
  realm.define(scriptGlobals(run, libraries));
  const main = (): void => {
    for (const script of scripts) loadScript(run, script, libraries);
    const start = globals[entry];
    if (!Object.keys(globals).includes(entry) || typeof start !== 'function') {
      const known = Object.keys(globals).filter((name) => typeof globals[name] === 'function');
      throw new SiteError(`no flow function is named "${entry}"${didYouMean(entry, known)}`, { status: 404 });
    }
    variables.start();
    start(...(start.length > 0 ? callParameters(run).map(([, value]) => value) : []));
    run.exit();
  };
  try {
    withinLimits('the flow does not end', main);
  } catch (error) {
    replay.stop ??= { kind: 'failed', error };
  }
}

/** The `javascript` flow language. */
export function javascriptController(libraries: ScriptLibraries): Controller {
  return defineController({
    summary: 'Runs flow scripts in JavaScript.',
    async call(invocation, context) {
      const call = callFor(invocation, context);
      for (;;) {
        let tries = 0;
        const run = await context.sources.sync((door) => {
          // The door forgets the reads of a try that it repeats, and the journal spares the next try from making them.
          if (tries++ > 0) context.sources.volatile();
          const started = new Run(call, door);
          execute(started, invocation.scripts, libraries);
          return started;
        });
        const { stop } = run.replay;
        run.replay.end();
        if (stop?.kind === 'failed') throw run.realm.explain(stop.error);
        if (stop?.kind !== 'waiting') return conclude(run);
        await stop.wait?.();
      }
    },
  });
}

function conclude({ replay, answer, context, call, versions }: Run): number | undefined {
  if (replay.past) throw diverged();
  for (const [name, value] of answer.headers) context.reply.header(name, value);
  if (answer.target !== undefined) context.reply.redirect(answer.target);
  setFlowView(context.request, answer.view);
  if (call.visitor) call.visitor.editing = { ...call.editing, versions };
  return answer.status;
}
