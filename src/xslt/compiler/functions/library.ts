import { SiteError } from '../../../diagnostic/site-error.js';
import { didYouMean } from '../../../diagnostic/suggest.js';
import { CORE_FUNCTIONS, inline } from '../../../xpath/functions.js';
import { inDocumentOrder } from '../../../xpath/order.js';
import { words } from '../../../xpath/strings.js';
import type { FunctionDefinition } from '../../../xpath/syntax.js';
import { Fragment, type Value } from '../../../xpath/values.js';
import type { Name } from '../../../xml/name.js';
import { childElements, type Element } from '../../../xml/tree.js';
import type { ExtensionFunction } from '../../engine.js';
import type { Routine } from '../program.js';
import type { Context } from '../read/context.js';
import { beyond, isXslt, nameAt, required } from '../read/grammar.js';
import { fail } from '../runtime/trace.js';
import type { Transformation } from '../runtime/transformation.js';
import { DATES } from './dates.js';
import { DYNAMIC } from './dynamic.js';
import { COMMON, MATH, SETS, STRINGS, XALAN } from './exslt.js';
import { VERSION_2 } from './version2.js';
import { XSLT_FUNCTIONS } from './xslt.js';

/** Where a function is called. */
export interface CallSite {
  readonly at: Element;
  readonly context: Context;
}

/** Functions by their local names. Some depend on where they are called. */
export type Library = Readonly<Record<string, FunctionDefinition | ((site: CallSite) => FunctionDefinition)>>;

const xalan = (): Library => ({ ...XALAN, evaluate: DYNAMIC.evaluate! });

const LIBRARIES = new Map<string, () => Library>([
  ['', () => XSLT_FUNCTIONS],
  ['http://exslt.org/common', () => COMMON],
  ['http://exslt.org/sets', () => SETS],
  ['http://exslt.org/math', () => MATH],
  ['http://exslt.org/strings', () => STRINGS],
  ['http://exslt.org/dates-and-times', () => DATES],
  ['http://exslt.org/dynamic', () => DYNAMIC],
  ['http://xml.apache.org/xalan', xalan],
  ['http://xml.apache.org/xslt', xalan],
  ['xalan://org.apache.xalan.lib.Extensions', xalan],
]);

/** The functions and kind tests that XPath and XSLT gained after 1.0; a final `*` stands for any ending. */
const LATER_FUNCTIONS = words(`abs accumulator-* adjust-* analyze-string apply attribute available-* avg base-uri
  codepoint* collation-key collection compare contains-token copy-of current-* data dateTime day-from-* days-from-*
  deep-equal default-* distinct-values doc doc-available document-node document-uri element element-with-id empty
  encode-for-uri ends-with environment-variable error escape-html-uri exactly-one exists filter fold-* for-each*
  format-date* format-integer format-time function function-arity function-lookup function-name has-children head hours-*
  idref if implicit-timezone in-scope-prefixes index-of innermost insert-before iri-to-uri json-* local-name-from-QName
  lower-case matches max min minutes-* month-from-* months-from-* namespace-node namespace-uri-f* nilled node-name
  normalize-unicode one-or-more outermost parse-* path prefix-from-QName QName random-number-generator regex-group remove
  replace resolve-* reverse root round-half-to-even schema-* seconds-* serialize snapshot sort static-base-uri
  string-join string-to-codepoints subsequence tail timezone-* tokenize trace transform type-available unordered
  unparsed-entity-public-id unparsed-text* upper-case uri-collection xml-to-json year-from-* years-from-* zero-or-one`);

/** The number of arguments with which a function of 1.0 belongs to a later version. */
const LATER_ARITIES = new Map(
  Object.entries({ key: 3, id: 2, lang: 2, sum: 2, round: 2, contains: 3, 'starts-with': 3, 'function-available': 2 }),
);

function isLater({ uri, local }: Name): boolean {
  if (uri !== '')
    return /^http:\/\/www\.w3\.org\/(?:2001\/XMLSchema|2005\/xpath-functions)|^http:\/\/saxon\.sf\.net/.test(uri);
  return LATER_FUNCTIONS.some((name) => (name.endsWith('*') ? local.startsWith(name.slice(0, -1)) : local === name));
}

