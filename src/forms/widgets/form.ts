import { neededAttribute } from '../../components/formats/vocabulary.js';
import { SiteError } from '../../diagnostic/site-error.js';
import { didYouMean } from '../../diagnostic/suggest.js';
import { attributeOf, childElements } from '../../xml/tree.js';
import type { Definition } from '../definition.js';
import { entryFor, fault } from '../environment.js';
import { Action, RepeaterAction, Submit } from './actions.js';
import { Choice, Group, Union } from './containers.js';
import { AggregateField, BooleanField, CalculatedField, Field, MultiValueField, Output } from './field.js';
import { MessageList } from './message-list.js';
import { Repeater } from './repeater.js';
import { Upload } from './upload.js';
import { Unsupported, type Submission, type Widget } from './widget.js';

const KINDS: Readonly<Record<string, new (definition: Definition, parent: Widget) => Widget>> = {
  field: Field,
  multivaluefield: MultiValueField,
  booleanfield: BooleanField,
  aggregatefield: AggregateField,
  calculatedfield: CalculatedField,
  output: Output,
  group: Group,
  struct: Group,
  union: Union,
  choice: Choice,
  repeater: Repeater,
  'repeater-action': RepeaterAction,
  'row-action': RepeaterAction,
  action: Action,
  submit: Submit,
  upload: Upload,
  messages: MessageList,
  imagemap: Unsupported,
  googlemap: Unsupported,
  tree: Unsupported,
};

const MODES = { edit: 'active', read: 'output', hide: 'invisible', disable: 'disabled' };
/** More events than this from one cause mean that listeners set each other off. */
const MOST_EVENTS = 100_000;

/** The root of the widgets, which takes a submission through its phases. */
export class Form extends Group {
  submitWidget: Widget | null = null;
  /** The open panel of each tab or choice group that has no widget for it, by the name of its control. */
  readonly panels = new Map<string, string>();
  /** The last submission was validated, and passed. */
  wasValid = false;
  private redisplay: boolean | undefined;
  /** Events wait here while widgets are being made, loaded or read. */
  private queue: (readonly [Widget, () => void])[] | undefined;

  create(definition: Definition, parent: Widget): Widget {
    return new (entryFor(KINDS, definition.kind, 'widget', definition.element))(definition, parent);
  }

  schedule(source: Widget, deliver: () => void): void {
    this.holdingEvents(() => this.queue?.push([source, deliver]));
  }

  /** Does some work, and then delivers the events that it caused. */
  holdingEvents(work: () => void): void {
    if (this.queue) return work();
    const queue: NonNullable<Form['queue']> = (this.queue = []);
    try {
      work();
      for (const [index, [{ definition }, deliver]] of queue.entries()) {
        if (index > MOST_EVENTS) throw fault('listeners set each other off without end', definition.element);
        deliver();
      }
    } finally {
      this.queue = undefined;
    }
  }

  phase(phase: string): void {
    this.fire('on-processing-phase', { phase });
  }

  /** Reads a submission, and says whether the form is finished. */
  process(params: readonly (readonly [string, string])[]): boolean {
    const sent = new Map<string, string[]>();
    for (const [name, value] of params) (sent.get(name) ?? sent.set(name, []).get(name))?.push(value);
    for (const [name, value] of params) if (/^forms_panel_\d{1,3}$/.test(name)) this.panels.set(name, value);
    const submission: Submission = { values: (name) => sent.get(name) ?? [] };
    // The list is made first, so that a union reads the case that the page showed.
    const shown = this.all();
    const open = shown.filter(({ combinedState, parent }) => combinedState === 'active' && !(parent instanceof Field));
    const [named] = submission.values('forms_submit_id').filter(Boolean);
    const submitter = open.find((widget) =>
      named ? widget.fullName === named : widget instanceof Action && widget.isPressed(submission),
    );
    this.submitWidget = submitter ?? null;
    this.redisplay = named && !(submitter instanceof Action) ? true : undefined;
    this.wasValid = false;
    for (const widget of shown) widget.age();
    this.phase('Processing initialize');
    this.holdingEvents(() => open.forEach((widget) => widget.read?.(submission)));
    if (submitter instanceof Action) submitter.press();
    this.phase('Read from request');
    if (this.redisplay !== undefined) return !this.redisplay;
    const valid = this.validate();
    this.phase('Validate');
    this.wasValid = valid && this.isValid();
    return this.redisplay === undefined ? this.wasValid : !this.redisplay;
  }

  /** Skips validation: the form is shown again, or else it is finished. */
  endProcessing(redisplay: boolean): void {
    this.redisplay = redisplay;
  }

  getSubmitWidget(): Widget | null {
    return this.submitWidget;
  }

  /** Sets the states that an `fd:mask` lists. */
  applyMask(id: string): void {
    const masks = new Map(this.definition.parts('mask').map((mask) => [neededAttribute(mask, 'id'), mask]));
    const mask = masks.get(id);
    if (!mask) throw new SiteError(`the form has no mask "${id}"${didYouMean(id, masks.keys())}`);
    for (const entry of childElements(mask)) {
      const path = neededAttribute(entry, 'id');
      const exists = attributeOf(entry, 'exist') !== 'false';
      const { parent, id: name } = this.find(path, entry);
      if (!exists && parent instanceof Group) parent.discard(name);
      this.find(path, entry).state = entryFor(
        MODES,
        exists ? (attributeOf(entry, 'mode') ?? 'edit') : 'hide',
        'mode',
        entry,
      );
    }
  }
}
