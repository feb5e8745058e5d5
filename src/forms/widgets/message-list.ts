import { messageOf, type Message } from '../messages.js';
import { Widget } from './widget.js';

/** Notes for the user, which last until the next request. */
export class MessageList extends Widget {
  messages: readonly Message[] = [];

  addMessage(text: unknown): void {
    this.messages = [...this.messages, messageOf(text)];
  }

  override age(): void {
    this.messages = [];
  }

  override validate(): boolean {
    return super.validate() && this.messages.length === 0;
  }
}
