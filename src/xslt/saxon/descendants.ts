// saxon-js runs `//a[test]` five times more slowly than `/descendant::a[test]`, as it has to sort the result.
// The two are the same unless the test depends on position.

const COMPARISONS = new Set('= < > eq ne lt le gt ge and or'.split(' '));
/** With these, a comparison need not be the outermost operation. */
const LOOSER = new Set([',', 'then', 'return']);
const POSITIONAL = /(^|[:}])(position|last|function-lookup)$/;
const BOOLEAN_FUNCTIONS = new Set('not contains starts-with ends-with matches exists empty'.split(' '));
const ENDS_OPERAND = /^[\])]$|^['"\w.]/;

/** The tokens of the predicate that opens at `open`, without those in brackets; none if it may ask for the position. */
function predicateAt(tokens: readonly string[], open: number): [outer: string[], close: number] | undefined {
  const outer: string[] = [];
  for (let i = open + 1, depth = 0; i < tokens.length; i++) {
    const token = tokens[i]!;
    if (POSITIONAL.test(token)) return undefined;
    if (')]}'.includes(token) && depth-- === 0) return [outer, i];
    if (depth === 0) outer.push(token);
    if ('([{'.includes(token)) depth++;
  }
  return undefined;
}

/** Whether an expression plainly gives a boolean or nodes, and so never a number. */
function isTest(outer: readonly string[]): boolean {
  if (outer.some((token) => LOOSER.has(token))) return false;
  if (outer.length === 2 && outer[0] === '@') return true;
  if (outer.length === 3 && BOOLEAN_FUNCTIONS.has(outer[0]!) && outer[1] === '(') return true;
  const compares = (token: string, i: number): boolean =>
    COMPARISONS.has(token) && (!/\w/.test(token) || ENDS_OPERAND.test(outer[i - 1] ?? ''));
  return outer.some(compares);
}

/** Whether the name test at `index` follows `//` and has predicates, none of which depends on position. */
export function isFilteredDescendant(tokens: readonly string[], index: number): boolean {
  if (tokens[index - 1] !== '/' || tokens[index - 2] !== '/' || tokens[index + 1] !== '[') return false;
  for (let open = index + 1; tokens[open] === '[';) {
    const predicate = predicateAt(tokens, open);
    if (!predicate || !isTest(predicate[0])) return false;
    open = predicate[1] + 1;
  }
  return true;
}

/** Whether the `//` before the name test at `index` starts at the root, a variable or a call, and so likely at a document. */
export function isFromAfar(tokens: readonly string[], index: number): boolean {
  const before = tokens[index - 3];
  return before === undefined || /^[(),[=<>|]$/.test(before) || tokens[index - 4] === '$';
}
