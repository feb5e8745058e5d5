import { TreeBuilder } from './builder.js';
import { emit, type XmlHandler } from './events.js';
import type { Name } from './name.js';
import { NO_NAMESPACES, type Doctype, type Document, type Element, type Namespaces } from './tree.js';

/** A start tag with its attributes. */
export interface StartEvent {
  readonly kind: 'start';
  readonly name: Name;
  readonly attributes: readonly { readonly name: Name; readonly value: string }[];
  readonly namespaces?: Namespaces;
  readonly line?: number;
  readonly column?: number;
}

/** One step of the pull (StAX) view of a document. */
export type XmlEvent =
  | StartEvent
  | { readonly kind: 'end'; readonly name: Name }
  | { readonly kind: 'text'; readonly value: string }
  | { readonly kind: 'comment'; readonly value: string }
  | { readonly kind: 'instruction'; readonly target: string; readonly value: string }
  | { readonly kind: 'doctype'; readonly doctype: Doctype };

/** A handler that may also take the doctype. */
export interface EventHandler extends XmlHandler {
  doctype?(doctype: Doctype | undefined): void;
}

/** Sends events to a handler, some in each step. Nothing is sent between steps, so who takes them sets the pace. */
export type Pump = (handler: EventHandler) => AsyncIterable<void>;

/** Text is joined up to this length, so that a reader's memory does not grow with one endless run of it. */
const LONGEST_TEXT = 2 ** 20;

/** Pushes one pulled event, or a whole element or document, to a handler. */
export function send(event: XmlEvent | Element | Document, handler: EventHandler): void {
  switch (event.kind) {
    case 'start':
      handler.startElement(event.name, event.namespaces, event.line, event.column);
      for (const { name, value } of event.attributes) handler.attribute(name, value);
      return;
    case 'end':
      return handler.endElement();
    case 'text':
      return handler.text(event.value);
    case 'comment':
      return handler.comment(event.value);
    case 'instruction':
      return handler.instruction(event.target, event.value);
    case 'doctype':
      return handler.doctype?.(event.doctype);
    case 'element':
    case 'document':
      return emit(event, handler);
    default:
      throw new TypeError(`${JSON.stringify(event)} is not an event, an element or a document`);
  }
}

/** The events of a tree. */
export function* eventsOf(document: Document): Generator<XmlEvent> {
  if (document.info.doctype) yield { kind: 'doctype', doctype: document.info.doctype };
  const pending: (Document['children'][number] | (XmlEvent & { kind: 'end' }))[] = document.children.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === 'element') {
      const { name, attributes, namespaces, line, column } = node;
      yield { kind: 'start', name, attributes, namespaces, line, column };
      pending.push({ kind: 'end', name });
      for (const child of node.children.toReversed()) pending.push(child);
    } else {
      yield node.kind === 'instruction' ? { kind: 'instruction', target: node.name.local, value: node.value } : node;
    }
  }
}

/** Turns pushed events into pulled ones. A start tag or a text is held back while more of it may come. */
class EventQueue implements EventHandler {
  private ready: XmlEvent[] = [];
  private start: (StartEvent & { attributes: StartEvent['attributes'][number][] }) | undefined;
  private pendingText = '';
  private readonly open: Name[] = [];

  startElement(name: Name, namespaces = NO_NAMESPACES, line = 0, column = 0): void {
    this.flush();
    this.open.push(name);
    this.start = { kind: 'start', name, attributes: [], namespaces, line, column };
  }

  attribute(name: Name, value: string): void {
    if (this.pendingText === '') this.start?.attributes.push({ name, value });
  }

  endElement(): void {
    const name = this.open.pop();
    if (!name) throw new Error('an element was ended that was never started');
    this.add({ kind: 'end', name });
  }

  text(value: string): void {
    this.pendingText += value;
    if (this.pendingText.length >= LONGEST_TEXT) this.flush();
  }

  comment(value: string): void {
    this.add({ kind: 'comment', value });
  }

  instruction(target: string, value: string): void {
    this.add({ kind: 'instruction', target, value });
  }

  doctype(doctype: Doctype | undefined): void {
    if (doctype) this.add({ kind: 'doctype', doctype });
  }

  flush(): void {
    if (this.start) this.ready.push(this.start);
    if (this.pendingText !== '') this.ready.push({ kind: 'text', value: this.pendingText });
    this.start = undefined;
    this.pendingText = '';
  }

  take(): XmlEvent[] {
    const { ready } = this;
    this.ready = [];
    return ready;
  }

  private add(event: XmlEvent): void {
    this.flush();
    this.ready.push(event);
  }
}

/** The pull (StAX) view of events: a cursor that reads on only when asked. Leaving a loop over it keeps its place. */
export class EventReader implements AsyncIterable<XmlEvent> {
  readonly #queue = new EventQueue();
  readonly #steps: AsyncIterator<void>;
  #events: XmlEvent[] = [];
  #at = 0;
  #ended = false;

  constructor(
    pump: Pump,
    /** Where the events come from. */
    readonly uri: string,
  ) {
    this.#steps = pump(this.#queue)[Symbol.asyncIterator]();
  }

  /** The next event, which stays the next. At the end there is none. */
  async peek(): Promise<XmlEvent | undefined> {
    while (this.#at === this.#events.length && !this.#ended) {
      this.#ended = (await this.#steps.next()).done === true;
      if (this.#ended) this.#queue.flush();
      this.#events = this.#queue.take();
      this.#at = 0;
    }
    return this.#events[this.#at];
  }

  /** Takes the next event. At the end there is none. */
  async next(): Promise<XmlEvent | undefined> {
    return this.#at < this.#events.length || (await this.peek()) ? this.#events[this.#at++] : undefined;
  }

  /** Reads the rest of the element whose start was just taken, and gives it as a tree. */
  async element(start: StartEvent): Promise<Element> {
    const out = new TreeBuilder(this.uri);
    for (let event: XmlEvent | undefined = start; event; event = out.depth > 0 ? await this.next() : undefined) {
      send(event, out);
    }
    return out.finish().children[0] as Element;
  }

  [Symbol.asyncIterator](): AsyncIterator<XmlEvent> {
    return {
      next: async () => {
        const isLeft = this.#at < this.#events.length || (await this.peek());
        return isLeft ? { done: false, value: this.#events[this.#at++]! } : { done: true, value: undefined };
      },
    };
  }
}
