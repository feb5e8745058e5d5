import { SiteError } from '../../../diagnostic/site-error.js';
import { inline } from '../../../xpath/functions.js';
import { generate } from '../../../xpath/generate.js';
import { inDocumentOrder } from '../../../xpath/order.js';
import type { FunctionDefinition, Type, Wanted } from '../../../xpath/syntax.js';
import { Unit } from '../../../xpath/unit.js';
import { NO_NODES, nodesOf, numberOf, stringOf, type Value } from '../../../xpath/values.js';
import { buildTree } from '../../../xml/builder.js';
import { nameOf } from '../../../xml/name.js';
import { locationOf, type Node } from '../../../xml/tree.js';
import { localsOf } from '../read/context.js';
import { parseAt } from '../read/expressions.js';
import type { Transformation } from '../runtime/transformation.js';
import { extreme } from './exslt.js';
import type { CallSite, Library } from './library.js';

type Nodes = readonly Node[];

/** An expression held in a string, with the variables of the place where it is used. */
type Evaluate = (node: Node, position: number, size: number) => Value;

type Compiled = (
  run: Transformation,
  node: Node,
  position: number,
  size: number,
  current: Node,
  locals: Value[],
) => Value;

/** Expressions that one call keeps compiled. */
const KEPT = 500;

/** Code for the `Evaluate` of the expression in a string. As EXSLT asks, a faulty one gives an empty node-set. */
function evaluator({ at, context }: CallSite): FunctionDefinition['emit'] {
  const locals = localsOf(context).map(({ local }) => local);
  const known = new Map<string, Compiled>();
  const compile = (source: string): Compiled => {
    const unit = new Unit();
    const scope = { unit, node: 'node', position: 'position', size: 'size', current: 'current' };
    try {
      const code = generate(parseAt(source, at, { ...context, forwards: false, guarded: false }), 'any', scope);
      return unit.link(`(run,node,position,size,current,[${locals}])=>${code}`);
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      return (run) => {
        if (source.trim() !== '') run.sources.warn({ message: error.message, location: locationOf(at) });
        return NO_NODES;
      };
    }
  };
  const bind = (run: Transformation, source: string, current: Node, values: Value[]): Evaluate => {
    if (known.size > KEPT) known.clear();
    const compiled = known.get(source) ?? compile(source);
    known.set(source, compiled);
    return (node, position, size) => compiled(run, node, position, size, current, values);
  };
  return ([source = ''], { unit, current }) =>
    unit.call(bind, 'run', source, unit.use(current), `[${locals.map((local) => unit.use(local))}]`);
}

/** A function of some nodes and an expression to evaluate for each. */
function overNodes(
  returns: Type,
  use: (run: Transformation, nodes: Nodes, evaluate: Evaluate) => Value,
): Library[string] {
  const params: Wanted[] = ['nodes', 'string'];
  return (site) =>
    inline(
      params,
      returns,
      ([nodes = '', source = ''], scope) => scope.unit.call(use, 'run', nodes, evaluator(site)([source], scope)),
      { impure: true },
    );
}

function each(nodes: Nodes, evaluate: Evaluate): Value[] {
  return nodes.map((node, index) => evaluate(node, index + 1, nodes.length));
}

function map(run: Transformation, nodes: Nodes, evaluate: Evaluate): Nodes {
  const values = each(nodes, evaluate);
  const wrapped = buildTree('', (out) => {
    for (const value of values.filter((other) => typeof other !== 'object')) {
      out.element(
        nameOf(`exsl:${typeof value}`, 'http://exslt.org/common'),
        {},
        value === false ? '' : stringOf(value),
      );
    }
  });
  const selected = values.flatMap((value) => (typeof value === 'object' ? nodesOf(value) : []));
  return inDocumentOrder(run, [...selected, ...wrapped.children]);
}

function closure(run: Transformation, nodes: Nodes, evaluate: Evaluate): Nodes {
  const all = new Set<Node>();
  for (let fresh = nodes; fresh.length > 0; run.tick()) {
    fresh = inDocumentOrder(run, each(fresh, evaluate).flatMap(nodesOf)).filter((node) => !all.has(node));
    for (const node of fresh) all.add(node);
  }
  return inDocumentOrder(run, [...all]);
}

const numbers = (nodes: Nodes, evaluate: Evaluate): number[] => each(nodes, evaluate).map(numberOf);

/** EXSLT's dynamic functions. */
export const DYNAMIC: Library = {
  evaluate: (site) =>
    inline(
      ['string'],
      'any',
      (args, scope) => {
        const focus = [scope.node, scope.position, scope.size].map((local) => scope.unit.use(local));
        return `${evaluator(site)(args, scope)}(${focus})`;
      },
      { reads: 'size', impure: true },
    ),
  map: overNodes('nodes', map),
  closure: overNodes('nodes', closure),
  sum: overNodes('number', (_, nodes, evaluate) => numbers(nodes, evaluate).reduce((sum, one) => sum + one, 0)),
  min: overNodes('number', (_, nodes, evaluate) => extreme(numbers(nodes, evaluate), Math.min)),
  max: overNodes('number', (_, nodes, evaluate) => extreme(numbers(nodes, evaluate), Math.max)),
};
