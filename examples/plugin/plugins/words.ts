import { textOf, type Node } from 'cocoon';

export function countWords(node: Node): number {
  return textOf(node).match(/\S+/g)?.length ?? 0;
}
