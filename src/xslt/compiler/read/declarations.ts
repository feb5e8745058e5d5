import type { Problem } from '../../../diagnostic/site-error.js';
import { isPure } from '../../../xpath/analysis.js';
import { words } from '../../../xpath/strings.js';
import type { NodeTest, Path, Type } from '../../../xpath/syntax.js';
import { NO_NAME, type Name } from '../../../xml/name.js';
import { attributeOf, childElements, rootElement, type Element } from '../../../xml/tree.js';
import type { CompileOptions } from '../../engine.js';
import { lazyMatcher, lazyValue } from '../generate/patterns.js';
import { lazyRoutine } from '../generate/routine.js';
import type { Body, Program, Routine } from '../program.js';
import { DEFAULT_FORMAT, type DecimalFormat } from '../runtime/format-number.js';
import { Key } from '../runtime/keys.js';
import { Mode } from '../runtime/mode.js';
import { stripper, type SpaceRule } from '../runtime/strip.js';
import { enter, ignoresUnknown, outermostContext, saysVersion2 } from './context.js';
import type { Context, Named, Symbols } from './context.js';
import { expressionAt, patternAt } from './expressions.js';
import { EXSLT_FUNCTIONS } from './extensions.js';
import { beyond, DECLARATIONS, fault, isLaterElement, isXslt, misplaced, nameAt, required } from './grammar.js';
import { readBinding, readBody, readInstruction } from './instructions.js';
import { attributeSetsOf } from './literal.js';
import type { Declaration, Level, Modules } from './modules.js';

const ROOT: Path = { kind: 'path', start: 'root', steps: [] };
const CHILDREN: Path = { kind: 'path', start: 'context', steps: [{ axis: 'child', test: {}, predicates: [] }] };

/** Reads and checks a whole stylesheet. */
export function readProgram(modules: Modules, options: CompileOptions, warn: (problem: Problem) => void): Program {
  const reader = new ProgramReader(modules, options, warn);
  // Every name is declared before any body is read, as a body may use what is declared after it.
  const bodies = modules.declarations.map((declaration) => reader.declare(declaration));
  for (const read of bodies) read?.();
  return reader.program();
}

function testPriority({ name, uri }: NodeTest): number {
  return name ? 0 : uri === undefined ? -0.5 : -0.25;
}

/** XSLT 1.0, section 5.5. */
function defaultPriority({ start, steps: [step, ...others] }: Path): number {
  return start === 'context' && step?.predicates.length === 0 && others.length === 0 ? testPriority(step.test) : 0.5;
}

class ProgramReader {
  private readonly symbols: Symbols;
  private readonly forVersion2: boolean;
  private readonly contexts = new Map<Element, Context>();
  private readonly modes = new Map<number, Mode>();
  private readonly keys = new Map<number, Key>();
  private readonly decimalFormats = new Map<number, DecimalFormat>([[NO_NAME.id, DEFAULT_FORMAT]]);
  private readonly spaceRules: SpaceRule[] = [];
  private readonly output: Record<string, string> = {};

  constructor(
    private readonly modules: Modules,
    options: CompileOptions,
    warn: Symbols['warn'],
  ) {
    const roots = [...modules.trees.values()].flatMap((tree) => rootElement(tree) ?? []);
    this.forVersion2 = options.processor ? options.processor === 'saxon' : roots.some(saysVersion2);
    this.symbols = {
      options,
      warn,
      globals: new Map(),
      templates: new Map(),
      attributeSets: new Map(),
      functions: new Map(),
      aliases: new Map(),
      mode: (name) => this.mode(name),
    };
    for (const root of roots) this.contexts.set(root, enter(root, outermostContext(this.symbols)));
  }

  program(): Program {
    const { symbols, keys, decimalFormats, output, forVersion2 } = this;
    const [defaultMode, strip] = [this.mode(NO_NAME), stripper(this.spaceRules)];
    const { globals } = symbols;
    return { defaultMode, globals, keys, decimalFormats, strip, output, forVersion2 };
  }

  /** Takes in a declaration, which replaces any earlier one of its name. It gives what is left to read. */
  declare({ element: at, level }: Declaration): (() => void) | void {
    if (at.parent.kind === 'document') return () => this.literalStylesheet(at, level);
    const outer = this.contexts.get(at.parent)!;
    if (at.name.uri === EXSLT_FUNCTIONS && at.name.local === 'function') return this.function(at, enter(at, outer));
    if (!isXslt(at)) return;
    if (!DECLARATIONS.has(at.name.local)) {
      if (isLaterElement(at) && !ignoresUnknown(outer)) throw beyond(at, `<${at.name.qualified}>`);
      if (outer.forwards) return;
      throw fault(at, misplaced(at));
    }
    const context = enter(at, outer);
    switch (at.name.local) {
      case 'template':
        return this.template(at, level, context);
      case 'variable':
      case 'param':
        return this.global(at, context);
      case 'attribute-set':
        return this.attributeSet(at, context);
      case 'key':
        return () => this.key(at, context);
      case 'strip-space':
      case 'preserve-space':
        return this.space(at, level, context);
      case 'namespace-alias':
        return this.alias(at);
      case 'decimal-format':
        return this.decimalFormat(at);
      default:
        return this.mergeOutput(at);
    }
  }

  private mode(name: Name): Mode {
    let mode = this.modes.get(name.id);
    if (!mode) {
      const at = this.modules.principal;
      const builtIn = lazyRoutine(at, '');
      this.modes.set(name.id, (mode = new Mode(builtIn)));
      builtIn.body = [
        { kind: 'apply', at, select: CHILDREN, sorts: [], mode, args: this.forVersion2 ? 'passing' : [] },
      ];
    }
    return mode;
  }

