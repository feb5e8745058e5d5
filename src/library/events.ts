import { EventReader, send, type EventHandler, type Pump, type XmlEvent } from '../xml/pull.js';
import type { Document, Element } from '../xml/tree.js';

/** What may be given to a pipeline one by one: events, and whole elements and documents. */
export type Pulled = Iterable<XmlEvent | Element | Document> | AsyncIterable<XmlEvent | Element | Document>;

/** Any of the methods of a handler, and `end` to follow the last event. */
export type SomeHandler = Partial<EventHandler> & { end?(): void };

/** Events between two chances for the next stage to hold back or to write. */
const EVENTS_A_STEP = 256;

const ignore = (): void => {};
const IGNORING: EventHandler = {
  startElement: ignore,
  attribute: ignore,
  endElement: ignore,
  text: ignore,
  comment: ignore,
  instruction: ignore,
};

/** A document on its way as events. It is read once, by pushing or by pulling, and no faster than that goes. */
export class Events {
  constructor(
    /** Where the document comes from, which its references resolve against. */
    readonly uri: string,
    readonly pump: Pump,
  ) {}

  /** Events from code that gives them one by one. */
  static from(events: Pulled, uri = ''): Events {
    return new Events(uri, async function* (handler) {
      let count = 0;
      for await (const event of events) {
        send(event, handler);
        if (++count % EVENTS_A_STEP === 0 || event.kind === 'element' || event.kind === 'document') yield;
      }
    });
  }

  /** The pull view. */
  reader(): EventReader {
    return new EventReader(this.pump, this.uri);
  }

  /** Pushes every event to a handler. */
  async sendTo(handler: SomeHandler): Promise<void> {
    const steps = this.pump(completed(handler, IGNORING))[Symbol.asyncIterator]();
    while (!(await steps.next()).done);
    handler.end?.();
  }

  /** The events that a handler sends to `out`. Those that it has no method for pass unchanged. */
  through(filter: (out: EventHandler) => SomeHandler): Events {
    const { pump } = this;
    return new Events(this.uri, async function* (out) {
      const handler = filter(out);
      yield* pump(completed(handler, out));
      handler.end?.();
    });
  }
}

/** `some`, with the methods that it lacks taken from `rest`. */
function completed(some: SomeHandler, rest: EventHandler): EventHandler {
  return {
    startElement: some.startElement?.bind(some) ?? rest.startElement.bind(rest),
    attribute: some.attribute?.bind(some) ?? rest.attribute.bind(rest),
    endElement: some.endElement?.bind(some) ?? rest.endElement.bind(rest),
    text: some.text?.bind(some) ?? rest.text.bind(rest),
    comment: some.comment?.bind(some) ?? rest.comment.bind(rest),
    instruction: some.instruction?.bind(some) ?? rest.instruction.bind(rest),
    doctype: some.doctype?.bind(some) ?? rest.doctype?.bind(rest),
  };
}
