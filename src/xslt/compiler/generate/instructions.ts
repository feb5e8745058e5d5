import { anyPart, typeOf } from '../../../xpath/analysis.js';
import { convert, generate, generateTyped } from '../../../xpath/generate.js';
import type { Expression } from '../../../xpath/syntax.js';
import type { Scope, Unit } from '../../../xpath/unit.js';
import type { Name } from '../../../xml/name.js';
import type { Element } from '../../../xml/tree.js';
import { writesOnlyText } from '../program.js';
import type { Argument, Binding, Body, Branch, ComputedName, Instruction, InstructionOf } from '../program.js';
import type { Pattern, Sort } from '../program.js';
import { Counter } from '../runtime/count.js';
import { formatValue } from '../runtime/format-list.js';
import { applyImports, applyTemplates, paramOf, startTemplates } from '../runtime/mode.js';
import * as output from '../runtime/output.js';
import { sortNodes } from '../runtime/sort.js';
import { fail } from '../runtime/trace.js';
import { isLocal, patternCode } from './patterns.js';

/** A scope, with the local that output goes to and the code for the current template rule. */
interface Place extends Scope {
  readonly out: string;
  /** `out` is a string to add to, not a tree builder. */
  readonly toText?: boolean;
  readonly rule: string;
}

/** Writes the statements of one routine. */
export class BodyWriter {
  /** The code keeps `at` set to the index here of the element being run, for errors. */
  readonly places: Element[];
  private readonly statements: string[] = [];

  constructor(
    private readonly unit: Unit,
    at: Element,
  ) {
    this.places = [at];
  }

  source(): string {
    return this.statements.join('\n');
  }

  body(body: Body, place: Place): void {
    this.add('{');
    for (const instruction of body) {
      if (instruction.kind !== 'text' || instruction.value.kind !== 'literal')
        this.add(`${this.mark(instruction.at)};`);
      this.instruction(instruction, place);
    }
    this.add('}');
  }

  private add(statement: string): void {
    this.statements.push(statement);
  }

  private mark(at: Element): string {
    return `at=${this.places.push(at) - 1}`;
  }

  private instruction(instruction: Instruction, place: Place): void {
    const { unit } = this;
    const { out, node, position, size } = place;
    switch (instruction.kind) {
      case 'text': {
        const text = generate(instruction.value, 'string', place);
        return instruction.raw ? this.add(`${unit.call(output.rawText, out, text)};`) : this.write(text, place);
      }
      case 'element':
        return this.element(instruction, place);
      case 'attribute': {
        const value = this.text(instruction.body, place);
        const name = this.name(instruction.name, instruction.at, place);
        const known = 'id' in instruction.name;
        return this.add(
          known ? `${out}.attribute(${name},${value});` : `${unit.call(output.attribute, out, name, value)};`,
        );
      }
      case 'comment':
        return this.add(`${unit.call(output.comment, out, this.text(instruction.body, place))};`);
      case 'instruction': {
        const target = generate(instruction.name, 'string', place);
        return this.add(`${unit.call(output.instruction, out, target, this.text(instruction.body, place))};`);
      }
      case 'copy':
        this.add(`if(${unit.call(output.startCopy, out, node)}){`);
        this.body(instruction.body, place);
        return this.add(`if(${node}.kind==='element')${out}.endElement()}`);
      case 'copy-of':
        if (typeOf(instruction.select) === 'text')
          return this.write(generate(instruction.select, 'string', place), place);
        return this.add(`${unit.call(output.copyOf, out, generate(instruction.select, 'any', place))};`);
      case 'number':
        return this.write(this.number(instruction, place), place);
      case 'apply': {
        const params = instruction.args === 'passing' ? 'params' : this.arguments(instruction.args, place);
        const args = ['run', out, this.selection(instruction, place), unit.constant(instruction.mode), params];
        return this.applying(args, instruction.at, place);
      }
      case 'apply-imports': {
        const call = unit.call(applyImports, 'run', out, node, position, size, place.rule, String(!!place.yields));
        return this.add(place.yields ? `{const frame=${call};if(frame)yield frame}` : `${call};`);
      }
      case 'call': {
        const args = ['run', out, node, position, size, this.arguments(instruction.args, place), place.rule];
        const routine = unit.constant(instruction.routine);
        this.add(`${this.mark(instruction.at)};`);
        return this.add(place.yields ? `yield ${routine}.start(${args});` : `${routine}.invoke(${args});`);
      }
      case 'for-each':
        return this.forEach(instruction, place);
      case 'choose':
        return this.choose(instruction.branches, place);
      case 'variable':
        return this.add(`const ${instruction.local}=${this.value(instruction.value, place)};`);
      case 'param':
        this.add(`let ${instruction.local}=${unit.call(paramOf, 'params', instruction.name.id)};`);
        this.add(`if(${instruction.local}===undefined){`);
        return this.add(`${instruction.local}=${this.anyValue(instruction.value, place)}}`);
      case 'result':
        return this.add(`return ${this.anyValue(instruction.value, place)};`);
      case 'message': {
        const text = this.text(instruction.body, place);
        this.add(`${this.mark(instruction.at)};`);
        return this.add(`run.message(${text},${unit.constant(instruction.at)},${instruction.terminate});`);
      }
      case 'document':
        return this.document(instruction, place);
      case 'fail':
        return this.add(`${unit.call(fail, unit.constant(instruction.message), unit.constant(instruction.hint))};`);
    }
  }

