import { problemOf, type Problem } from '../diagnostic/site-error.js';
import type { Stage } from '../pipeline/plan.js';
import type { Site } from '../site/site.js';
import type { Place } from '../sitemap/place.js';
import { planFor } from '../sitemap/respond.js';
import { samplesOf, type Sample } from '../sitemap/samples.js';
import { readsOf } from '../source/dependency.js';
import { Recorder } from '../source/recorder.js';
import type { Snapshot } from '../source/snapshot.js';
import { escapePath, pathOf } from '../source/uri.js';
import { filesLike, slashed } from './files-like.js';
import type { Finding } from './report.js';

/** What routing a path shows. Files are absolute paths with forward slashes; a folder's ends in one. */
interface Route {
  readonly answered: boolean;
  /** The files that its generators and readers would read, through `cocoon:` requests too. */
  readonly sources: string[];
  /** The files that matchers, selectors and mounts looked at. */
  readonly lookedAt: string[];
}

const LISTERS = /directory|traverse/i;

/**
 * The URIs that `--all` adds. It runs matchers backwards: a made-up path is routed, and where its marks turn up in the
 * name of a source, every file of that shape gives a real path.
 */
export async function unlinkedUris(site: Site, snapshot: Snapshot): Promise<{ uris: string[]; errors: Finding[] }> {
  const uris = new Set<string>();
  const errors = new Map<string, Problem>();
  const places = new Map<string, Place>();
  const tried = new Set<string>();

  const routeOf = async (path: string): Promise<Route> => {
    const recorder = new Recorder();
    const sitemap = (place: Place): void => {
      if (!place.visit.inside && !places.has(place.frame.id)) places.set(place.frame.id, place);
    };
    let sources: string[] | undefined;
    try {
      sources = await sourcesOf(await site.enter({ uri: escapePath(path), observer: { sitemap } }, snapshot, recorder));
    } catch (error) {
      const problem = problemOf(error);
      const hidesPages = problem.status !== 404 && problem.trail?.some(({ label }) => label === 'mounted at');
      if (hidesPages) errors.set(JSON.stringify(problem.location), problem);
    }
    const lookedAt = readsOf(recorder.trace().reads).map(({ target }) => slashed(target));
    return { answered: sources !== undefined, sources: sources ?? [], lookedAt };
  };

  /** `origin` is the file whose name filled in the last marks. */
  const explore = async ({ path, marks }: Sample, origin?: string): Promise<void> => {
    if (tried.has(`${origin} ${path}`) || uris.has(path)) return;
    tried.add(`${origin} ${path}`);
    const { answered, sources, lookedAt } = await routeOf(path);
    if (marks.length === 0) {
      const isUsed = origin === undefined || sources.includes(origin) || lookedAt.includes(origin);
      if (answered && isUsed && sources.every((source) => snapshot.disk.find(source).kind !== 'absent')) uris.add(path);
      return;
    }
    const count = (name: string): number => marks.filter(({ text }) => name.includes(text)).length;
    const shapes = [...new Set([...sources.toSorted((a, b) => count(b) - count(a)).slice(0, 1), ...lookedAt])].filter(
      count,
    );
    for (const shape of shapes) {
      for (const [file, values] of filesLike(shape, marks, site, snapshot)) {
        await explore({ path: filled(path, values), marks: marks.filter(({ text }) => !values.has(text)) }, file);
      }
    }
    // In `**images/*` nothing decides the first wildcard, and the shortest path will do.
    const shortest = filled(path, new Map(marks.map(({ text }) => [text, ''])));
    if (shapes.length === 0 && origin && marks.every(({ slashes }) => slashes) && !/(^|\/)\//.test(shortest)) {
      await explore({ path: shortest, marks: [] }, origin);
    }
  };

  await routeOf('');
  for (const place of places.values()) {
    for (const sample of await samplesOf(place)) await explore(sample);
  }
  return {
    uris: [...uris].map((path) => escapePath(path.normalize('NFC'))).sort(),
    errors: [...errors.values()].map((problem) => ({ problem })),
  };
}

/** The files that a request would start from, or nothing if no pipeline answers it. */
async function sourcesOf(place: Place, uri?: string, depth = 0): Promise<string[] | undefined> {
  const routed = depth < place.door.limits['include-depth'] ? await planFor(place, uri) : undefined;
  if (!routed) return undefined;
  const { plan } = routed;
  if (plan.kind === 'redirect') return [];
  const { srcs, context, type }: Stage = plan.kind === 'reader' ? plan.reader : plan.generator;
  const files: string[] = [];
  for (const src of srcs.map((one) => context.sources.resolve(one))) {
    if (src.startsWith('cocoon:')) files.push(...((await sourcesOf(routed.place, src, depth + 1)) ?? []));
    // This looks in each of the block's folders, and what is looked at is searched as well.
    if (src.startsWith('block:')) await context.sources.exists(src);
    if (src.startsWith('file:')) files.push(slashed(pathOf(LISTERS.test(type) ? src.replace(/\/?$/, '/') : src)));
  }
  return files;
}

function filled(path: string, values: ReadonlyMap<string, string>): string {
  return path.replace(new RegExp([...values.keys()].join('|'), 'g'), (mark) => values.get(mark) ?? mark);
}
