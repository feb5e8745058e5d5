/** V8 copies shorter texts when it cuts them from another. */
const SHORTEST_VIEW = 13;

/** An equal text that does not keep alive the document that it was cut from. */
export function detached(text: string): string {
  return text.length < SHORTEST_VIEW ? text : [text.slice(0, 1), text.slice(1)].join('');
}
