import type { Location } from '../diagnostic/site-error.js';
import type { Door } from '../source/door.js';
import { attributeOf, locationOf, originOf, type Element } from '../xml/tree.js';
import { XSLT } from '../xslt/compiler/read/grammar.js';
import type { Findings } from './findings.js';
import { isRemote, networkProblem, sourceProblem } from './missing.js';

const READ =
  /(?<![\w:-])(document|doc|unparsed-text)\s*\(\s*(?:(concat)\s*\(\s*)?(?:(['"])([^'"]+)\3\s*([,)])|\$([\w.-]+))/g;

/** A source that a stylesheet reads. Unless `isExact`, `uri` is only how its URI starts. */
export interface Read {
  readonly uri: string;
  readonly isExact: boolean;
  readonly location: Location;
}

/** The reads of an expression whose URI can be told, at least in part. `all` are the elements of the stylesheet. */
export function readsIn(expression: string, element: Element, all: readonly Element[], door: Door): Read[] {
  return [...expression.matchAll(READ)].flatMap(([, , concat, , literal, after, variable]) => {
    const start = literal ?? urlIn(variable ?? '', all);
    if (start === undefined) return [];
    const isExact = literal !== undefined && !concat && after === ')';
    return { uri: door.resolve(start, originOf(element)), isExact, location: locationOf(element) };
  });
}

/** A host that is not among `origins` is an error. A missing source is a warning, as a stylesheet may do without it. */
export async function checkRead(read: Read, door: Door, origins: readonly string[], findings: Findings): Promise<void> {
  const { uri, isExact, location } = read;
  const problem = isExact ? await sourceProblem(uri, door, location) : undefined;
  const remote = isRemote(uri) && (problem || !isExact) ? networkProblem(uri, origins, location) : undefined;
  if (remote) findings.error(remote);
  else if (problem) findings.warn(problem);
}

/** The URL that a variable's value starts with, followed through the variables that it starts with in turn. */
function urlIn(name: string, all: readonly Element[], depth = 0): string | undefined {
  const binding = all.find(
    (one) => one.name.uri === XSLT && /^(variable|param)$/.test(one.name.local) && attributeOf(one, 'name') === name,
  );
  if (!binding || depth > 4) return undefined;
  const first = binding.children.find(
    (child) => child.kind === 'element' || (child.kind === 'text' && child.value.trim()),
  );
  const inner = first?.kind === 'element' ? (attributeOf(first, 'select') ?? first.children[0]) : first;
  const text = attributeOf(binding, 'select') ?? (typeof inner === 'object' && 'value' in inner ? inner.value : inner);
  const [, url, variable] =
    /^[\s'"]*(?:concat\s*\([\s'"]*)?(?:(https?:\/\/[^\s'"]+)|\$([\w.-]+))/.exec(typeof text === 'string' ? text : '') ??
    [];
  return url ?? (variable && urlIn(variable, all, depth + 1));
}
