/** Expressions that select items, evaluated by plain loops. */
import { nameOf } from '../../../xml/name.js';
import { Expr, Iter, XError, XS } from '../library.js';
import { inDocumentOrder, isNode } from '../model.js';
import { DOCUMENT, SaxonNode } from '../node.js';
import { childrenOf, contains, operand, splitName } from '../sef.js';
import type { Context, Item, Sef } from '../types.js';
import { axes, type Visit } from './axes.js';
import { Cursor, focusedOn } from './context.js';
import { nodeTestOf } from './node-test.js';
import { stockOf } from './stock.js';
import { isBoolean, testOf } from './test.js';

/** Visits the items of an expression, and returns true if it was stopped. */
export type Walk = (context: Context, visit: Visit) => boolean;
export type Select = (context: Context) => readonly Item[];

/** All the items of an expression. */
export function selectOf(expression: Sef): Select {
  const select = selects.get(expression.N)?.(expression);
  if (select) return select;
  const walk = walks.get(expression.N)?.(expression);
  if (walk) return collected(walk);
  const pull = Expr.elaborate(expression);
  return (context) => pull(context).expand();
}

/** The items of an expression, made only as far as they are wanted. */
export function walkOf(expression: Sef): Walk {
  const walk = walks.get(expression.N)?.(expression);
  if (walk) return walk;
  const select = selects.get(expression.N)?.(expression);
  if (select) return (context, visit) => select(context).some(visit);
  const pull = Expr.elaborate(expression);
  return (context, visit) => pull(context).some(visit);
}

function collected(walk: Walk): Select {
  return (context) => {
    const items: Item[] = [];
    walk(context, (item) => items.push(item) < 0);
    return items;
  };
}

/** An expression that makes its items from the context node. saxon-js deals with any other context item. */
function fromNode(expression: Sef, walk: (node: SaxonNode, visit: Visit) => boolean): Walk {
  const stock = stockOf(expression);
  return (context, visit) => {
    const node = context.focus?.current;
    return node instanceof SaxonNode ? walk(node, visit) : stock(context).some(visit);
  };
}

function step(expression: Sef, name = expression.name): Walk | undefined {
  const axis = axes[name ?? ''];
  const test = nodeTestOf(expression.nodeTest);
  return axis && test && fromNode(expression, (node, visit) => axis(node, test, visit));
}

const usesLast = (part: Sef): boolean => part.N === 'isLast' || /(^|\})last$/.test(part.name ?? '');
const usesPosition = (part: Sef): boolean => usesLast(part) || /(^|\})position$/.test(part.name ?? '');

/** Evaluates `body` with each item of `base` as the focus. */
function over(base: Walk, body: Sef, each: (inner: Context, item: Item, visit: Visit) => boolean): Walk {
  const all = contains(body, usesLast) ? collected(base) : undefined;
  return (context, visit) => {
    const items = all?.(context);
    const cursor = new Cursor(items?.length);
    let inner: Context | undefined;
    const move: Visit = (item) => {
      cursor.moveTo(item);
      return each((inner ??= focusedOn(context, cursor)), item, visit);
    };
    return items ? items.some(move) : base(context, move);
  };
}

function filtered(base: Walk, filter: Sef): Walk {
  const predicate = operand(filter, 1);
  if (!/[pi]/.test(filter.flags ?? '') || isBoolean(predicate)) {
    const test = testOf(predicate);
    return over(base, predicate, (inner, item, visit) => test(inner) && visit(item));
  }
  const select = selectOf(predicate);
  return over(base, predicate, (inner, item, visit) => holds(select(inner), inner) && visit(item));
}

function holds(value: readonly Item[], context: Context): boolean {
  const [first] = value;
  if (value.length !== 1 || !first || isNode(first) || first.code === undefined || !first.isNumeric()) {
    return Expr.wd(Iter.ForArray(value));
  }
  return first.toNumber() === context.focus?.position;
}

/** `//x[test]` as one pass over the descendants, which finds them in document order. */
function descendantStep(expression: Sef): Walk | undefined {
  if (expression.N === 'axis') return expression.name === 'child' ? step(expression, 'descendant') : undefined;
  if (expression.N !== 'filter') return undefined;
  const predicate = operand(expression, 1);
  const base = isBoolean(predicate) && !contains(predicate, usesPosition) && descendantStep(operand(expression, 0));
  return base ? filtered(base, expression) : undefined;
}

