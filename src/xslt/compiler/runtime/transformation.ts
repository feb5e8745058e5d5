import { pastLimit } from '../../../diagnostic/limits.js';
import { checkMemory, checkTime } from '../../../diagnostic/runaway.js';
import { SiteError, type Problem } from '../../../diagnostic/site-error.js';
import type { SyncSources } from '../../../source/sources.js';
import { expandedName } from '../../../xpath/index.js';
import type { Environment } from '../../../xpath/unit.js';
import { Fragment, type Value } from '../../../xpath/values.js';
import { TreeBuilder } from '../../../xml/builder.js';
import { locationOf, type Document, type Element, type Node } from '../../../xml/tree.js';
import type { ExtraDocument, Result, Run } from '../../engine.js';
import type { Global, Params, Program, Routine } from '../program.js';
import { applyTemplates } from './mode.js';
import { STACK_DEPTH } from './recursion.js';
import { stripped } from './strip.js';

/** Templates and loop turns between looks at the clock and the memory. */
const TICKS = 1000;
/** In milliseconds. No shorter run can fill the memory. */
const BRIEF = 100;

/** The state of one run of a stylesheet. Generated code knows it as `run`. */
export class Transformation implements Environment {
  readonly sources: SyncSources;
  readonly input: Document;
  /** The values of global variables so far, by index. */
  readonly globals: (Value | undefined)[];
  /** Routines inside one another. */
  depth = 0;
  private ticks = TICKS;
  private readonly started = performance.now();
  private readonly evaluating: Global[] = [];
  private readonly ranks = new Map<Document, number>();
  private readonly kept = new Map<object, unknown>();
  private readonly builders: TreeBuilder[] = [];
  private readonly messages: Problem[] = [];
  private readonly documents = new Map<string, { out: TreeBuilder; output: ExtraDocument['output'] }>();

  constructor(
    readonly program: Program,
    readonly given: Run,
  ) {
    this.sources = given.sources;
    this.input = stripped(given.input, program);
    this.globals = new Array<Value | undefined>(program.globals.size).fill(undefined);
    this.rank(this.input);
  }

  result(): Result {
    // As in Apache Cocoon, references in a stylesheet's result start at the sitemap.
    const out = new TreeBuilder(this.sources.base, false);
    applyTemplates(this, out, [this.input], this.program.defaultMode, undefined);
    const documents = [...this.documents].map(([href, { out, output }]) => ({ href, tree: out.finish(), output }));
    return { tree: out.finish(), documents, messages: this.messages };
  }

  /** Documents are numbered as this run meets them, so no cache or thread can change their order or their ids. */
  rank(document: Document): number {
    let rank = this.ranks.get(document);
    if (rank === undefined) this.ranks.set(document, (rank = this.ranks.size));
    return rank;
  }

  hasMet(document: Document): boolean {
    return this.ranks.has(document);
  }

  /** What `make` gives, kept under `owner` for this run. */
  keep<T>(owner: object, make: () => T): T {
    let value = this.kept.get(owner) as T | undefined;
    if (value === undefined) this.kept.set(owner, (value = make()));
    return value;
  }

  isDeep(): boolean {
    return this.depth >= STACK_DEPTH;
  }

  enter(): void {
    this.depth++;
    this.tick();
  }

  tick(): void {
    if (--this.ticks === 0) this.checkLimits();
  }

  /** Only a deep recursion can nest elements further than the later stages can follow. */
  checkNesting(out: TreeBuilder): void {
    const { limits } = this.sources;
    if (out.depth > limits.nesting)
      throw pastLimit('the elements of the result are nested too deeply', 'nesting', limits);
  }

  private checkLimits(): void {
    this.ticks = TICKS;
    if (performance.now() - this.started > BRIEF) checkMemory();
    checkTime('the stylesheet runs for too long', this.started, this.sources.limits);
  }

  /** Computes a global variable, when it is first read. */
  global(global: Global): Value {
    const { params } = this.given;
    const name = expandedName(global.name);
    if (global.isParam && Object.hasOwn(params, name)) return (this.globals[global.index] = params[name]!);
    if (this.evaluating.includes(global)) throw new SiteError(`${global.routine.label} depends on itself`);
    this.evaluating.push(global);
    const value = this.valueOf(global.routine, this.input, 1, 1, undefined);
    this.evaluating.pop();
    return (this.globals[global.index] = value);
  }

  /** Calls a routine for its result. What it writes is dropped. */
  valueOf(routine: Routine, node: Node, position: number, size: number, params: Params): Value {
    const out = this.openFragment();
    const value = routine.invoke(this, out, node, position, size, params, undefined);
    this.closeFragment(out);
    return value;
  }

  openFragment(): TreeBuilder {
    return this.builders.pop() ?? new TreeBuilder();
  }

  closeFragment(out: TreeBuilder): Fragment {
    const text = out.takeText();
    if (text === undefined) return new Fragment(out.finish());
    this.builders.push(out);
    return new Fragment(text);
  }

  openDocument(href: string, output: ExtraDocument['output'], append: boolean): TreeBuilder {
    const out = (append ? this.documents.get(href)?.out : undefined) ?? new TreeBuilder(this.input.info.uri);
    const given = Object.entries(output).filter(([, value]) => value !== '');
    this.documents.set(href, { out, output: append ? this.program.output : Object.fromEntries(given) });
    return out;
  }

  message(text: string, at: Element, terminate: boolean): void {
    if (terminate) throw new SiteError(`the stylesheet stopped: ${text.trim()}`);
    this.messages.push({ message: text, location: locationOf(at) });
  }
}
