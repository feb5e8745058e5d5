import { located, SiteError } from '../../../diagnostic/site-error.js';
import { didYouMean } from '../../../diagnostic/suggest.js';
import { CORE_FUNCTIONS } from '../../../xpath/functions.js';
import { parseXPath, XPathSyntaxError, type StaticContext } from '../../../xpath/parser.js';
import { ANY_DEPTH, type Expression, type Path, type Variable } from '../../../xpath/syntax.js';
import type { Name } from '../../../xml/name.js';
import { attributeOf, locationOf, type Element } from '../../../xml/tree.js';
import { BeyondVersion1 } from '../beyond.js';
import { asksForMissing } from '../functions/available.js';
import { failing, functionAt } from '../functions/library.js';
import type { Pattern } from '../program.js';
import { localsOf, type Context } from './context.js';
import { beyond, fault } from './grammar.js';
import { asVersion2, joined, type Use } from './version2.js';

/** Signs of XPath 2.0 or 3.1 in an expression that 1.0 cannot parse, once its strings are emptied. */
const LATER_SYNTAX = new RegExp(
  [
    /\b(?:for|some|every|let)\s+\$|\bthen\b/,
    /[^\s/@:$([,|=<>+]\s*(?<![\w.$/@:-])(?:eq|ne|lt|le|gt|ge|is|to|idiv|union|intersect|except|instance|cast|castable|treat)[\s($'"]/,
    /<<|>>|\|\||=>|!(?!=)|[?{]|\(:|\*:[^:]|''''|\d[eE][-+]?\d/,
    // A sequence, a plus sign before an operand, and a step that is an expression or a new kind test.
    /(?:^|[^\w\s-]|\b(?:and|or)\b)\s*\((?:\s*\)|.*,)|(?:^|[(,=])\s*\+/,
    /(?:\/|::|@)\s*(?:[($'\d]|(?!(?:text|node|comment|processing-instruction)\b)[\w:-]+\s*\()|^[^(]*,|\)\s*,[^)]*$/,
  ]
    .map(({ source }) => source)
    .join('|'),
  's',
);

export function literal(value: string): Expression {
  return { kind: 'literal', value };
}

function variableIn(context: Context, name: Name): Variable {
  for (let local = context.locals; local; local = local.outer) if (local.name.id === name.id) return local;
  const { globals } = context.symbols;
  const global = globals.get(name.id);
  if (global) {
    return {
      type: global.type(),
      fetch: (unit) => `(run.globals[${global.index}]??run.global(${unit.constant(global)}))`,
    };
  }
  const known = [...localsOf(context), ...globals.values()].map((variable) => variable.name.qualified);
  throw new SiteError(`no variable named "${name.qualified}"${didYouMean(name.qualified, known)}`);
}

/** Parses an expression as XPath 1.0, whatever the version. */
export function parseAt(source: string, at: Element, outer: Context): Expression {
  const context = !outer.guarded && asksForMissing(source, at, outer) ? { ...outer, guarded: true } : outer;
  const names: StaticContext = {
    namespaces: at.namespaces,
    elementNamespace: context.elementNamespace,
    variable: (name) => variableIn(context, name),
    function: (name, arity) => functionAt(name, arity, { at, context }),
  };
  try {
    return parseXPath(source, names);
  } catch (error) {
    if (error instanceof BeyondVersion1 || !(error instanceof SiteError)) throw error;
    const syntax = error instanceof XPathSyntaxError;
    if (context.version2 || (!context.guarded && LATER_SYNTAX.test(source.replace(/"[^"]*"|'[^']*'/g, "''")))) {
      if (syntax || /\b(?:for|some|every|let)\s+\$/.test(source)) throw beyond(at, `the XPath "${source}"`);
    }
    if (!syntax || !(context.guarded || context.forwards)) throw located(error, locationOf(at));
    return { kind: 'call', name: '', definition: failing(error.message), args: [] };
  }
}

export function expressionAt(source: string, at: Element, context: Context, use: Use = 'kept'): Expression {
  const expression = parseAt(source, at, context);
  return context.version2 ? asVersion2(expression, use, at) : expression;
}

/** An expression whose value is written as text. */
export function textAt(source: string, at: Element, context: Context): Expression {
  const expression = expressionAt(source, at, context, 'text');
  return context.version2 ? joined(expression) : expression;
}

function concatenation(args: readonly Expression[]): Expression {
  const [only] = args;
  if (!only) return literal('');
  if (args.length === 1 && only.kind === 'literal' && typeof only.value === 'string') return only;
  return { kind: 'call', name: 'concat', definition: CORE_FUNCTIONS.get('concat')!, args };
}

/** An attribute value template. */
export function templateAt(source: string, at: Element, context: Context): Expression {
  if (!source.includes('{') && !source.includes('}')) return literal(source);
  const parts = [...source.matchAll(/\{\{|\}\}|\{((?:[^'"}]|'[^']*'|"[^"]*")*)\}|[^{}]+|\{.*|./gs)].map(
    ([text, inner]) => {
      if (inner !== undefined) return textAt(inner, at, context);
      if (text === '{{' || text === '}}') return literal(text.charAt(0));
      if (!text.startsWith('{')) return literal(text);
      // Xalan drops the rest.
      const { problem } = fault(at, `a "{" is never closed in "${source}"`, 'write {{ for a brace of its own');
      context.symbols.warn(problem);
      return literal('');
    },
  );
  return concatenation(parts);
}

/** The attribute value template in an attribute that may be absent. */
export function optionalTemplate(at: Element, attribute: string, context: Context, otherwise = ''): Expression {
  return templateAt(attributeOf(at, attribute) ?? otherwise, at, context);
}

export function patternAt(source: string, at: Element, context: Context): Pattern {
  const expression = expressionAt(source, at, context);
  return (expression.kind === 'union' ? expression.operands : [expression]).map((operand) => {
    const path: Path = operand.kind === 'path' ? operand : { kind: 'path', start: operand, steps: [] };
    const { start, steps } = path;
    const anchored = typeof start === 'string' || (start.kind === 'call' && ['id', 'key'].includes(start.name));
    if (anchored && steps.every((step) => step === ANY_DEPTH || ['child', 'attribute'].includes(step.axis)))
      return path;
    if (context.version2) throw beyond(at, `the pattern "${source}"`);
    throw fault(at, `"${source}" is not a pattern`, 'a pattern goes only down, by /, // and @; put the rest in [ ]');
  });
}