/** Whether a step is the one that `//` stands for. */
export function isAnyDepth({ N, name, nodeTest }: Sef): boolean {
  return N === 'axis' && name === 'descendant-or-self' && /^\W?N$/.test(nodeTest ?? 'N');
}

function path(expression: Sef): Walk {
  let start = operand(expression, 0);
  const rest = operand(expression, 1);
  const below = start.N === 'slash' && isAnyDepth(operand(start, 1)) ? descendantStep(rest) : undefined;
  if (below) start = operand(start, 0);
  const walk = below ?? walkOf(rest);
  return over(walkOf(start), rest, (inner, _, visit) => walk(inner, visit));
}

/** The item at a position, from 1. */
function itemAt(base: Walk, position: number): Walk {
  return (context, visit) => {
    let found: Item | undefined;
    let left = position;
    base(context, (item) => --left === 0 && (found = item) !== undefined);
    return found !== undefined && visit(found);
  };
}

const walks = new Map(
  Object.entries<(expression: Sef) => Walk | undefined>({
    axis: (expression) => step(expression),
    dot: (expression) => fromNode(expression, (node, visit) => visit(node)),
    slash: path,
    filter: (expression) =>
      expression.flags?.includes('i') ? undefined : filtered(walkOf(operand(expression, 0)), expression),
    first: (expression) => itemAt(walkOf(operand(expression, 0)), 1),
    subscript(expression) {
      const { N, val } = operand(expression, 1);
      return N === 'int' ? itemAt(walkOf(operand(expression, 0)), Number(val)) : undefined;
    },
    root(expression) {
      const stock = stockOf(expression);
      return (context, visit) => {
        const node = context.focus?.current;
        const root = node instanceof SaxonNode ? node.tree.root : undefined;
        return root?.nodeType === DOCUMENT ? visit(root) : stock(context).some(visit);
      };
    },
    sequence(expression) {
      const parts = childrenOf(expression).map(walkOf);
      return (context, visit) => parts.some((part) => part(context, visit));
    },
  }),
);

/** The expressions that need all their items at once, or have them already. */
const selects = new Map(
  Object.entries<(expression: Sef) => Select | undefined>({
    varRef({ slot }) {
      const index = Number(slot);
      return (context) => context.localVars[index] as readonly Item[];
    },
    attVal(expression) {
      const [uri, local] = splitName(expression.name ?? '');
      const { id } = nameOf(local, uri);
      const stock = stockOf(expression);
      return (context) => {
        const node = context.focus?.current;
        if (!(node instanceof SaxonNode)) return stock(context).expand();
        const attribute = node.attributeNamed(id);
        return attribute ? [XS.untypedAtomic.fromString(attribute.nodeValue)] : [];
      };
    },
    str({ val = '' }) {
      const items = [XS.string.fromString(val)];
      return () => items;
    },
    docOrder(expression) {
      const select = selectOf(operand(expression, 0));
      const stock = stockOf(expression, operand(expression, 0));
      return (context) => {
        const items = select(context);
        return items.every(isNode) ? inDocumentOrder(items) : stock(context, items).expand();
      };
    },
    union(expression) {
      const [left, right] = [selectOf(operand(expression, 0)), selectOf(operand(expression, 1))];
      return (context) => {
        const items = left(context).concat(right(context));
        if (!items.every(isNode)) throw new XError('the operands of "|" must be nodes', 'XPTY0004', expression);
        return inDocumentOrder(items);
      };
    },
  }),
);

/** The expression without a sort into document order, for a caller to whom neither order nor duplicates matter. */
export function unordered(expression: Sef): Sef {
  const sorts = expression.N === 'docOrder' || (expression.N === 'fn' && expression.name === 'reverse');
  return sorts && isNodes(expression) ? unordered(operand(expression, 0)) : expression;
}

/** Whether an expression is sure to give only nodes. */
export function isNodes(expression: Sef): boolean {
  const { N, name } = expression;
  if (N === 'slash') return isNodes(operand(expression, 1));
  const passesOn =
    ['docOrder', 'filter', 'first', 'subscript', 'lastOf'].includes(N) || (N === 'fn' && name === 'reverse');
  return passesOn ? isNodes(operand(expression, 0)) : ['axis', 'root', 'union'].includes(N);
}
