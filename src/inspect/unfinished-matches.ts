import type { Problem } from '../diagnostic/site-error.js';
import { statementsIn, type Sitemap, type Statement } from '../sitemap/nodes.js';
import { showTemplate } from '../sitemap/template.js';

const STARTS = ['generator', 'aggregate'];
const MAY_END = ['serializer', 'reader', 'redirect', 'error', 'call', 'mount'];

/** The matches that start a pipeline which neither they nor any later statement can end. */
export function unfinishedMatches({ pipelines }: Sitemap): Problem[] {
  const statements = pipelines.flatMap(({ body }) => body);
  // A match falls through with its stages, so a serializer further down, with no generator of its own, may serve it.
  const lastShared = statements.findLastIndex((one) => holds(one, ['serializer', 'call']) && !holds(one, STARTS));
  return statements.slice(lastShared + 1).flatMap((one) =>
    one.kind === 'match' && holds(one, STARTS) && !holds(one, MAY_END)
      ? {
          message: `the pipeline for "${showTemplate(one.pattern)}" has no serializer`,
          location: one.location,
          hint: 'end it with map:serialize',
        }
      : [],
  );
}

function holds(statement: Statement, kinds: readonly string[]): boolean {
  return statementsIn([statement]).some(({ kind }) => kinds.includes(kind));
}
