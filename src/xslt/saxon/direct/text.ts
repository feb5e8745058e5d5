/** Expressions that give text, evaluated to JavaScript strings. */
import { normalizeSpace, translate } from '../../../xpath/strings.js';
import { SaxonNode } from '../node.js';
import { childrenOf, operand } from '../sef.js';
import type { Atomic, Context, Item, Sef } from '../types.js';
import { selectOf } from './select.js';
import { stockOf } from './stock.js';

export type Text = (context: Context) => string;

/** The string of a node, a string or an untyped value; nothing for other items. */
export function stringOf(item: Item): string | undefined {
  if (item instanceof SaxonNode) return item.textContent;
  const { code, value } = item as Atomic;
  return code === 'AS' || code === 'AZ' ? (value as string) : undefined;
}

/** What an expression atomizes, or else the expression. */
export function unatomized(expression: Sef): Sef {
  return expression.N === 'data' ? unatomized(operand(expression, 0)) : expression;
}

/** Whether an expression only checks and converts its operand in ways that leave the text of one node or string. */
function keepsText({ N, to = 'AS', as = 'AS', card = '?' }: Sef): boolean {
  return (
    ['data', 'atomSing', 'check', 'treat', 'cvUntyped', 'convert'].includes(N) &&
    to === 'AS' &&
    /^1?AS?$/.test(as) &&
    card !== '0'
  );
}

/** The string of an expression that gives at most one item. */
export function textOf(expression: Sef): Text {
  let core = expression;
  while (keepsText(core)) core = operand(core, 0);
  const direct = directTextOf(core);
  if (direct) return direct;
  const select = selectOf(core);
  const stock = stockOf(expression, core);
  return (context) => {
    const items = select(context);
    const text = items.length === 1 ? stringOf(items[0] as Item) : undefined;
    return text ?? String(stock(context, items).next() ?? '');
  };
}

/** The value of an expression that always gives one string, where there is a short way to it. */
export function directTextOf(expression: Sef): Text | undefined {
  const { N, name = '', val = '' } = expression;
  if (N === 'str') return () => val;
  return N === 'fn' ? functions.get(name)?.(childrenOf(expression)) : undefined;
}

const isStringOfDot = ({ N, name, C }: Sef): boolean => N === 'fn' && name === 'string' && C?.[0]?.N === 'dot';

/** The `X` of what `xsl:value-of` and attribute values compile to: the strings of X, with adjacent text merged. */
function simpleContent(expression: Sef): Sef | undefined {
  const strings =
    (expression.N === 'convert' && expression.to === 'AS') ||
    (expression.N === 'forEach' && isStringOfDot(operand(expression, 1)));
  const atoms = strings ? operand(expression, 0) : undefined;
  const merged = atoms?.N === 'data' ? operand(atoms, 0) : undefined;
  return merged?.N === 'mergeAdj' ? operand(merged, 0) : undefined;
}

function stringJoin([parts, separator]: Sef[]): Text | undefined {
  if (!parts || separator?.N !== 'str') return undefined;
  const content = simpleContent(parts);
  const single = directTextOf(content ?? parts);
  if (single || !content) return single;
  const select = selectOf(content);
  const stock = stockOf(parts, content);
  return (context) => {
    const items = select(context);
    if (items.length === 0) return '';
    const text = items.length === 1 ? stringOf(items[0] as Item) : undefined;
    return text ?? stock(context, items).expand().join(separator.val);
  };
}

/** A function of strings alone. */
function ofStrings(
  arity: number,
  apply: (a: string, b: string, c: string) => string,
): (args: Sef[]) => Text | undefined {
  return (args) => {
    if (args.length !== arity) return undefined;
    const [a, b, c] = args.map(textOf) as [Text, Text?, Text?];
    return (context) => apply(a(context), b?.(context) ?? '', c?.(context) ?? '');
  };
}

const functions = new Map(
  Object.entries<(args: Sef[]) => Text | undefined>({
    'string-join': stringJoin,
    'normalize-space': ofStrings(1, normalizeSpace),
    translate: ofStrings(3, translate),
    concat(args) {
      const parts = args.map(textOf);
      return (context) => {
        let text = '';
        for (const part of parts) text += part(context);
        return text;
      };
    },
  }),
);
