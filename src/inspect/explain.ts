import { pathToFileURL } from 'node:url';
import { siteUri } from '../links/target.js';
import { outputName } from '../build/output-name.js';
import type { Settings } from '../build/settings.js';
import { problemOf, SiteError, type Location, type Problem } from '../diagnostic/site-error.js';
import type { Variables } from '../pipeline/component.js';
import type { StageKind } from '../pipeline/plan.js';
import type { Site } from '../site/site.js';
import type { Observer } from '../sitemap/exchange.js';
import { elementOf } from '../sitemap/nodes.js';
import { showTemplate } from '../sitemap/template.js';
import { readsOf } from '../source/dependency.js';
import { Recorder, type Trace } from '../source/recorder.js';
import type { Opened } from '../source/sources.js';
import type { Document } from '../xml/tree.js';

/** A request that starts, or a statement that applies to it. `depth` counts the `cocoon:` requests around it. */
export type Waypoint = { readonly depth: number } & (
  | { readonly request: string }
  | { readonly statement: string; readonly location: Location; readonly variables: Variables }
);

export interface StageRun {
  readonly depth: number;
  readonly kind: StageKind;
  readonly type: string;
  readonly srcs: readonly string[];
  readonly location: Location;
  /** With the time of the stages inside it. */
  readonly milliseconds: number;
  /** Absent if it failed. */
  readonly result?: Document | Opened;
}

export interface Explanation {
  readonly route: readonly Waypoint[];
  /** In the order in which they ended, which is the order in which the data flows. */
  readonly stages: readonly StageRun[];
  readonly outcome: {
    readonly status?: number;
    readonly type?: string;
    readonly file?: string;
    readonly redirect?: string;
  };
  readonly problem?: Problem;
  readonly warnings: readonly Problem[];
  readonly files: readonly { readonly uri: string; readonly state: 'read' | 'listed' | 'found' | 'absent' }[];
}

/** Runs one request on a site that has served none, and tells all that happens. */
export async function explain(site: Site, given: string, settings: Settings): Promise<Explanation> {
  const route: Waypoint[] = [];
  const stages: StageRun[] = [];
  let depth = 0;
  const observer: Observer = {
    request: (request, at) => route.push({ depth: at, request }),
    statement(statement, at, variables = {}) {
      const pattern = statement.kind === 'match' ? ` "${showTemplate(statement.pattern)}"` : '';
      route.push({
        depth: at,
        statement: elementOf(statement) + pattern,
        location: statement.location,
        variables,
      });
    },
    async stage({ component: { kind }, type, srcs, location }, run) {
      const start = performance.now();
      let result;
      depth++;
      try {
        return (result = await run());
      } finally {
        stages.push({ depth: --depth, kind, type, srcs, location, milliseconds: performance.now() - start, result });
      }
    },
  };
  const { trace, ...ending } = given.startsWith('cocoon:')
    ? await askInside(site, given, observer)
    : await ask(site, given, observer, settings);
  return { route, stages, ...ending, warnings: trace.warnings, files: filesOf(trace) };
}

type Asked = Pick<Explanation, 'outcome' | 'problem'> & { trace: Trace };

async function ask(
  site: Site,
  given: string,
  observer: Observer,
  { defaultFilename, groups }: Settings,
): Promise<Asked> {
  const uri = siteUri(given);
  if (uri === undefined) throw new SiteError(`the URI "${given}" is outside the site`);
  const snapshot = site.snapshot();
  await site.enter({ uri }, snapshot);
  const { answer, trace, queryRead } = await site.respond({ uri, observer }, snapshot);
  if (answer.kind === 'redirect') return { trace, outcome: { redirect: answer.uri } };
  if (answer.kind === 'failure')
    return { trace, outcome: { status: answer.problem.status ?? 500 }, problem: answer.problem };
  const { status, type, mime, problem } = answer;
  if (status >= 400) return { trace, outcome: { status, type }, problem };
  const confirmExtensions = groups[0]?.confirmExtensions ?? true;
  return {
    trace,
    outcome: { status, type, file: outputName({ uri, type, queryRead }, { defaultFilename, confirmExtensions, mime }) },
  };
}

async function askInside(site: Site, uri: string, observer: Observer): Promise<Asked> {
  const recorder = new Recorder();
  const { door } = await site.enter({ uri: '', observer }, site.snapshot(), recorder);
  const ending = await door.open(uri).then(
    ({ type }) => ({ outcome: { status: 200, type } }),
    (error: unknown) => ({ outcome: { status: problemOf(error).status ?? 500 }, problem: problemOf(error) }),
  );
  return { ...ending, trace: recorder.trace() };
}

function filesOf({ reads }: Trace): Explanation['files'] {
  const states = new Map<string, Explanation['files'][number]['state']>();
  for (const { kind, target, stamp } of readsOf(reads)) {
    if (kind === 'setting') continue;
    const state = stamp === 'absent' ? stamp : kind === 'content' ? 'read' : kind === 'listing' ? 'listed' : 'found';
    if (state !== 'found' || !states.has(target)) states.set(target, state);
  }
  return [...states]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([path, state]) => ({ uri: pathToFileURL(path).href, state }));
}
