import { neededAttribute } from '../../components/formats/vocabulary.js';
import { itemsOf } from '../../jxpath/properties.js';
import { attributeOf, childElements, textOf } from '../../xml/tree.js';
import { fault } from '../environment.js';
import { compileExpression } from '../expression.js';
import { message, type Message } from '../messages.js';
import { isEmpty, sameValue } from '../types/convertor.js';
import { valueOf } from '../types/datatype.js';
import { givenList, type SelectionList } from '../types/selection-list.js';
import { wholePattern } from '../validators.js';
import { Widget, type Submission } from './widget.js';

const TRIMS = new Map<string | undefined, (text: string) => string>([
  ['preserve', (text) => text],
  ['trim-start', (text) => text.trimStart()],
  ['trim-end', (text) => text.trimEnd()],
]);

/** A widget with values of a datatype. It keeps what was typed, whether or not that is a value. */
export class Field extends Widget {
  list: SelectionList | undefined = this.definition.list;
  /** Some of the text is no value of the datatype. */
  unreadable = false;
  protected held: readonly unknown[] = [];
  private typed: readonly string[] | undefined;

  override get value(): unknown {
    return this.held[0] ?? null;
  }

  override set value(given: unknown) {
    this.change(isEmpty(given) ? [] : [valueOf(given, this.definition.datatype)]);
  }

  /** What the controls show. */
  get texts(): readonly string[] {
    return this.typed ?? this.held.map((value) => this.definition.datatype.convertor.format(value));
  }

  override initialize(): void {
    const initial = this.definition.part('initial-value');
    if (initial && textOf(initial).trim() !== '') {
      const { plain, convertor } = this.definition.datatype;
      const value = convertor.parse(textOf(initial).trim()) ?? plain.parse(textOf(initial).trim());
      if (value === undefined) throw fault(`the initial value must be ${convertor.expected()}`, initial);
      this.held = [value];
    }
    super.initialize();
  }

  /** A field that the page did not send keeps its value. */
  override read(submission: Submission): void {
    const sent = submission.values(this.fullName);
    if (sent.length > 0) this.enter(sent.slice(0, 1));
  }

  /** Text that is as it was shown changes nothing, so a value keeps the digits and spaces that the page leaves out. */
  protected enter(sent: readonly string[]): void {
    const trim = TRIMS.get(this.definition.attribute('whitespace')) ?? ((text: string) => text.trim());
    const [texts = [], shown] = [sent, this.texts].map((all) => all.map(trim).filter((text) => text !== ''));
    if (sameValue(texts, shown)) return;
    const { convertor } = this.definition.datatype;
    const items = new Map(this.list?.().map(({ value }) => [isEmpty(value) ? '' : convertor.format(value), value]));
    this.change(
      texts.map((text) => items.get(text) ?? convertor.parse(text)),
      texts,
    );
  }

  /** Shows text from a source that is no value, for the user to put right. */
  showUnreadable(texts: readonly string[]): void {
    this.change([undefined], texts);
  }

  /** `undefined` stands for text that could not be read. */
  protected change(values: readonly unknown[], typed?: readonly string[]): void {
    const oldValue = this.value;
    this.unreadable = values.includes(undefined);
    [this.held, this.typed] = [this.unreadable ? [] : values, typed];
    this.fail(undefined);
    if (!sameValue(oldValue, this.value)) this.fire('on-value-changed', { oldValue, newValue: this.value });
  }

  protected override check(): Message | true | undefined {
    if (this.unreadable) return message('datatype.conversion-failed', this.definition.datatype.convertor.expected());
    const items = this.typed && this.list?.();
    if (items && !this.held.every((one) => items.some(({ value }) => sameValue(value, one)))) {
      return message('general.not-in-list');
    }
    if (this.held.length > 0) return undefined;
    return this.required ? message('general.field-required') : Array.isArray(this.value) ? undefined : true;
  }

  setSelectionList(...args: unknown[]): void {
    const { datatype, env, list } = this.definition;
    this.list = isEmpty(args[0]) ? list : givenList(args, datatype, env);
  }
}

