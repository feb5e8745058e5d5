import { neededAttribute } from '../components/formats/vocabulary.js';
import { attributeOf, childElements, type Element } from '../xml/tree.js';
import { entryFor, fault, leaveOutJava, snippet, type Environment } from './environment.js';
import { Layered } from './layered.js';
import type { TypeScope } from './type-scope.js';
import { datatypeOf, type Datatype } from './types/datatype.js';
import { selectionListOf, type SelectionList } from './types/selection-list.js';
import { validatorOf, type Validator } from './validators.js';
import type { Listener } from './widgets/events.js';

function listenerOf(element: Element, env: Environment): Listener {
  const javascript = (): Listener => {
    const run = snippet(element, env);
    return (event) => run({ event, widget: event.source });
  };
  const java = (): Listener => {
    leaveOutJava('listener', element, env);
    return () => {};
  };
  return entryFor({ javascript, java }, element.name.local, 'kind of listener', element)();
}

/** A widget's element with all that it extends. Rules, listeners and children add up; for the rest, the last wins. */
export class Definition extends Layered {
  readonly kind: string;
  readonly id: string;
  readonly datatype: Datatype;
  readonly list: SelectionList | undefined;
  readonly validators: readonly Validator[];
  /** By the name of their element, such as `on-action`. */
  readonly listeners: readonly (readonly [string, Listener])[];
  private known: ReadonlyMap<string, Definition> | undefined;

  constructor(
    element: Element,
    private readonly types: TypeScope,
    readonly env: Environment,
  ) {
    super(element, types.layers(element));
    const [kind = 'widget', other] = new Set(
      this.layers.map(({ name }) => name.local).filter((one) => one !== 'widget'),
    );
    if (other) throw fault(`a ${other} cannot extend a ${kind}`, element);
    this.kind = kind;
    this.id = kind === 'form' ? (attributeOf(element, 'id') ?? '') : neededAttribute(element, 'id');
    if (/[./]/.test(this.id)) throw fault(`the id "${this.id}" may hold neither "." nor "/"`, element);
    this.datatype = datatypeOf(this.part('datatype'), kind === 'booleanfield' ? 'boolean' : 'string', element, env);
    const list = this.part('selection-list');
    this.list = list && selectionListOf(list, this.datatype, env);
    this.validators = [...this.parts('datatype'), ...this.layers]
      .flatMap((holder) => childElements(holder, 'validation'))
      .flatMap((rules) => childElements(rules).map((rule) => validatorOf(rule, env)));
    this.listeners = this.parts()
      .filter(({ name }) => name.local.startsWith('on-'))
      .flatMap((on) =>
        childElements(on).map(
          (one) => [on.name.local.replace('on-activate', 'on-action'), listenerOf(one, env)] as const,
        ),
      );
  }

  count(name: string, fallback: number): number {
    const text = this.attribute(name);
    if (text === undefined || /^\d+$/.test(text)) return Number(text ?? fallback);
    throw fault(`${name} is "${text}", but must be a whole number`, this.element);
  }

  /** The widgets that an element lists, directly or in `fd:widgets`. */
  membersOf(holder: Element): Element[] {
    const isLoose = this.kind === 'choice' && childElements(holder, 'widgets').length === 0;
    const listed = isLoose
      ? childElements(holder)
      : childElements(holder, 'widgets').flatMap((one) => childElements(one));
    const isPart = (local: string): boolean =>
      /^(label|hint|help|validation|attributes|case|default|mask|on-.*)$/.test(local);
    return this.types.members(listed.filter(({ name }) => !isPart(name.local)));
  }

  /** The cases of a choice. */
  get cases(): Element[] {
    return this.parts().filter(({ name }) => name.local === 'case' || name.local === 'default');
  }

  /** By id. They are read on first use, as a type may hold itself. */
  get children(): ReadonlyMap<string, Definition> {
    if (this.known) return this.known;
    const children = new Map<string, Definition>();
    for (const layer of this.layers) {
      const holders = [layer, ...this.cases.filter(({ parent }) => parent === layer)];
      const ids = new Set<string>();
      for (const element of holders.flatMap((holder) => this.membersOf(holder))) {
        if (element.name.local === 'ref') continue;
        const child = new Definition(element, this.types, this.env);
        if (ids.has(child.id)) throw fault(`two widgets have the id "${child.id}"`, element);
        ids.add(child.id);
        children.set(child.id, child);
      }
    }
    return (this.known = children);
  }
}
