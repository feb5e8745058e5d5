import type { Problem } from '../diagnostic/site-error.js';
import type { PatternPart } from '../pipeline/wildcard.js';
import type { Body, Match, Statement } from '../sitemap/nodes.js';
import type { Place } from '../sitemap/place.js';
import { prepare } from '../sitemap/position.js';
import { Draft } from '../sitemap/draft.js';
import { shapeOf } from '../sitemap/samples.js';
import { showTemplate } from '../sitemap/template.js';
import { expand } from '../sitemap/variables.js';

/** Texts for a wildcard that differ enough that only a pattern which takes any text takes them all. */
const FILLINGS = ['qzx', '7', 'Q_é-1.q', 'qzx/7/Q.q'];
const MOST_PATHS = 200;

/** The matches of a sitemap that no request reaches, because an earlier one answers all that they match. */
export async function hiddenMatches(place: Place): Promise<Problem[]> {
  const problems: Problem[] = [];
  const earlier: { match: Match; internalOnly: boolean }[] = [];
  for (const { body, internalOnly } of place.frame.sitemap.pipelines) {
    for (const match of body.filter((statement) => statement.kind === 'match')) {
      const shape = await shapeOf(match, place);
      if (!shape) continue;
      const rivals = earlier.filter((one) => internalOnly || !one.internalOnly).map((one) => one.match);
      const found = [impossibility(match, shape, place), await hiding(match, pathsOf(shape), rivals, place)];
      problems.push(...found.filter((problem) => problem !== undefined));
      if (alwaysEnds(match.body, place)) earlier.push({ match, internalOnly });
    }
  }
  return problems;
}

function impossibility(match: Match, shape: readonly PatternPart[], { frame }: Place): Problem | undefined {
  const { location } = match;
  const never = `the pattern "${showTemplate(match.pattern)}" never matches`;
  if (shape[0]?.kind === 'text' && shape[0].text.startsWith('/') && match.type !== 'regexp' && frame.prefix === '') {
    return { message: `${never}: a path has no leading slash`, location };
  }
  if (!shape.some((part) => part.kind === 'text' && /\?\w+=/.test(part.text))) return undefined;
  const hint = 'match the path, and read the parameter with {request-param:name}';
  return { message: `${never}: a path has no query`, location, hint };
}

async function hiding(match: Match, paths: string[], rivals: Match[], place: Place): Promise<Problem | undefined> {
  for (const rival of paths.length > 0 ? rivals : []) {
    if (!(await takesAll(rival, paths, place))) continue;
    return {
      message: `no request reaches the pattern "${showTemplate(match.pattern)}"`,
      location: match.location,
      trail: [{ label: 'hidden by', location: rival.location, detail: `match "${showTemplate(rival.pattern)}"` }],
      hint: 'the first match wins: move this one up, or remove it',
    };
  }
  return undefined;
}

function pathsOf(shape: readonly PatternPart[]): string[] {
  let paths = [''];
  for (const part of shape) {
    const texts =
      part.kind === 'run'
        ? FILLINGS.filter((text) => (part.slashes || !text.includes('/')) && (part.accepts?.test(text) ?? true))
        : part.kind === 'text'
          ? [part.text]
          : part.choices;
    paths = texts.flatMap((text) => paths.map((path) => path + text));
  }
  return paths.length > MOST_PATHS ? [] : paths;
}

async function takesAll(match: Match, paths: readonly string[], start: Place): Promise<boolean> {
  for (const path of paths) {
    const at = { place: start.in(start.frame, path), draft: new Draft(), depth: 0 };
    const [matcher, context] = await prepare('matcher', match, at);
    if (!(await matcher.match(await expand(match.pattern, at), context))) return false;
  }
  return true;
}

/** Whether routing cannot go on after a body. */
function alwaysEnds(body: Body, place: Place, depth = 0): boolean {
  const ends = (statement: Statement): boolean => {
    switch (statement.kind) {
      case 'select':
        return [statement.otherwise, ...statement.whens.map((when) => when.body)].every((inner) =>
          alwaysEnds(inner, place, depth),
        );
      case 'call': {
        const resource = place.frame.sitemap.resources.get(showTemplate(statement.name));
        return statement.target === 'resource'
          ? depth < 8 && alwaysEnds(resource ?? [], place, depth + 1)
          : statement.target !== 'pipeline';
      }
      case 'mount':
        return statement.passThrough !== true;
      default:
        return ['serializer', 'reader', 'redirect', 'error'].includes(statement.kind);
    }
  };
  return body.some(ends);
}
