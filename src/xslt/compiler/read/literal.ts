import { didYouMean } from '../../../diagnostic/suggest.js';
import { words } from '../../../xpath/strings.js';
import { nameOf, type Name } from '../../../xml/name.js';
import type { Element, Namespaces } from '../../../xml/tree.js';
import type { Body, Instruction, Routine } from '../program.js';
import type { Context, Named } from './context.js';
import { templateAt } from './expressions.js';
import { fault, nameAt, standardAttribute, XSLT } from './grammar.js';

/** The routine that a name written at an element refers to. */
export function routineNamed(written: string, at: Element, known: Map<number, Named<Routine>>, what: string): Routine {
  const name = nameAt(at, written);
  const found = known.get(name.id);
  if (found) return found.value;
  const names = Array.from(known.values(), (other) => other.name.qualified);
  throw fault(at, `no ${what} named "${name.qualified}"${didYouMean(name.qualified, names)}`);
}

/** The calls that `use-attribute-sets` makes. */
export function attributeSetsOf(at: Element, { symbols }: Context): Instruction[] {
  const names = standardAttribute(at, 'use-attribute-sets');
  return (names === undefined ? [] : words(names)).map((name) => {
    return { kind: 'call', at, routine: routineNamed(name, at, symbols.attributeSets, 'attribute set'), args: [] };
  });
}

/** A literal result element (XSLT 1.0, section 7.1.1). */
export function literalElement(at: Element, context: Context, content: Body): Instruction {
  const body = attributeSetsOf(at, context);
  for (const { name, value } of at.attributes) {
    if (name.uri === XSLT) continue;
    const text: Instruction = { kind: 'text', at, value: templateAt(value, at, context) };
    body.push({ kind: 'attribute', at, name: name.uri === '' ? name : aliased(name, context), body: [text] });
  }
  const namespaces = resultNamespaces(at.namespaces, context);
  return { kind: 'element', at, name: aliased(at.name, context), namespaces, body: body.concat(content) };
}

function aliased(name: Name, { symbols }: Context): Name {
  const alias = symbols.aliases.get(name.uri);
  return alias ? nameOf(alias.prefix === '' ? name.local : `${alias.prefix}:${name.local}`, alias.uri) : name;
}

/** Elements with the same declarations get the same object, which the tree builder recognises at once. */
function resultNamespaces(declared: Namespaces, { excluded, symbols }: Context): Namespaces {
  let result = excluded.results.get(declared);
  if (!result) {
    const kept = [...declared]
      .filter(([, uri]) => !excluded.uris.includes(uri))
      .map(([prefix, uri]) => [prefix, symbols.aliases.get(uri)?.uri ?? uri] as const);
    excluded.results.set(declared, (result = new Map(kept.filter(([, uri]) => uri !== ''))));
  }
  return result;
}
