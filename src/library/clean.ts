import { nameOf, XML_NAMESPACE, type Name } from '../xml/name.js';
import type { EventHandler } from '../xml/pull.js';
import type { Doctype, Namespaces } from '../xml/tree.js';
import { Events } from './events.js';
import type { Stage } from './stage.js';

const XML_SPACE = nameOf('xml:space', XML_NAMESPACE);
const NOT_SPACE = /[^ \t\r\n]/;

/** Drops comments, and text that is only white space except where `xml:space` is `preserve`. */
export function clean(): Stage<'events', 'events'> {
  return {
    name: 'clean',
    takes: 'events',
    gives: 'events',
    execute: ({ uri, pump }) => new Events(uri, (out) => pump(new Cleaner(out))),
  };
}

class Cleaner implements EventHandler {
  /** The run of text so far, while it is only white space. A run may come in pieces, and goes on past a comment. */
  private space = '';
  private keepsRun = false;
  private preserves = false;
  private readonly outer: boolean[] = [];

  constructor(private readonly out: EventHandler) {}

  startElement(name: Name, namespaces?: Namespaces, line?: number, column?: number): void {
    this.endRun();
    this.outer.push(this.preserves);
    this.out.startElement(name, namespaces, line, column);
  }

  attribute(name: Name, value: string): void {
    if (name === XML_SPACE) this.preserves = value === 'preserve';
    this.out.attribute(name, value);
  }

  endElement(): void {
    this.endRun();
    this.preserves = this.outer.pop() ?? false;
    this.out.endElement();
  }

  text(value: string): void {
    if (this.keepsRun || this.preserves) return this.out.text(value);
    this.keepsRun = value.charCodeAt(0) > 0x20 || NOT_SPACE.test(value);
    if (this.keepsRun) this.out.text(this.space + value);
    else this.space += value;
  }

  comment(): void {}

  doctype(doctype: Doctype | undefined): void {
    this.out.doctype?.(doctype);
  }

  instruction(target: string, value: string): void {
    this.endRun();
    this.out.instruction(target, value);
  }

  private endRun(): void {
    this.space = '';
    this.keepsRun = false;
  }
}
