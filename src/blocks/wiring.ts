import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { choiceOf, misplaced, required } from '../sitemap/syntax.js';
import type { Door } from '../source/door.js';
import { attributeOf, childElements, locationOf, textOf, type Element } from '../xml/tree.js';
import { loadDescriptor, type Descriptor } from './descriptor.js';
import { loadContract, type Rule } from './role.js';
import { allowAttributes, blockNameOf } from './syntax.js';

/** A block as one site uses it. */
export interface Block {
  readonly name: string;
  /** The `map:block` that wires it, or the `needs` whose default it is. */
  readonly wire: Element;
  readonly descriptor: Descriptor;
  /** Where its files are looked for, first to last. */
  readonly folders: readonly string[];
  readonly settings: ReadonlyMap<string, string>;
  readonly check: 'all' | 'dependencies' | 'uri';
  /** What it must keep to, which is also all that others may use. Absent where no contract is enforced. */
  rules?: readonly Rule[];
}

/** A site's blocks by name. A block also goes by the names that those who need it give it. */
export type Wiring = ReadonlyMap<string, Block>;

/** Reads the blocks that `map:block` elements name, meets their needs, and gathers the rules that each must keep. */
export async function wire(wires: readonly Element[], door: Door): Promise<Wiring> {
  const wiring = new Map<string, Block>();
  for (const element of wires) {
    if (element.name.local !== 'block') throw misplaced(element, ['block']);
    allowAttributes(element, ['name', 'src', 'overrides', 'role', 'contract', 'check']);
    const block = await loadBlock(
      element,
      'src',
      choiceOf(element, 'check', ['all', 'dependencies', 'uri']) ?? 'all',
      door,
    );
    if (wiring.has(block.name))
      throw new SiteError(`two blocks are named "${block.name}"`, { location: locationOf(element) });
    wiring.set(block.name, block);
    await bind(block, element, door);
  }
  const chosen = [...wiring.values()];
  const blocks = new Set(chosen);
  for (const block of blocks) {
    for (const role of block.descriptor.roles) await bind(block, role, door);
    for (const [name, need] of block.descriptor.needs) {
      const provider = wiring.get(name) ?? (await providerFor(block, need, chosen, door));
      if (!provider) continue;
      wiring.set(name, provider);
      blocks.add(provider);
      if (block.check !== 'uri') await bind(provider, need, door, block);
    }
  }
  const cleared = new Set<Block>();
  for (const block of blocks) refuseCircle([block], wiring, cleared);
  return wiring;
}

async function loadBlock(element: Element, attribute: string, check: Block['check'], door: Door): Promise<Block> {
  const name = blockNameOf(element);
  const descriptor = await loadDescriptor(element, attribute, door);
  const overrides = attributeOf(element, 'overrides')?.replace(/\/?$/, '/');
  const own = overrides === undefined ? [] : [door.resolve(overrides, locationOf(element).uri)];
  if (own.some((uri) => !uri.startsWith('file:'))) {
    throw new SiteError(`overrides is "${overrides}", but must be a folder`, { location: locationOf(element) });
  }
  const settings = settingsOf(name, element, descriptor);
  return { name, wire: element, descriptor, folders: [...own, ...descriptor.folders], settings, check };
}

function settingsOf(block: string, wire: Element, { settings }: Descriptor): Map<string, string> {
  const given = new Map<string, string>();
  for (const parameter of childElements(wire, undefined, wire.name.uri)) {
    if (parameter.name.local !== 'parameter') throw misplaced(parameter, ['parameter']);
    const name = required(parameter, 'name');
    if (!settings.has(name)) {
      throw new SiteError(`the block "${block}" has no setting "${name}"${didYouMean(name, settings.keys())}`, {
        location: locationOf(parameter),
        hint: settings.size > 0 ? `its settings are ${[...settings.keys()].join(', ')}` : undefined,
      });
    }
    given.set(name, required(parameter, 'value'));
  }
  const valueOf = (name: string, setting: Element): string => {
    const value = given.get(name) ?? attributeOf(setting, 'default');
    if (value !== undefined) return value;
    const about = textOf(setting).trim().replace(/\s+/g, ' ');
    throw new SiteError(`the block "${block}" needs the setting "${name}"`, {
      location: locationOf(wire),
      hint: `add <map:parameter name="${name}" value="…"/> to its map:block${about && `: ${about}`}`,
    });
  };
  return new Map([...settings].map(([name, setting]) => [name, valueOf(name, setting)]));
}

function rolesOf({ descriptor }: Block): string[] {
  return [...new Set(descriptor.roles.map((role) => required(role, 'role')))];
}

/** The block for a need that the site does not meet by name. */
async function providerFor(
  block: Block,
  need: Element,
  chosen: readonly Block[],
  door: Door,
): Promise<Block | undefined> {
  const role = required(need, 'role');
  const able = chosen.filter((other) => other !== block && rolesOf(other).includes(role));
  if (able.length === 1) return able[0];
  if (able.length === 0 && attributeOf(need, 'default') !== undefined)
    return loadBlock(need, 'default', block.check, door);
  if (block.check === 'uri') return undefined;
  const names = able.map(({ name }) => `"${name}"`).join(' and ');
  throw new SiteError(
    `the block "${block.name}" needs the role ${role}, which ${names ? `${names} implement` : 'no block implements'}`,
    {
      location: locationOf(need),
      hint: `wire the one to use as <map:block name="${required(need, 'name')}" src="…"/>`,
      trail: [{ label: 'wired at', location: locationOf(block.wire) }],
    },
  );
}

/** Holds a block to the `role` and the `contract` that an element asks for. */
async function bind(block: Block, asker: Element, door: Door, needer?: Block): Promise<void> {
  const role = attributeOf(asker, 'role');
  const roles = rolesOf(block);
  if (role !== undefined && !roles.includes(role)) {
    const why = needer ? `, which "${needer.name}" needs` : '';
    throw new SiteError(`the block "${block.name}" does not implement the role ${role}${why}`, {
      location: locationOf(block.wire),
      hint: `${door.display(block.descriptor.folders[0] ?? '')}block.xml implements ${roles.join(', ') || 'no role'}`,
      trail: needer && [{ label: 'needed at', location: locationOf(asker) }],
    });
  }
  const rules = block.check === 'all' ? await loadContract(asker, door) : undefined;
  if (!rules) return;
  // The block and those that need it often name the same contract.
  const byPlace = [...(block.rules ?? []), ...rules].map((rule) => [JSON.stringify(rule), rule] as const);
  block.rules = [...new Map(byPlace).values()];
}

function refuseCircle(path: readonly Block[], wiring: Wiring, cleared: Set<Block>): void {
  const block = path.at(-1);
  if (!block || block.check === 'uri' || cleared.has(block)) return;
  for (const [name, need] of block.descriptor.needs) {
    const next = wiring.get(name);
    if (next && path.includes(next)) {
      const circle = [...path.slice(path.indexOf(next)), next].map((one) => `"${one.name}"`).join(' needs ');
      throw new SiteError(`blocks need one another in a circle: ${circle}`, { location: locationOf(need) });
    }
    if (next) refuseCircle([...path, next], wiring, cleared);
  }
  cleared.add(block);
}
