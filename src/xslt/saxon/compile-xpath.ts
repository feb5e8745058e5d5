/**
 * The compiler's call to its XPath compiler. saxon-js's own converts all the stylesheet's global variables and
 * functions again for every expression, which makes the time grow with the square of a stylesheet's size.
 */
import { SAXON } from './extensions.js';
import { stringOf } from './functions.js';
import { Expr, saxon } from './library.js';
import type { ExtensionSignature, Item, XdmMap } from './types.js';

const GLOBAL_OPTIONS = ['globals', 'globalFunctions', 'accumulators'];

let last: { readonly maps: readonly (Item | undefined)[]; readonly globalContext: object } | undefined;

function globalContextOf(maps: readonly (Item | undefined)[]): object {
  if (!last?.maps.every((map, i) => map === maps[i])) {
    const converted = maps.map((map) => (map ? Expr.nb([map], true) : {}));
    last = { maps, globalContext: { value: saxon.XPath.compileGlobalContext(...converted).next() } };
  }
  return last.globalContext;
}

const compileXPath: ExtensionSignature = {
  sig: '1F a[*,*,*] r[*]',
  arity: [3],
  impl([xpath, given, variables], context, at) {
    const options: Record<string, unknown> = {};
    const globals: (Item | undefined)[] = GLOBAL_OPTIONS.map(() => undefined);
    (given?.next() as XdmMap).forAllPairs(({ k, v }) => {
      const index = GLOBAL_OPTIONS.indexOf(String(k));
      if (index < 0) options[String(k)] = Expr.nb(v, true);
      else globals[index] = v[0];
    });
    options.globalContext = globalContextOf(globals);
    return saxon.XPath.compileToXML(stringOf(xpath) ?? '', options, variables, at, context);
  },
};

export function speedUpXPathCompiler(): void {
  saxon.registerExtensionFunctions({ namespace: SAXON, signatures: { 'compile-XPath': compileXPath } });
}
