import { neededAttribute } from '../../components/formats/vocabulary.js';
import { textOfValue } from '../../jxpath/properties.js';
import { attributeOf, type Element } from '../../xml/tree.js';
import { fault } from '../environment.js';
import { compileExpression } from '../expression.js';
import { Widget } from './widget.js';

const MOST_DEPTH = 100;

/** Widgets under one name. Each is made on first use, so that a union may hold its own type. */
export class Group extends Widget {
  private readonly made = new Map<string, Widget>();

  /** The ids of the children that take part. */
  protected ids(): Iterable<string> {
    return this.definition.children.keys();
  }

  override get children(): readonly Widget[] {
    return [...this.ids()].flatMap((id) => this.getChild(id) ?? []);
  }

  override getChild(id: unknown): Widget | null {
    const definition = this.definition.children.get(String(id));
    if (!definition) return null;
    const known = this.made.get(definition.id);
    if (known) return known;
    if (this.fullName.split('.').length > MOST_DEPTH)
      throw fault(`"${this.id}" holds itself without end`, definition.element);
    const child = this.form.create(definition, this);
    this.made.set(definition.id, child);
    child.initialize();
    return child;
  }

  override initialize(): void {
    for (const id of this.ids()) this.getChild(id);
    this.created();
  }

  protected created(): void {
    this.fire('on-create');
  }

  /** Forgets a child's state, so that its next use starts anew. */
  discard(id: string): void {
    this.made.delete(id);
  }
}

/** Of its children, the one whose id is the value of another widget. */
export class Union extends Group {
  override get value(): string {
    const { definition } = this;
    const widget = (this.parent ?? this).find(definition.needed('case'), definition.element);
    widget.steers = true;
    return textOfValue(widget.value) || (definition.attribute('default') ?? '');
  }

  protected override ids(): Iterable<string> {
    return [this.value];
  }
}

/** Cases that may share widgets. Its own expression names the case, or else the first whose expression holds. */
export class Choice extends Group {
  private get chosen(): Element | undefined {
    const { cases, element, env } = this.definition;
    const result = (source: string | undefined, at: Element): unknown =>
      source === undefined ? undefined : this.evaluate(compileExpression(source, at, env), at, true);
    const name = result(this.definition.attribute('expr'), element);
    const holds = (one: Element): boolean =>
      name === undefined
        ? result(attributeOf(one, 'expr'), one) === true
        : attributeOf(one, 'id') === textOfValue(name);
    return cases.find(holds) ?? cases.find((one) => one.name.local === 'default' || attributeOf(one, 'id') === '');
  }

  override get value(): string {
    const { chosen } = this;
    return (chosen && attributeOf(chosen, 'id')) ?? '';
  }

  protected override ids(): Iterable<string> {
    const { chosen } = this;
    const members = chosen ? this.definition.membersOf(chosen) : [];
    return members.map((member) => this.find(neededAttribute(member, 'id'), member).id);
  }
}
