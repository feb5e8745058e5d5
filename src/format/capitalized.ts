/** A word with a capital first, as a property's name stands in that of its Java getter. */
export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
