import { neededAttribute } from '../../components/formats/vocabulary.js';
import { SiteError } from '../../diagnostic/site-error.js';
import { didYouMean } from '../../diagnostic/suggest.js';
import { attributeOf, childElements, type Element } from '../../xml/tree.js';
import type { Definition } from '../definition.js';
import { fault } from '../environment.js';
import type { Expression } from '../expression.js';
import { message, messageOf, type Message } from '../messages.js';
import type { Validator } from '../validators.js';
import { eventOf, type Listener } from './events.js';
import type { Form } from './form.js';

/** From the most open to the strictest. */
export const STATES = ['active', 'disabled', 'output', 'invisible'] as const;
export type State = (typeof STATES)[number];

/** What a browser sent. */
export interface Submission {
  values(name: string): readonly string[];
}

/** A part of a form. Its methods are those of Cocoon's `Widget`, and scripts may use the properties as well. */
export class Widget {
  error: Message | undefined;
  required: boolean;
  /** Its value picks the case of a union or a choice. */
  steers = false;
  /** The error dates from an earlier request, so validation decides afresh. */
  private stale = false;
  private own: State = 'active';
  private readonly attributes = new Map<string, unknown>();
  private readonly validators = new Map<unknown, Validator>();
  private listeners: readonly (readonly [string, Listener])[];

  constructor(
    readonly definition: Definition,
    readonly parent: Widget | null,
  ) {
    this.required = definition.attribute('required') === 'true';
    this.listeners = definition.listeners;
    const state = definition.attribute('state') ?? 'active';
    this.own = stateNamed(state, definition.element);
    for (const one of definition.parts('attributes').flatMap((list) => childElements(list))) {
      this.attributes.set(neededAttribute(one, 'name'), attributeOf(one, 'value') ?? neededAttribute(one, 'value'));
    }
  }

  get id(): string {
    return this.definition.id;
  }

  /** The name of its request parameter. */
  get fullName(): string {
    const outer = this.parent?.fullName;
    return outer ? `${outer}.${this.id}` : this.id;
  }

  get form(): Form {
    return this.parent?.form ?? (this as Widget as Form);
  }

  get value(): unknown {
    return null;
  }

  set value(_: unknown) {
    throw new SiteError(`the ${this.definition.kind} "${this.fullName}" has no value to set`);
  }

  get state(): State {
    return this.own;
  }

  set state(state: string) {
    this.own = stateNamed(state);
  }

  get combinedState(): State {
    const outer = this.parent?.combinedState ?? 'active';
    return STATES.indexOf(outer) > STATES.indexOf(this.own) ? outer : this.own;
  }

  /** The children that take part at present. */
  get children(): readonly Widget[] {
    return [];
  }

  /** This widget and all inside it that take part. */
  all(): Widget[] {
    return [this, ...this.children.flatMap((child) => child.all())];
  }

  getChild(id: unknown): Widget | null {
    return this.children.find((child) => child.id === String(id)) ?? null;
  }

  lookupWidget(path: unknown): Widget | null {
    const steps = String(path).split('/');
    const step = (from: Widget | null, id: string): Widget | null =>
      id === '' || id === '.' ? from : ((id === '..' ? from?.parent : from?.getChild(id)) ?? null);
    return steps.reduce(step, steps.length > 1 && steps[0] === '' ? this.form : this);
  }

  /** `lookupWidget` for a path that must lead somewhere. */
  find(path: string, at?: Element): Widget {
    const found = this.lookupWidget(path);
    if (found) return found;
    const place = this.parent ? `"${this.fullName}"` : 'the form';
    const text = `${place} has no widget "${path}"${didYouMean(path, this.definition.children.keys())}`;
    throw at ? fault(text, at) : new SiteError(text);
  }

  /** A name is a sibling's, or first a child's. `rows/./price` gives the values of every row. */
  evaluate(expression: Expression, at: Element, steering = false): unknown {
    return expression((path) => {
      const [head = '', each] = path.split('/./');
      const inside = head.startsWith('..') || steering ? null : this.lookupWidget(head);
      const found = inside ?? (this.parent ?? this).find(head, at);
      found.steers ||= steering;
      return each === undefined ? found.value : found.children.map((row) => row.find(each, at).value);
    });
  }

  /** Runs once the widget stands in its form. */
  initialize(): void {
    for (const child of this.children) child.initialize();
    this.fire('on-create');
  }