  private write(text: string, { out, toText }: Place): void {
    this.add(toText ? `${out}+=${text};` : `${out}.text(${text});`);
  }

  /** Code for the text that a body writes, after the statements that it needs. */
  private text(body: Body, place: Place): string {
    const [first] = body;
    if (body.length === 1 && first?.kind === 'text') return generate(first.value, 'string', place);
    if (!writesOnlyText(body)) return `${this.fragment(body, place)}.text`;
    const out = this.unit.fresh();
    this.add(`let ${out}='';`);
    this.body(body, { ...place, out, toText: true });
    return out;
  }

  private fragment(body: Body, place: Place): string {
    const [out, fragment] = [this.unit.fresh(), this.unit.fresh()];
    this.add(`const ${out}=run.openFragment();`);
    this.body(body, { ...place, out, toText: false });
    this.add(`const ${fragment}=run.closeFragment(${out});`);
    return fragment;
  }

  private value(binding: Binding, place: Place): string {
    if ('select' in binding) return generateTyped(binding.select, place);
    return binding.type === 'text' ? this.text(binding.body, place) : this.fragment(binding.body, place);
  }

  private anyValue(binding: Binding, place: Place): string {
    return convert(this.value(binding, place), binding.type, 'any', this.unit);
  }

  private arguments(args: readonly Argument[], place: Place): string {
    if (args.length === 0) return 'undefined';
    return `[${args.map(({ name, value }) => `${name.id},${this.anyValue(value, place)}`)}]`;
  }

  private applying(args: readonly string[], at: Element, { yields }: Place): void {
    const call = yields ? `yield*${this.unit.call(startTemplates, ...args)}` : this.unit.call(applyTemplates, ...args);
    this.add(`${this.mark(at)};${call};`);
  }

  private name(name: Name | ComputedName, at: Element, place: Place): string {
    const { unit } = this;
    if ('id' in name) return unit.constant(name);
    const namespace = name.namespace ? generate(name.namespace, 'string', place) : 'undefined';
    return unit.call(output.computedName, unit.constant(at), generate(name.name, 'string', place), namespace);
  }

