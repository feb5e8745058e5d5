/** Variables and parameters. saxon-js would parse a parameter's name and copy every tunnel parameter at each call. */
import { Expr, Iter, XError } from '../library.js';
import { childrenOf, operand, optionalOperand } from '../sef.js';
import { session } from '../session.js';
import type { Context, Item, Params, Pull, Sef, XdmMap, XError as XdmError } from '../types.js';
import { NO_PARAMS } from './context.js';
import { selectOf, type Select } from './select.js';

/** Gives an error the line of `expression`, unless it has one. */
export function withLine(error: unknown, expression: Sef): unknown {
  if (error instanceof Error) (error as XdmError).xsltLineNr ??= Expr.getInheritedProperty(expression, 'line');
  return error;
}

/** An evaluation whose errors have the line of `expression`. */
export function placed<T>(expression: Sef, evaluate: (context: Context) => T): (context: Context) => T {
  return (context) => {
    try {
      return evaluate(context);
    } catch (error) {
      throw withLine(error, expression);
    }
  };
}

/** A variable's value. Java Saxon works that out on first use, so an error in it counts only if it is used. */
export function valueOf(expression: Sef): Select {
  const select = placed(expression, selectOf(expression));
  return (context) => {
    try {
      return select(context);
    } catch (error) {
      if (!(error instanceof XError) || error.code === 'XTMM9000' || session().host.compiling) throw error;
      return new Proxy([], {
        get() {
          throw error;
        },
      });
    }
  };
}

/** The parameters that saxon-js itself gives a first template are in one of its maps. */
function asParams(params: Params | XdmMap): Params {
  if (!('forAllPairs' in params)) return params;
  const converted = new Map<string, readonly Item[]>();
  params.forAllPairs(({ k, v }) => converted.set(k.toEQName(), v));
  return converted;
}

/** Saxon's own compiler leaves `Q{}` off some names. */
const keyOf = ({ name = '' }: Sef): string => (name.startsWith('Q{') ? name : `Q{}${name}`);

type Pass = (caller: Context, callee: Context) => void;

/** Gives a template the `xsl:with-param`s of the instruction that calls it. */
export function passOf(instruction: Sef): Pass {
  const all = childrenOf(instruction, 'withParam').map((param) => ({
    key: keyOf(param),
    tunnel: param.flags?.includes('t') ?? false,
    value: valueOf(operand(param, 0)),
  }));
  const added = (params: typeof all, to: Params, context: Context): Params => {
    if (params.length === 0) return to;
    const result = new Map(to);
    for (const { key, value } of params) result.set(key, value(context));
    return result;
  };
  const [tunnel, local] = [all.filter((param) => param.tunnel), all.filter((param) => !param.tunnel)];
  return (caller, callee) => {
    callee.localParams = added(local, NO_PARAMS, caller);
    callee.tunnelParams = added(tunnel, asParams(caller.tunnelParams), caller);
  };
}

const passes = new WeakMap<Sef, Pass>();

// For xsl:next-match and xsl:apply-imports.
Expr.Ze = (instruction, caller, callee) => {
  let pass = passes.get(instruction);
  if (!pass) passes.set(instruction, (pass = passOf(instruction)));
  pass(caller, callee);
};

/** A template's `xsl:param`. */
export function param(declaration: Sef): Pull {
  const { flags = '' } = declaration;
  const [key, slot, tunnel] = [keyOf(declaration), Number(declaration.slot), flags.includes('t')];
  const [select, conversion] = [optionalOperand(declaration, 'select'), optionalOperand(declaration, 'conversion')];
  const fallback = select && !flags.includes('r') ? valueOf(select) : undefined;
  const convert = conversion && conversion.N !== 'supplied' ? placed(declaration, selectOf(conversion)) : undefined;
  return (context) => {
    const value = asParams(tunnel ? context.tunnelParams : context.localParams).get(key) ?? fallback?.(context);
    if (!value) throw new XError(`the parameter $${key.replace('Q{}', '')} is required`, 'XTDE0700', declaration);
    context.localVars[slot] = value;
    if (convert) context.localVars[slot] = convert(context);
    return Iter.Empty;
  };
}
