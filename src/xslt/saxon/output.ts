/** What a compiled stylesheet says about white space coming in, and about serialization. */
import type { XmlHandler } from '../../xml/events.js';
import type { Name } from '../../xml/name.js';
import { RAW_END, RAW_START } from '../../xml/tree.js';
import type { Strips } from './convert.js';
import { childrenOf, splitName } from './sef.js';
import type { Sef } from './types.js';

/** The attributes of the unnamed `xsl:output`. */
export function outputOf(stylesheet: Sef): Record<string, string> {
  const properties = childrenOf(stylesheet, 'output').flatMap((output) => (output.name ? [] : childrenOf(output)));
  return Object.fromEntries(
    properties.flatMap(({ name = '', value = '' }) => (name.startsWith('Q{') ? [] : [[name, value]])),
  );
}

/** The rule that `xsl:strip-space` and `xsl:preserve-space` make, if they strip anything. */
export function stripsOf(stylesheet: Sef): Strips | undefined {
  if (childrenOf(stylesheet, 'strip.all').length > 0) return () => true;
  const rules = childrenOf(stylesheet, 'strip')
    .flatMap((strip) => childrenOf(strip))
    .map(({ N, test = '', prec }) => {
      const written = /^\S+ n(.*)/.exec(test)?.[1] ?? '*:*';
      const [uri, local] = written.startsWith('*:') ? ['*', written.slice(2)] : splitName(written);
      return { strips: N === 's', uri, local, rank: Number(prec) * 3 + Number(uri !== '*') + Number(local !== '*') };
    });
  if (!rules.some((rule) => rule.strips)) return undefined;
  rules.sort((a, b) => a.rank - b.rank);
  const known = new Map<Name, boolean>();
  return (name) => {
    let strips = known.get(name);
    if (strips === undefined) {
      const rule = rules.findLast(
        ({ uri, local }) => [name.uri, '*'].includes(uri) && [name.local, '*'].includes(local),
      );
      known.set(name, (strips = rule?.strips ?? false));
    }
    return strips;
  };
}

/** What each character is written as under the `xsl:character-map`s with these names. */
export function characterMapOf(stylesheet: Sef, names: string): Map<string, string> {
  const maps = childrenOf(stylesheet, 'charMap');
  const entries = names
    .split(/\s+/)
    .flatMap((name) => maps.find((map) => map.name === name || map.name === `Q{}${name}`)?.C ?? []);
  return new Map(entries.map(({ c, s = '' }) => [String.fromCodePoint(Number(c)), s]));
}

/** A handler that sends `out` the mapped characters of text as raw text. A tree cannot hold raw attribute values. */
export function withCharacterMap(out: XmlHandler, characters: ReadonlyMap<string, string>): XmlHandler {
  if (characters.size === 0) return out;
  let raw = false;
  return {
    startElement: (name, namespaces) => out.startElement(name, namespaces),
    attribute: (name, value) => out.attribute(name, value),
    endElement: () => out.endElement(),
    comment: (value) => out.comment(value),
    instruction(target, value) {
      raw = target === RAW_START;
      out.instruction(target, value);
    },
    text(value) {
      for (const character of value) {
        const mapped = raw ? undefined : characters.get(character);
        if (mapped !== undefined) out.instruction(RAW_START, '');
        out.text(mapped ?? character);
        if (mapped !== undefined) out.instruction(RAW_END, '');
      }
    },
  };
}