  private element({ at, name, namespaces, body }: InstructionOf<'element'>, place: Place): void {
    const { out } = place;
    if ('id' in name) {
      this.add(`${out}.startElement(${this.name(name, at, place)},${this.unit.constant(namespaces)});`);
      this.body(body, place);
      return this.add(`${out}.endElement();`);
    }
    // An element with a bad name leaves its content, without its attributes (XSLT 1.0, section 7.1.2).
    const [computed, inner] = [this.unit.fresh(), this.unit.fresh()];
    this.add(`const ${computed}=${this.name(name, at, place)},${inner}=${computed}?${out}:run.openFragment();`);
    this.add(`if(${computed})${out}.startElement(${computed});`);
    this.body(body, { ...place, out: inner });
    const content = this.unit.call(output.copyOf, out, `run.closeFragment(${inner})`);
    this.add(`if(${computed})${out}.endElement();else ${content};`);
  }

  /** The scope in which each of some nodes is the current one. */
  private focus(place: Place): Place {
    const [node, position, size] = [this.unit.fresh(), this.unit.fresh(), this.unit.fresh()];
    return { ...place, node, position, size, current: node };
  }

  private selection({ select, sorts }: { select: Expression; sorts: readonly Sort[] }, place: Place): string {
    const nodes = generate(select, 'nodes', place);
    if (sorts.length === 0) return nodes;
    const keys = sorts.map(({ select: key, ...settings }) => {
      const inner = { ...this.focus(place), yields: false };
      const value = `value:(${inner.node},${inner.position},${inner.size})=>${generate(key, 'any', inner)}`;
      return `{${value},${Object.entries(settings).map(([name, code]) => `${name}:${generate(code, 'string', place)}`)}}`;
    });
    return this.unit.call(sortNodes, 'run', nodes, `[${keys}]`);
  }

  private forEach(instruction: InstructionOf<'for-each'>, place: Place): void {
    const list = this.unit.fresh();
    const inner = this.focus(place);
    const { node, position, size } = inner;
    this.add(`for(let ${list}=${this.selection(instruction, place)},${size}=${list}.length,${position}=1;`);
    this.add(`${position}<=${size};${position}++){const ${node}=${list}[${position}-1];run.tick();`);
    this.body(instruction.body, { ...inner, rule: 'undefined' });
    this.add('}');
  }

  private choose(branches: readonly Branch[], place: Place): void {
    const label = this.unit.fresh();
    this.add(`${label}:{`);
    for (const { at, test, body } of branches) {
      this.add(test ? `if(${this.mark(at)},${generate(test, 'boolean', place)}){` : '{');
      this.body(body, place);
      this.add(`break ${label}}`);
    }
    this.add('}');
  }

  private number(instruction: InstructionOf<'number'>, place: Place): string {
    const { unit } = this;
    const { value, level, count, from, format, groupingSeparator, groupingSize } = instruction;
    const style = [format, groupingSeparator, groupingSize].map((setting) => generate(setting, 'string', place));
    if (value) return unit.call(formatValue, generate(value, 'number', place), ...style);
    const matcher = (pattern?: Pattern): string => {
      const node = unit.fresh();
      return pattern
        ? `${node}=>${patternCode(pattern, { ...place, node, current: node, yields: false })}`
        : 'undefined';
    };
    const stable = [...(count ?? []), ...(from ?? [])].every((path) => !anyPart(path, isLocal));
    const counter = unit.constant(new Counter(level, stable));
    return `${counter}.text(run,${place.node},${matcher(count)},${matcher(from)},${style})`;
  }

  private document({ href, output: settings, append, body }: InstructionOf<'document'>, place: Place): void {
    const { unit } = this;
    const out = unit.fresh();
    const entries = Object.entries(settings).map(
      ([name, value]) => `[${unit.constant(name)}]:${generate(value, 'string', place)}`,
    );
    this.add(`const ${out}=run.openDocument(${generate(href, 'string', place)},{${entries}},${append});`);
    this.body(body, { ...place, out, toText: false });
  }
}
