import { SiteError } from '../../../diagnostic/site-error.js';
import type { Path } from '../../../xpath/syntax.js';
import type { Value } from '../../../xpath/values.js';
import type { TreeBuilder } from '../../../xml/builder.js';
import type { Node } from '../../../xml/tree.js';
import type { Lazy } from '../generate/patterns.js';
import type { Frame, Params, Routine } from '../program.js';
import type { Level } from '../read/modules.js';
import type { Transformation } from './transformation.js';

/** One alternative of a template's pattern. */
export interface Rule {
  readonly routine: Routine;
  readonly mode: Mode;
  readonly level: Level;
  readonly priority: number;
  readonly path?: Path;
  readonly matches?: Lazy<boolean>;
}

/** Whether a node of this kind and name can match a pattern, judging by its last step. */
export function mayMatch({ start, steps }: Path, { kind, name }: Node): boolean {
  const step = steps.at(-1);
  if (!step) return start !== 'root' || kind === 'document';
  if (kind === 'document' || kind === 'namespace' || (kind === 'attribute') !== (step.axis === 'attribute'))
    return false;
  const { test } = step;
  return (test.kind ?? kind) === kind && (test.name ?? name).id === name.id && (test.uri ?? name.uri) === name.uri;
}

/** The template rules of one mode, indexed by the kind and name of node as those are met. */
export class Mode {
  private readonly rules: Rule[] = [];
  private readonly builtIn: Rule;
  /** By `Name.id`. */
  private readonly elements: (readonly Rule[] | undefined)[] = [];
  private readonly attributes: (readonly Rule[] | undefined)[] = [];
  private readonly others = new Map<string, readonly Rule[]>();
  private texts: readonly Rule[] | undefined = undefined;

  /** `descend` is the built-in rule for elements and documents. */
  constructor(descend: Routine) {
    const level = { precedence: -1, lowest: -1 };
    this.builtIn = { routine: descend, mode: this, level, priority: 0, path: undefined, matches: undefined };
  }

  /** Adds a rule, which wins a tie with those before it. */
  add(routine: Routine, level: Level, priority: number, path: Path, matches?: Lazy<boolean>): void {
    this.rules.push({ routine, mode: this, level, priority, path, matches });
  }

  /** The best rule for a node; none for a leaf that no template matches. */
  find(run: Transformation, node: Node): Rule | undefined {
    const rules = this.candidates(node);
    for (let i = 0; i < rules.length; i++) {
      const rule = rules[i]!;
      if (rule.matches === undefined || rule.matches.of(run, node)) return rule;
    }
    return undefined;
  }

  /** The best rule among those that a module imports. */
  findImported(run: Transformation, node: Node, { precedence, lowest }: Level): Rule | undefined {
    const imported = ({ level }: Rule): boolean => level.precedence < precedence && level.precedence >= lowest;
    return this.candidates(node).find(
      (rule) => rule === this.builtIn || (imported(rule) && (rule.matches?.of(run, node) ?? true)),
    );
  }

  private candidates(node: Node): readonly Rule[] {
    const { kind } = node;
    if (kind === 'text') return (this.texts ??= this.select(node));
    if (kind === 'element') return (this.elements[node.name.id] ??= this.select(node));
    if (kind === 'attribute') return (this.attributes[node.name.id] ??= this.select(node));
    const key = kind + node.name.local;
    let rules = this.others.get(key);
    if (rules === undefined) this.others.set(key, (rules = this.select(node)));
    return rules;
  }

  private select(node: Node): readonly Rule[] {
    const rules = this.rules.filter(({ path }) => mayMatch(path!, node)).reverse();
    rules.sort((a, b) => b.level.precedence - a.level.precedence || b.priority - a.priority);
    if (node.kind === 'element' || node.kind === 'document') rules.push(this.builtIn);
    return rules;
  }
}

/** The built-in rules for leaves. */
function writeLeaf(out: TreeBuilder, node: Node): undefined {
  if (node.kind === 'text' || node.kind === 'attribute') out.text(node.value);
}

type Application = [run: Transformation, out: TreeBuilder, nodes: readonly Node[], mode: Mode, params: Params];

export function applyTemplates(
  run: Transformation,
  out: TreeBuilder,
  nodes: readonly Node[],
  mode: Mode,
  params: Params,
): void {
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i]!;
    const rule = mode.find(run, node);
    if (rule === undefined) writeLeaf(out, node);
    else rule.routine.invoke(run, out, node, i + 1, nodes.length, params, rule);
  }
}

/** `applyTemplates` for a routine that runs on the heap. */
export function* startTemplates(...[run, out, nodes, mode, params]: Application): Generator<Frame, void, Value> {
  for (const [i, node] of nodes.entries()) {
    const rule = mode.find(run, node);
    if (rule === undefined) writeLeaf(out, node);
    else yield rule.routine.start(run, out, node, i + 1, nodes.length, params, rule);
  }
}

export function applyImports(
  run: Transformation,
  out: TreeBuilder,
  node: Node,
  position: number,
  size: number,
  current: Rule | undefined,
  onHeap: boolean,
): Frame | Value | undefined {
  if (!current)
    throw new SiteError('<xsl:apply-imports> needs a current template rule, and has none in <xsl:for-each>');
  const rule = current.mode.findImported(run, node, current.level);
  if (!rule) return writeLeaf(out, node);
  return rule.routine[onHeap ? 'start' : 'invoke'](run, out, node, position, size, undefined, rule);
}

/** The value that was passed for a parameter. */
export function paramOf(params: Params, id: number): Value | undefined {
  if (params === undefined) return undefined;
  for (let i = params.length - 2; i >= 0; i -= 2) if (params[i] === id) return params[i + 1];
  return undefined;
}
