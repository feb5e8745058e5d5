/** Puts our own closures in place of saxon-js's for some expressions of a compiled stylesheet. */
import { parseXml } from '../../xml/parse.js';
import { toSaxon } from './convert.js';
import { directPull, directPush } from './direct/index.js';
import { functions } from './functions.js';
import { instructions } from './instructions.js';
import { Expr, Iter, saxon, XError } from './library.js';
import { DOCUMENT, loneNode, type SaxonNode } from './node.js';
import { Outputter } from './outputter.js';
import { childrenOf } from './sef.js';
import { session } from './session.js';
import type { Context, Item, Pull, Push, Sef } from './types.js';

/** The namespaces of saxon-js's functions that run JavaScript. */
const SCRIPTING = /^Q\{http:\/\/saxonica\.com\/ns\/(interactiveXSLT|globalJS)\}/;

function refuseScript(at: Sef): never {
  throw new XError('a stylesheet cannot run JavaScript through ixsl: or js:', 'XTDE1425', at);
}

function pullFor(expression: Sef): Pull | undefined {
  if (expression.N.endsWith('Call') && SCRIPTING.test(expression.name ?? '')) return () => refuseScript(expression);
  const call = expression.N === 'fn' ? functions.get(expression.name ?? '') : undefined;
  if (call) {
    const args = childrenOf(expression).map(Expr.elaborate);
    return (context) =>
      call(
        args.map((arg) => arg(context)),
        context,
        expression,
      );
  }
  const push = instructions.has(expression.N) || expression.N === 'callT' ? expression.PUSH : undefined;
  if (!push) return directPull(expression);
  return (context) => {
    const items: Item[] = [];
    push(context, new Outputter({ append: (item) => items.push(item), close() {} }));
    return Iter.ForArray(items);
  };
}

/** Keeps a closure on an expression, where a copy of the expression will not take it along. */
function keep<T>(expression: object, slot: 'ELAB' | 'PUSH', value: T): T {
  if (value) Object.defineProperty(expression, slot, { value });
  return value;
}

/** saxon-js looks for a closure on an expression before it makes one, so these are asked first, and only on need. */
const closures = {
  get ELAB(): Pull | undefined {
    return keep(this, 'ELAB', pullFor(this as Sef));
  },
  set ELAB(pull) {
    keep(this, 'ELAB', pull);
  },
  get PUSH(): Push | undefined {
    const instruction = this as Sef;
    return keep(this, 'PUSH', instructions.get(instruction.N)?.(instruction) ?? directPush(instruction));
  },
  set PUSH(push) {
    keep(this, 'PUSH', push);
  },
};

/** Readies a compiled stylesheet or expression to run. */
export function link(expression: Sef): void {
  if (Object.getPrototypeOf(expression) === closures) return;
  Object.setPrototypeOf(expression, closures);
  for (const child of expression.C ?? []) {
    child.parentNode = expression;
    link(child);
  }
}

// What is compiled during a run, by xsl:evaluate and transform(), is linked too, and so are function items.
const { evaluate, tj: callFunctionItem, uj: callExtensionItem } = Expr;
const { internalTransform } = saxon;
Expr.evaluate = (expression: Sef, context: Context) => {
  link(expression);
  return evaluate(expression, context);
};
// saxon-js asks for a copy of a pattern's path to alter, but its own function returns the original.
Expr.oj = function copy(expression: Sef): Sef {
  return Object.setPrototypeOf({ ...expression, C: expression.C?.map(copy) }, closures) as Sef;
};
Expr.tj = (name, args, context, at) =>
  functions.get(name.local)?.(args.map(Iter.ForArray), context, at) ?? callFunctionItem(name, args, context, at);
Expr.uj = (name, args, context, at) =>
  SCRIPTING.test(name.toEQName()) ? refuseScript(at) : callExtensionItem(name, args, context, at);
saxon.internalTransform = (stylesheet, source, options) => {
  link(stylesheet);
  internalTransform(stylesheet, source, options);
};

/** saxon-js reads a document's text and then parses it. We answer the first with this and the URI, and so do both. */
const TICKET = '\u0001';

Object.assign(saxon.getPlatform(), {
  readFile: (uri: string) => TICKET + uri,
  parseXmlFromString(text: string): SaxonNode {
    const { sources } = session();
    if (text.startsWith(TICKET)) return session().document(sources.resolve(text.slice(TICKET.length)));
    return toSaxon(parseXml(text, { uri: '', limits: sources.limits }));
  },
  resolveUri: (reference: string, base: string | null) => session().resolve(reference, base),
  createDocument: () => loneNode(DOCUMENT),
  saxonPrint: (message: string) => session().messages.push({ message }),
});
