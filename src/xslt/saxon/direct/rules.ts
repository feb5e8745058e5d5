/** Finding the template rule for a node. */
import { Instructions, XError } from '../library.js';
import { ATTRIBUTE, DOCUMENT, SaxonNode } from '../node.js';
import { operand } from '../sef.js';
import type { Context, Item, Mode, Push, Rule, Sef } from '../types.js';
import { Cursor, focusedOn } from './context.js';
import { nodeTestOf, type NodeTest } from './node-test.js';
import { isAnyDepth, walkOf } from './select.js';

type Matches = (node: SaxonNode, context: Context) => boolean;

/** A rule, with what is quick to know about it. */
export interface Candidate {
  readonly rule: Rule;
  /** Whether nodes of this kind and name can match. */
  readonly admits: NodeTest;
  /** Absent where all of those do. */
  readonly matches: Matches | undefined;
  action?: Push;
}

/** A test of kind and name that all the nodes that a pattern matches pass. */
function admitsOf(pattern: Sef): NodeTest | undefined {
  if (pattern.N === 'p.nodeTest') return nodeTestOf(pattern.test);
  if (['p.withPredicate', 'p.withUpper', 'p.withCurrent'].includes(pattern.N)) return admitsOf(operand(pattern, 0));
  if (pattern.N !== 'p.venn' || pattern.op !== 'union') return undefined;
  const [left, right] = [admitsOf(operand(pattern, 0)), admitsOf(operand(pattern, 1))];
  return left && right && ((node) => left(node) || right(node));
}

function isOnlyTest(pattern: Sef): boolean {
  return pattern.N === 'p.nodeTest' || (pattern.N === 'p.venn' && (pattern.C ?? []).every(isOnlyTest));
}

/**
 * Matches a path from its last step upwards. saxon-js, given a pattern with a position such as `row[1]/cell`,
 * evaluates it from every ancestor instead.
 */
function upwards(path: Sef): Matches | undefined {
  if (path.N === 'docOrder') return upwards(operand(path, 0));
  if (path.N === 'root') return (node) => node.nodeType === DOCUMENT;
  if (path.N !== 'slash') return lastStep(path);
  const above = upwards(operand(path, 0));
  if (above && isAnyDepth(operand(path, 1))) {
    const within: Matches = (node, context) =>
      above(node, context) || (!!node.parentNode && within(node.parentNode, context));
    return within;
  }
  const last = lastStep(operand(path, 1));
  return above && last && ((node, context) => last(node, context) && above(node.parentNode as SaxonNode, context));
}

function lastStep(step: Sef): Matches | undefined {
  let axis = step;
  while (['filter', 'first', 'subscript', 'lastOf'].includes(axis.N)) axis = operand(axis, 0);
  const test = axis.N === 'axis' && ['child', 'attribute'].includes(axis.name ?? '') && nodeTestOf(axis.nodeTest);
  if (!test) return undefined;
  const ofAttributes = axis.name === 'attribute';
  const walk = axis === step ? undefined : walkOf(step);
  return (node, context) => {
    if (!node.parentNode || (node.nodeType === ATTRIBUTE) !== ofAttributes || !test(node)) return false;
    if (!walk) return true;
    const cursor = new Cursor(1);
    cursor.moveTo(node.parentNode);
    return walk(focusedOn(context, cursor), (item) => item === node);
  };
}

function candidateOf(rule: Rule): Candidate {
  const pattern = operand(rule.Id, 'match');
  const own = admitsOf(pattern);
  const declared = /^N[EAP]/.test(rule.Id.matches ?? '') ? nodeTestOf(rule.Id.matches) : undefined;
  const admits = own ?? declared ?? (() => true);
  if (own && isOnlyTest(pattern)) return { rule, admits, matches: undefined };
  const quick = pattern.N === 'p.genNode' ? upwards(operand(pattern, 0)) : undefined;
  if (!quick) return { rule, admits, matches: rule.ve };
  return {
    rule,
    admits,
    matches: (node, context) => (node.tree.root.nodeType === DOCUMENT ? quick : rule.ve)(node, context),
  };
}

/** A mode's rules, indexed by the kind and name of node. */
export class Rules {
  private readonly all: readonly Candidate[];
  private readonly byName = new Map<number, readonly Candidate[]>();

  constructor(mode: Mode) {
    this.all = mode.xh.map(candidateOf);
  }

  /** The best rule for a node, among those that `allowed` lets through. */
  find(node: SaxonNode, context: Context, allowed?: (rule: Rule) => boolean): Candidate | undefined {
    const key = node.label.id * 16 + node.nodeType;
    let candidates = this.byName.get(key);
    if (!candidates) this.byName.set(key, (candidates = this.all.filter(({ admits }) => admits(node))));
    for (const candidate of candidates) {
      if (allowed && !allowed(candidate.rule)) continue;
      try {
        if (!candidate.matches || candidate.matches(node, context)) return candidate;
      } catch (error) {
        // An error in a pattern means that it does not match (XSLT 3.0, 5.5.4).
        if (!(error instanceof XError)) throw error;
      }
    }
    return undefined;
  }
}

export function actionOf(candidate: Candidate): Push {
  return (candidate.action ??= Instructions.elaborateForPush(candidate.rule.Xa));
}

/** Has a mode find its rules this way, unless it must report rules that tie. */
export function indexRules(mode: Mode): void {
  if (mode.ug) return;
  const rules = (mode.rules = new Rules(mode));
  const stock = mode.xj.bind(mode);
  mode.xj = (item: Item, context, allowed) =>
    item instanceof SaxonNode ? (rules.find(item, context, allowed)?.rule ?? null) : stock(item, context, allowed);
}
