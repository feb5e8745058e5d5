/** Extension functions: those of Saxon and EXSLT that sites call, and the site's own. */
import { problemOf, SiteError } from '../../diagnostic/site-error.js';
import { NotAtHand } from '../../source/sources.js';
import { parseXml } from '../../xml/parse.js';
import { locationOf, originOf } from '../../xml/tree.js';
import type { ExtensionFunction } from '../engine.js';
import { toSaxon } from './convert.js';
import { stringOf, type Call } from './functions.js';
import { Expr, Iter, saxon, XdmMap, XError, XS } from './library.js';
import { isNode } from './model.js';
import { SaxonNode } from './node.js';
import { buildDocument } from './outputter.js';
import { session } from './session.js';
import type { Context, Sequence } from './types.js';
import { fromExtension, toExtension } from './values.js';

export const SAXON = 'http://saxon.sf.net/';
export const SAXON_6 = 'http://icl.com/saxon';
export const EXSLT_COMMON = 'http://exslt.org/common';

const MOST_ARGUMENTS = 16;
const ANY_ARITY = Array.from({ length: MOST_ARGUMENTS + 1 }, (_, count) => count);

/** What `function-available()` consults: the arities of each function, by namespace and name. */
const catalog = saxon.getPlatform().resource('functions') as Record<string, object>;

function register(
  namespace: string,
  name: string,
  arity: readonly number[],
  impl: Call,
  exists = (): boolean => true,
): void {
  const sig = `1F a[${Array(Math.max(...arity))
    .fill('*')
    .join()}] r[*]`;
  saxon.registerExtensionFunctions({ namespace, signatures: { [name]: { sig, arity, impl } } });
  Object.defineProperty((catalog[namespace] ??= {}), name, { configurable: true, get: () => exists() && arity });
}

/** The names of the extension functions in a namespace. */
export function extensionsIn(namespace: string): string[] {
  return Object.getOwnPropertyNames(catalog[namespace] ?? {});
}

function nodeOf([argument]: readonly Sequence[], context: Context): SaxonNode | undefined {
  const item = argument ? argument.next() : context.focus?.current;
  return item instanceof SaxonNode ? item : undefined;
}

const nodeSet: Call = ([argument = Iter.Empty]) => {
  const items = argument.expand();
  if (items.every(isNode)) return Iter.ForArray(items);
  return Iter.Singleton(buildDocument((out) => items.forEach((item) => out.append(item))).firstChild);
};

const objectType: Call = ([argument = Iter.Empty]) => {
  const value = toExtension(argument.expand());
  return Iter.oneString(typeof value === 'object' ? 'node-set' : typeof value);
};

/** Further arguments are `$p1`, `$p2` and so on. */
const evaluate: Call = ([xpath, ...values], context, at) => {
  const params = new XdmMap();
  values.forEach((value, i) => params.inSituPut(XS.QName.fromParts('', '', `p${i + 1}`), value.expand()));
  return saxon.XPath.evaluateXDM(stringOf(xpath) ?? '', Iter.Singleton(context.focus?.current ?? null), context, {
    language: 'XSLT',
    contextType: { o: '1', p: '', code: '1' },
    params: Iter.Singleton(params),
    namespaces: Expr.inScopeNamespaces(at),
    staticBaseURI: Expr.staticBaseUri(at, context),
    staticTyping: true,
  });
};

const lineNumber: Call = (args, context) => {
  const node = nodeOf(args, context);
  // Given no line, the compiler would count the nodes of each tree that it builds.
  if (session().host.compiling) return Iter.oneInteger(node?.Zj ?? 1);
  return Iter.oneInteger((node?.source && locationOf(node.source).line) ?? -1);
};

const systemId: Call = (args, context) => {
  const source = nodeOf(args, context)?.source;
  return Iter.oneString(source ? originOf(source) : '');
};

const parse: Call = ([text], _, at) => {
  const read = (): SaxonNode => toSaxon(parseXml(stringOf(text) ?? '', { uri: '', limits: session().sources.limits }));
  return Iter.Singleton(session().read(read, () => null, 'FODC0006', at));
};

for (const namespace of [SAXON, SAXON_6]) {
  register(namespace, 'node-set', [1], nodeSet);
  register(namespace, 'evaluate', ANY_ARITY.slice(1, 11), evaluate);
  register(namespace, 'line-number', [0, 1], lineNumber);
  register(namespace, 'system-id', [0], systemId);
}
register(SAXON, 'parse', [1], parse);
register(SAXON, 'discard-document', [1], ([document = Iter.Empty]) => document);
register(EXSLT_COMMON, 'node-set', [1], nodeSet);
register(EXSLT_COMMON, 'object-type', [1], objectType);
register('http://xml.apache.org/xalan', 'nodeset', [1], nodeSet);
register('http://exslt.org/dates-and-times', 'date-time', [0], () =>
  Iter.oneString(session().sources.clock().toISOString().replace(/\.\d+/, '')),
);

const registered = new Set<string>();

/** Makes a site's functions known. saxon-js has one table for all, so each call looks in its own session's list. */
export function registerFunctions(functions: readonly ExtensionFunction[]): void {
  for (const { namespace, name } of functions) {
    const key = `Q{${namespace}}${name}`;
    if (registered.has(key)) continue;
    registered.add(key);
    const find = (): ExtensionFunction | undefined =>
      session().functions.find((given) => given.name === name && given.namespace === namespace);
    const impl: Call = (args, _, at) => {
      const found = find();
      if (!found) throw new XError(`there is no function ${key}()`, 'XTDE1425', at);
      const values = args.map((arg) => toExtension(arg.expand()));
      const call = (): Sequence => {
        try {
          return Iter.ForArray(fromExtension(found.call(values, session().sources)));
        } catch (error) {
          if (error instanceof SiteError || error instanceof NotAtHand) throw error;
          const { message, stack } = problemOf(error);
          throw new SiteError(`${name}() failed: ${message}`, { stack });
        }
      };
      return session().read(call, () => Iter.Empty, 'XTDE1420', at);
    };
    register(namespace, name, ANY_ARITY, impl, () => find() !== undefined);
  }
}
