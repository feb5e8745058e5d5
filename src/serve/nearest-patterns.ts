import type { Location } from '../diagnostic/site-error.js';
import type { Site } from '../site/site.js';
import { statementsIn } from '../sitemap/nodes.js';
import type { Place } from '../sitemap/place.js';
import { planFor } from '../sitemap/respond.js';
import { showTemplate } from '../sitemap/template.js';
import type { Snapshot } from '../source/snapshot.js';
import { escapePath } from '../source/uri.js';

const MOST = 5;
/** Comparing takes time in proportion to the square of this. */
const LONGEST_PATH = 200;

export interface Pattern {
  /** With the prefixes of the mounts above it. */
  readonly text: string;
  readonly location: Location;
  readonly internalOnly: boolean;
}

/** The patterns most like a path, from the sitemaps that a request for it enters. */
export async function nearestPatterns(path: string, site: Site, snapshot: Snapshot): Promise<Pattern[]> {
  const places = new Map<string, Place>();
  const sitemap = (place: Place): void => void places.set(place.frame.id, place);
  await site
    .enter({ uri: escapePath(path), observer: { sitemap } }, snapshot)
    .then((place) => planFor(place))
    .catch(() => undefined);
  const patterns = [...places.values()].flatMap(({ frame }) =>
    frame.sitemap.pipelines.flatMap(({ body, internalOnly }) =>
      [...statementsIn(body)].flatMap((statement) =>
        statement.kind === 'match'
          ? { text: frame.prefix + showTemplate(statement.pattern), location: statement.location, internalOnly }
          : [],
      ),
    ),
  );
  return patterns
    .map((pattern) => ({ pattern, cost: costOf(pattern.text, path.slice(0, LONGEST_PATH)) }))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, MOST)
    .map(({ pattern }) => pattern);
}

/** The edits that would make a path fit a wildcard pattern, for each character that the pattern spells out. */
function costOf(pattern: string, path: string): number {
  const tokens = pattern.match(/\*\*|%%\w+%%|%\w+%|[^]/g) ?? [];
  let costs = Array.from({ length: path.length + 1 }, (_, length) => length);
  for (const token of tokens) {
    const isRun = token === '*' || token.length > 1;
    const next = [(costs[0] ?? 0) + (isRun ? 0 : 1)];
    for (let index = 0; index < path.length; index++) {
      const [diagonal = 0, above = 0, left = 0] = [costs[index], costs[index + 1], next[index]];
      const isBarred = path[index] === '/' && !/^(\*\*|%%)/.test(token);
      next.push(
        isRun
          ? Math.min(above, left + Number(isBarred))
          : Math.min(diagonal + Number(token !== path[index]), above + 1, left + 1),
      );
    }
    costs = next;
  }
  const spelt = tokens.filter((token) => token.length === 1 && token !== '*').length;
  return ((costs.at(-1) ?? 0) + 1) / (spelt + 1);
}