/** The names of the built-in extension functions in a namespace. */
export function extensionsIn(namespace: string): string[] {
  return Object.keys(LIBRARIES.get(namespace)?.() ?? {});
}

/** A function that fails when it is called. */
export function failing(message: string, hint?: string): FunctionDefinition {
  return inline([], 'any', (_, { unit }) => unit.call(fail, unit.constant(message), unit.constant(hint)), {
    most: Infinity,
  });
}

/** The function of a name, if there is one. The stylesheet's own come first, then the site's. */
export function findFunction(name: Name, site: CallSite): FunctionDefinition | undefined {
  const { uri, local } = name;
  const from = (library: Library = {}): FunctionDefinition | undefined => {
    const found = Object.hasOwn(library, local) ? library[local] : undefined;
    return typeof found === 'function' ? found(site) : found;
  };
  const core = uri === '' && ((site.context.version2 && from(VERSION_2)) || CORE_FUNCTIONS.get(local));
  if (core) return core;
  const { functions, options } = site.context.symbols;
  const own = functions.get(name.id);
  if (own) return ownFunction(own.value);
  const added = options.functions.find((other) => other.namespace === uri && other.name === local);
  return added ? siteFunction(added) : from(LIBRARIES.get(uri)?.());
}

/** The function that a call means. An extension function that is missing is an error only when it is reached. */
export function functionAt(name: Name, arity: number, site: CallSite): FunctionDefinition {
  const { uri, local, qualified } = name;
  const { at, context } = site;
  const found = findFunction(name, site);
  if (found && uri === '' && LATER_ARITIES.get(local) === arity) throw beyond(at, `${local}() with ${arity} arguments`);
  if (found && uri !== '' && (arity < found.least || arity > found.most)) {
    return failing(`${qualified}() cannot take ${arity} argument${arity === 1 ? '' : 's'}`);
  }
  if (found) return found;
  if ((context.version2 && uri === '') || ((context.version2 || !context.guarded) && isLater(name)))
    throw beyond(at, `${qualified}()`);
  const known = [...Object.keys(LIBRARIES.get(uri)?.() ?? {}), ...(uri === '' ? CORE_FUNCTIONS.keys() : [])];
  const message = `no function named "${qualified}"${didYouMean(local, known)}`;
  if (uri === '' && !context.guarded && !context.forwards) throw new SiteError(message);
  if (known.length > 0) return failing(message);
  const java = /^(?:xalan:|java:|class:|[\w.]+$)|\/java\b/.test(uri);
  return failing(
    java ? `${qualified}() calls Java (${uri}), which is not available` : `${message} in the namespace ${uri}`,
    'define it with func:function or in a plugin, or test for it with function-available()',
  );
}

/** A `func:function`. */
function ownFunction(routine: Routine): FunctionDefinition {
  const params = childElements(routine.at).filter((child) => isXslt(child, 'param'));
  const ids = params.map((param) => nameAt(param, required(param, 'name')).id);
  return inline(
    [],
    'any',
    (args, { unit, node, position, size, yields }) => {
      const passed = [
        unit.use(node),
        unit.use(position),
        unit.use(size),
        `[${args.map((arg, i) => `${ids[i]},${arg}`)}]`,
      ];
      const callee = unit.constant(routine);
      return yields ? `(yield ${callee}.start(run,run.openFragment(),${passed}))` : `run.valueOf(${callee},${passed})`;
    },
    { most: ids.length, reads: 'size', impure: true },
  );
}

function siteFunction(declared: ExtensionFunction): FunctionDefinition {
  const call = (run: Transformation, args: readonly Value[]): Value => {
    const { namespace, name } = declared;
    const current = run.given.functions.find((other) => other.namespace === namespace && other.name === name);
    const passed = args.map((arg) => (arg instanceof Fragment ? arg.nodes : arg));
    const value = (current ?? declared).call(passed, run.sources);
    return typeof value === 'object' ? inDocumentOrder(run, [...value]) : value;
  };
  return inline([], 'any', (args, { unit }) => unit.call(call, 'run', `[${args}]`), { most: Infinity, impure: true });
}