export class MultiValueField extends Field {
  override get value(): unknown[] {
    return [...this.held];
  }

  override set value(given: unknown) {
    const values = (itemsOf(given) ?? [given]).filter((one) => !isEmpty(one));
    this.change(values.map((one) => valueOf(one, this.definition.datatype)));
  }

  override read(submission: Submission): void {
    const sent = submission.values(this.fullName);
    // Boxes come in the list's order, which need not be that of the same values as they were loaded.
    if (this.list && sameValue([...new Set(sent)].sort(), [...this.texts].sort())) return;
    this.enter(this.list ? [...new Set(sent)] : sent);
  }
}

export class BooleanField extends Field {
  override get value(): boolean {
    return this.held[0] === true;
  }

  override set value(given: unknown) {
    super.value = given;
  }

  /** What the box sends when it is ticked. */
  get trueText(): string {
    const own = this.definition.part('true-param-value');
    return own ? textOf(own).trim() : 'true';
  }

  override read(submission: Submission): void {
    const ticked = submission.values(this.fullName).includes(this.trueText);
    if (ticked !== this.value) this.value = ticked;
  }

  protected override check(): Message | undefined {
    return this.required && !this.value ? message('general.field-required') : undefined;
  }
}

export class Output extends Field {
  override read(): void {}

  protected override check(): true {
    return true;
  }
}

/** An output whose value is that of an expression. */
export class CalculatedField extends Output {
  private readonly formula = this.definition.part('value') ?? this.definition.element;
  private readonly expression = compileExpression(
    neededAttribute(this.formula, 'eval'),
    this.formula,
    this.definition.env,
  );

  override get value(): unknown {
    return this.evaluate(this.expression, this.formula);
  }

  override get texts(): readonly string[] {
    const { value } = this;
    return isEmpty(value) ? [] : [this.definition.datatype.convertor.format(value)];
  }
}

/** One text that stands for several fields. The page may show either the text or the fields. */
export class AggregateField extends Field {
  private readonly fields = [...this.definition.children.values()].map((child) => new Field(child, this));
  private readonly split = this.definition.part('split');
  private splits = true;

  override get children(): readonly Field[] {
    return this.fields;
  }

  /** Makes the text from the fields. */
  combineFields(): void {
    const combine = this.definition.part('combine');
    if (!combine) return;
    const expression = compileExpression(neededAttribute(combine, 'expression'), combine, this.definition.env);
    const value = this.fields.every((field) => isEmpty(field.value)) ? null : this.evaluate(expression, combine);
    this.splits = true;
    super.change(isEmpty(value) ? [] : [valueOf(value, this.definition.datatype)]);
  }

  override read(submission: Submission): void {
    if (submission.values(this.fullName).length > 0) return super.read(submission);
    const before = this.fields.map(({ value }) => value);
    for (const field of this.fields) if (field.state === 'active') field.read(submission);
    if (
      !sameValue(
        before,
        this.fields.map(({ value }) => value),
      )
    )
      this.combineFields();
  }

  protected override change(values: readonly unknown[], typed?: readonly string[]): void {
    super.change(values, typed);
    if (!this.split) return;
    const [text] = this.texts;
    const groups = text === undefined ? [] : wholePattern(this.split).exec(text);
    this.splits = groups !== null;
    for (const map of childElements(this.split, 'map')) {
      const part = groups?.[Number(neededAttribute(map, 'group'))] ?? '';
      const field = this.find(neededAttribute(map, 'field'), map);
      field.read?.({ values: () => [part] });
    }
  }

  /** Where the page shows only the text, a field's error must stand there. */
  override validate(): boolean {
    if (!this.splits && this.split && this.combinedState === 'active') {
      const [own] = childElements(this.split, 'failmessage');
      this.fail(own ?? message('aggregatedfield.split-failed', attributeOf(this.split, 'pattern')));
      return false;
    }
    if (super.validate()) return true;
    this.fail(this.problems()[0]?.error);
    return false;
  }
}
