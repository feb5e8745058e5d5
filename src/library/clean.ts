import { nameOf, XML_NAMESPACE, type Name } from '../xml/name.js';
import type { EventHandler } from '../xml/pull.js';
import type { Namespaces } from '../xml/tree.js';
import { pushStage, type Stage } from './stage.js';

const XML_SPACE = nameOf('xml:space', XML_NAMESPACE);

/** Drops comments, and text that is only white space except where `xml:space` is `preserve`. */
export function clean(): Stage<'events', 'events'> {
  return pushStage('clean', (out) => new Cleaner(out));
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
    this.space += value;
    if (isSpace(value)) return;
    this.keepsRun = true;
    this.out.text(this.space);
  }

  comment(): void {}

  instruction(target: string, value: string): void {
    this.endRun();
    this.out.instruction(target, value);
  }

  private endRun(): void {
    this.space = '';
    this.keepsRun = false;
  }
}

/** Of the characters up to the space, XML has only the four that are white space. */
function isSpace(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 0x20) return false;
  return true;
}