  private literalStylesheet(at: Element, level: Level): void {
    const routine = lazyRoutine(at, 'the stylesheet');
    routine.body = readInstruction(at, outermostContext(this.symbols));
    this.mode(NO_NAME).add(routine, level, 0.5, ROOT, lazyMatcher(ROOT));
  }

  private template(at: Element, level: Level, context: Context): () => void {
    const [name, match, mode, priority] = ['name', 'match', 'mode', 'priority'].map((key) => attributeOf(at, key));
    if (name === undefined) required(at, 'match');
    if (Number.isNaN(Number(priority ?? 0))) throw fault(at, `priority must be a number, not "${priority}"`);
    const matching = `template match="${match}"${mode === undefined ? '' : ` mode="${mode}"`}`;
    const routine = lazyRoutine(at, name === undefined ? matching : `template "${name}"`);
    if (name !== undefined) this.name(this.symbols.templates, routine);
    return () => {
      routine.body = readBody(at, context);
      if (match === undefined) return;
      const rules = this.mode(mode === undefined ? NO_NAME : nameAt(at, mode));
      for (const path of patternAt(match, at, context)) {
        rules.add(routine, level, Number(priority ?? defaultPriority(path)), path, lazyMatcher(path));
      }
    };
  }

  private name(table: Map<number, Named<Routine>>, routine: Routine): void {
    const name = nameAt(routine.at, required(routine.at, 'name'));
    table.set(name.id, { name, value: routine });
  }

  private function(at: Element, context: Context): () => void {
    const routine = lazyRoutine(at, `function ${required(at, 'name')}()`);
    this.name(this.symbols.functions, routine);
    // Xalan takes func:result for an instruction whether or not its prefix is declared as an extension.
    const extensions = [...context.extensions, EXSLT_FUNCTIONS];
    return () => (routine.body = readBody(at, { ...context, extensions, inFunction: true }));
  }

  private global(at: Element, context: Context): () => void {
    const { globals } = this.symbols;
    const name = nameAt(at, required(at, 'name'));
    const routine = lazyRoutine(at, `${at.name.local} "${name.qualified}"`);
    const index = globals.get(name.id)?.index ?? globals.size;
    const isParam = at.name.local === 'param';
    let known: Type | undefined;
    const type = (): Type => {
      if (known) return known;
      // A variable that depends on itself stays unknown, and fails if it is used.
      known = 'any';
      const value = readBinding(at, context);
      routine.body = [{ kind: 'result', at, value }];
      return (known = isParam ? 'any' : value.type === 'text' ? 'fragment' : value.type);
    };
    globals.set(name.id, { index, name, isParam, routine, type });
    return type;
  }

  /** Sets of one name add up, and a later attribute replaces an earlier one. */
  private attributeSet(at: Element, context: Context): () => void {
    const { attributeSets } = this.symbols;
    const name = nameAt(at, required(at, 'name'));
    const routine = attributeSets.get(name.id)?.value ?? lazyRoutine(at, `attribute set "${name.qualified}"`);
    this.name(attributeSets, routine);
    return () => {
      const own: Body = childElements(at).flatMap((child) => readInstruction(child, context));
      routine.body = [...routine.body, ...attributeSetsOf(at, context), ...own];
    };
  }

  private key(at: Element, context: Context): void {
    const name = nameAt(at, required(at, 'name'));
    if (attributeOf(at, 'use') === undefined && at.children.length > 0) throw beyond(at, 'a key with content');
    const use = expressionAt(required(at, 'use'), at, context);
    const key = this.keys.get(name.id) ?? new Key(name);
    this.keys.set(name.id, key);
    for (const path of patternAt(required(at, 'match'), at, context)) {
      key.add({ path, matches: lazyMatcher(path), use: lazyValue(use), pure: isPure(path) && isPure(use) });
    }
  }

  private space(at: Element, { precedence }: Level, context: Context): void {
    for (const word of words(required(at, 'elements'))) {
      const test = patternAt(word, at, context)[0]?.steps[0]?.test;
      if (test?.kind !== 'element') throw fault(at, `"${word}" is not the name of an element`);
      this.spaceRules.push({ test, precedence, priority: testPriority(test), strip: at.name.local === 'strip-space' });
    }
  }

  private alias(at: Element): void {
    const binding = (attribute: string): { prefix: string; uri: string } => {
      const prefix = required(at, attribute).replace(/^#default$/, '');
      const uri = at.namespaces.get(prefix);
      if (uri === undefined && prefix !== '') throw fault(at, `the prefix "${prefix}" is not declared`);
      return { prefix, uri: uri ?? '' };
    };
    this.symbols.aliases.set(binding('stylesheet-prefix').uri, binding('result-prefix'));
  }

  private decimalFormat(at: Element): void {
    const written = attributeOf(at, 'name');
    const { id } = written === undefined ? NO_NAME : nameAt(at, written);
    const given = Object.fromEntries(at.attributes.map(({ name, value }) => [name.qualified, value]));
    this.decimalFormats.set(id, { ...(this.decimalFormats.get(id) ?? DEFAULT_FORMAT), ...given });
  }

  private mergeOutput(at: Element): void {
    if (attributeOf(at, 'name') !== undefined) return;
    for (const { name, value } of at.attributes) {
      const before = name.local === 'cdata-section-elements' ? this.output[name.local] : undefined;
      if (name.uri === '') this.output[name.local] = before === undefined ? value : `${before} ${value}`;
    }
  }
}
