import { located, SiteError } from '../diagnostic/site-error.js';
import { required } from '../sitemap/syntax.js';
import { realPath } from '../source/disk.js';
import type { Door } from '../source/door.js';
import { pathOf } from '../source/uri.js';
import { attributeOf, locationOf, type Element } from '../xml/tree.js';
import { DESCRIPTOR, findBlock } from './find.js';
import { blockNameOf, readVocabulary } from './syntax.js';

/** What a block's `block.xml` says, with all that it inherits. */
export interface Descriptor {
  /** The URIs of its folder and of those that it extends, in that order. */
  readonly folders: readonly string[];
  /** Its `implements` elements. One role may have several, each with a contract. */
  readonly roles: readonly Element[];
  /** Its `needs` and `setting` elements, by name. */
  readonly needs: ReadonlyMap<string, Element>;
  readonly settings: ReadonlyMap<string, Element>;
}

const VOCABULARY = {
  block: ['extends'],
  implements: ['role', 'contract'],
  needs: ['name', 'role', 'contract', 'default'],
  setting: ['name', 'default'],
};

const NOTHING: Descriptor = { folders: [], roles: [], needs: new Map(), settings: new Map() };

/** Reads the block that an attribute of `asker` names. `heirs` are the folders that extend it. */
export async function loadDescriptor(
  asker: Element,
  attribute: string,
  door: Door,
  heirs: readonly string[] = [],
): Promise<Descriptor> {
  const location = locationOf(asker);
  const folder = await findBlock(required(asker, attribute).trim(), location.uri, door).catch((error: unknown) => {
    throw located(error, location);
  });
  if (heirs.some((heir) => realPath(pathOf(heir)) === realPath(pathOf(folder)))) {
    const circle = [...heirs, folder].map((uri) => door.display(uri)).join(' extends ');
    throw new SiteError(`blocks extend one another in a circle: ${circle}`, { location });
  }
  const [root, parts] = readVocabulary(await door.xml(folder + DESCRIPTOR), 'block', VOCABULARY);
  const isHeir = attributeOf(root, 'extends') !== undefined;
  const base = isHeir ? await loadDescriptor(root, 'extends', door, [...heirs, folder]) : NOTHING;
  const all = (local: string): Element[] => parts.filter(({ name }) => name.local === local);
  for (const element of [...all('implements'), ...all('needs')]) required(element, 'role');
  return {
    folders: [folder, ...base.folders],
    roles: [...all('implements'), ...base.roles],
    needs: new Map([...base.needs, ...all('needs').map((need) => [blockNameOf(need), need] as const)]),
    settings: new Map([...base.settings, ...all('setting').map((one) => [required(one, 'name'), one] as const)]),
  };
}
