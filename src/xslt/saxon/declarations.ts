import { nameOf } from '../../xml/name.js';
import { attributeOf, childElements, type Element } from '../../xml/tree.js';
import { fault, isXslt } from '../compiler/read/grammar.js';
import { stripper, type SpaceRule } from '../compiler/runtime/strip.js';
import { declared, declaredName, expand, expandedName, inherited, type Modules } from './modules.js';
import type { CharacterMap } from './result.js';

const namesIn = (list = ''): string[] => list.split(/\s+/).filter(Boolean);

/** What the top-level elements of a stylesheet say about its input and output. */
export class Declarations {
  readonly strip: ReturnType<typeof stripper>;

  constructor(private readonly modules: Modules) {
    this.strip = stripper(modules.declarations.flatMap(({ element, precedence }) => spaceRules(element, precedence)));
  }

  get params(): string[] {
    return [...new Set(declared(this.modules, 'param').map((param) => attributeOf(param, 'name')?.trim() ?? ''))];
  }

  /** The merged attributes of the `xsl:output` elements with a name, which is written at `at`, or with none. */
  output(name?: string, at?: Element): Record<string, string> {
    const outputs = this.named('output', name, at);
    if (name && at && outputs.length === 0) throw fault(at, `no xsl:output named "${name}"`);
    const attributes = outputs.flatMap((output) => output.attributes);
    const settings = attributes.filter((one) => one.name.uri === '' && one.name.local !== 'name');
    return Object.fromEntries(settings.map((one) => [one.name.local, one.value]));
  }

  characters(names: string | undefined, at: Element, seen: readonly Element[] = []): CharacterMap {
    const maps = namesIn(names).flatMap((name) => this.named('character-map', name, at).slice(-1));
    const entries = (map: Element): (readonly [string, string])[] => [
      ...this.characters(attributeOf(map, 'use-character-maps'), map, [...seen, map]),
      ...childElements(map).map(
        (one) => [attributeOf(one, 'character') ?? '', attributeOf(one, 'string') ?? ''] as const,
      ),
    ];
    return new Map(maps.filter((map) => !seen.includes(map)).flatMap(entries));
  }

  private named(local: string, name = '', at?: Element): Element[] {
    const wanted = at ? expandedName(at, name) : 'Q{}';
    return declared(this.modules, local).filter((one) => declaredName(one) === wanted);
  }
}

function spaceRules(element: Element, precedence: number): SpaceRule[] {
  const strip = isXslt(element, 'strip-space');
  if (!strip && !isXslt(element, 'preserve-space')) return [];
  return namesIn(attributeOf(element, 'elements')).flatMap((written): SpaceRule[] => {
    const rule = (priority: number, test: Partial<SpaceRule['test']>): SpaceRule => ({
      test: { kind: 'element', ...test },
      precedence,
      priority,
      strip,
    });
    if (written === '*') return [rule(-0.5, {})];
    if (written.startsWith('*:')) return [{ ...rule(-0.25, {}), local: written.slice(2) }];
    const [uri, local] = expand(element, written, inherited(element, 'xpath-default-namespace'));
    if (uri === undefined) throw fault(element, `the prefix of "${written}" is not declared`);
    return [local === '*' ? rule(-0.25, { uri }) : rule(0, { name: nameOf(local, uri) })];
  });
}