  /** Takes this widget's part of a submission. */
  read?(submission: Submission): void;

  /** What is wrong before any rule is asked, or `true` where the rules do not apply. */
  protected check(): Message | true | undefined {
    return undefined;
  }

  /** Only an active widget can fail, and a container's own rules run even where a child has failed. */
  validate(): boolean {
    if (this.stale) this.fail(undefined);
    if (this.combinedState !== 'active') return true;
    const inside = !this.children.map((child) => child.validate()).includes(false);
    if (this.error !== undefined) return false;
    let result: Message | boolean | undefined = this.check();
    for (const validator of result ? [] : [...this.definition.validators, ...this.validators.values()]) {
      if ((result = validator(this)) !== true) break;
    }
    if (result === false && this.form.problems().length === 0) result = message('general.invalid');
    if (typeof result !== 'boolean' && result !== undefined) this.fail(result);
    return inside && result !== false && this.isValid();
  }

  isValid(): boolean {
    return this.problems().length === 0;
  }

  /** The active widgets here that have an error. */
  problems(): Widget[] {
    return this.all().filter((widget) => widget.error !== undefined && widget.combinedState === 'active');
  }

  fail(error: Message | undefined): void {
    [this.error, this.stale] = [error, false];
  }

  /** A new request has come. */
  age(): void {
    this.stale = true;
  }

  listens(name: string): boolean {
    return this.listeners.some(([on]) => on === name);
  }

  /** Tells the listeners once the form delivers its events. */
  protected fire(name: string, details: Record<string, unknown> = {}): void {
    if (this.listens(name)) this.form.schedule(this, () => this.tell(name, details));
  }

  /** Tells the listeners now. */
  protected tell(name: string, details: Record<string, unknown>): void {
    for (const [on, listener] of this.listeners) if (on === name) listener(eventOf(this, details));
  }

  protected listen(name: string, listener: Listener): void {
    this.listeners = [...this.listeners, [name, listener]];
  }

  protected forget(listener: Listener): void {
    this.listeners = this.listeners.filter(([, one]) => one !== listener);
  }

  addValidator(validator: (widget: Widget) => unknown): void {
    this.validators.set(validator, (widget) => validator(widget) !== false);
  }

  // The rest of Cocoon's interface, for scripts and templates.
  getId = (): string => this.id;
  getName = this.getId;
  getFullName = (): string => this.fullName;
  getRequestParameterName = this.getFullName;
  getParent = (): Widget | null => this.parent;
  getForm = (): Form => this.form;
  getChildren = (): readonly Widget[] => this.children;
  getValue = (): unknown => this.value;
  setValue = (value: unknown): void => void (this.value = value);
  getState = (): State => this.state;
  setState = (state: string): void => void (this.state = state);
  getCombinedState = (): State => this.combinedState;
  isRequired = (): boolean => this.required;
  setRequired = (required: unknown): void => void (this.required = Boolean(required));
  getAttribute = (name: string): unknown => this.attributes.get(name) ?? null;
  setAttribute = (name: string, value: unknown): void => void this.attributes.set(name, value);
  removeAttribute = (name: string): void => void this.attributes.delete(name);
  getValidationError = (): Message | null => this.error ?? null;
  setValidationError = (error: unknown): void => this.fail(error ? messageOf(error) : undefined);
  removeValidator = (validator: unknown): boolean => this.validators.delete(validator);
  addValueChangedListener = (listener: Listener): void => this.listen('on-value-changed', listener);
  addActionListener = (listener: Listener): void => this.listen('on-action', listener);
  addRepeaterListener = (listener: Listener): void => this.listen('on-repeater-modified', listener);
  addProcessingPhaseListener = (listener: Listener): void => this.listen('on-processing-phase', listener);
  removeValueChangedListener = (listener: Listener): void => this.forget(listener);
  removeActionListener = this.removeValueChangedListener;
  removeRepeaterListener = this.removeValueChangedListener;
  removeProcessingPhaseListener = this.removeValueChangedListener;
}

/** A widget that needs Cocoon's browser scripts. It is left out of the page, so that the rest of its form works. */
export class Unsupported extends Widget {}

function stateNamed(name: string, at?: Element): State {
  const state = STATES.find((one) => one === String(name));
  if (state) return state;
  const text = `the state is "${name}", but must be one of ${STATES.join(', ')}`;
  throw at ? fault(text, at) : new SiteError(text);
}
