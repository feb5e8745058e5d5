import existsAction from '../components/actions/resource-exists.js';
import regexpMatcher from '../components/matchers/regexp.js';
import wildcardMatcher from '../components/matchers/wildcard.js';
import type { Problem } from '../diagnostic/site-error.js';
import { wildcardParts } from '../pipeline/wildcard.js';
import { defaultName } from '../sitemap/frame.js';
import { bodiesOf, bodyOf, type Act, type Body, type Match, type Statement } from '../sitemap/nodes.js';
import type { Place } from '../sitemap/place.js';
import { plainText, type Template } from '../sitemap/template.js';

/** The numbered variables of a match or an action: it has none above `highest`, for a `reason`. */
interface Level {
  readonly highest: number;
  readonly reason: string;
}

/** The uses of a variable such as `{2}` where the match or action that it refers to has none of that number. */
export async function emptyCaptures(place: Place): Promise<Problem[]> {
  const problems: Problem[] = [];
  // The innermost level comes first. One is left undefined if it could have any variable.
  const walk = async (body: Body, levels: readonly (Level | undefined)[]): Promise<void> => {
    for (const statement of body) {
      for (const path of templatesOf(statement).flatMap(pathsIn)) {
        const [, ups = '', digits] = /^((?:\.\.\/)*)(\d+)$/.exec(path) ?? [];
        const level = digits ? levels[ups.length / 3] : undefined;
        if (!level || Number(digits) <= level.highest) continue;
        const meant = levels.findIndex((other) => other && Number(digits) <= other.highest);
        const hint = meant < 0 ? undefined : `did you mean {${'../'.repeat(meant)}${digits}}?`;
        problems.push({
          message: `{${path}} is always empty: ${level.reason}`,
          location: statement.location,
          hint,
          advisory: true,
        });
      }
      const opens = statement.kind === 'match' || statement.kind === 'act';
      await walk(bodyOf(statement), opens ? [await levelOf(statement, place), ...levels] : levels);
    }
  };
  await walk(bodiesOf(place.frame.sitemap), []);
  return problems;
}

async function levelOf(statement: Match | Act, place: Place): Promise<Level | undefined> {
  const kind = statement.kind === 'match' ? 'matcher' : 'action';
  const found = await place.component(kind, statement.type ?? defaultName(place.frame, kind)).catch(() => undefined);
  if (statement.kind === 'act') {
    const isBare = found?.component === existsAction && statement.set === undefined;
    return isBare ? { highest: -1, reason: 'it refers to an action that captures nothing' } : undefined;
  }
  const pattern = plainText(statement.pattern);
  const highest = pattern === undefined ? undefined : capturesOf(pattern, found?.component);
  if (highest === undefined) return undefined;
  const captures = ['nothing', 'only {1}'][highest] ?? `only {1} to {${highest}}`;
  return { highest, reason: `the pattern "${pattern}" captures ${captures}` };
}

function capturesOf(pattern: string, matcher: unknown): number | undefined {
  if (matcher === wildcardMatcher) return wildcardParts(pattern).filter(({ kind }) => kind !== 'text').length;
  if (matcher === regexpMatcher) return pattern.replace(/\\.|\(\?:/g, '').split('(').length - 1;
  return undefined;
}

/** A statement's own templates, which are all expanded outside it. */
function templatesOf(statement: Statement): Template[] {
  const used =
    'parameters' in statement ? [...statement.parameters.values(), ...(statement.values?.values() ?? [])] : [];
  const all = [...used, 'src' in statement ? statement.src : undefined];
  if (statement.kind === 'match') all.push(statement.pattern);
  if (statement.kind === 'select') all.push(...statement.whens.map(({ test }) => test));
  if (statement.kind === 'aggregate') all.push(...statement.parts.map(({ src }) => src));
  if (statement.kind === 'mount') all.push(statement.prefix);
  if (statement.kind === 'call') all.push(statement.name);
  if (statement.kind === 'redirect') all.push(statement.uri);
  return all.filter((template) => template !== undefined);
}

function pathsIn(template: Template): string[] {
  return template.flatMap((piece) => {
    if (typeof piece === 'string') return [];
    return piece.kind === 'variable' ? [piece.path] : pathsIn(piece.key);
  });
}
