import { validate } from '../components/formats/schema.js';
import { problemOf, SiteError } from '../diagnostic/site-error.js';
import type { Library } from '../pipeline/library.js';
import { lookUp, type Frame } from '../sitemap/frame.js';
import { insideBlock } from '../source/block-uri.js';
import type { Door } from '../source/door.js';
import { locationOf } from '../xml/tree.js';
import { framesOf } from './lend.js';
import type { Rule } from './role.js';
import type { Block, Wiring } from './wiring.js';

/** Fails at the first rule that a block breaks. */
export async function verify(wiring: Wiring, root: Frame, library: Library, door: Door): Promise<void> {
  for (const block of new Set(wiring.values())) {
    for (const rule of block.rules ?? []) {
      try {
        await keep(block, rule, root, library, door);
      } catch (error) {
        const problem = problemOf(error);
        throw SiteError.of({
          ...problem,
          message: `the block "${block.name}" breaks the rule ${rule.rule} of the role ${rule.role}: ${problem.message}`,
          location: problem.location ?? rule.location,
          status: undefined,
          trail: [
            ...(problem.location ? [{ label: 'rule at', location: rule.location }] : []),
            { label: 'wired at', location: locationOf(block.wire) },
          ],
        });
      }
    }
  }
}

async function keep(block: Block, rule: Rule, root: Frame, library: Library, door: Door): Promise<void> {
  const where = block.folders.map((folder) => door.display(folder)).join(' or ');
  if (rule.rule === 'provides-implementation') {
    const { kind, name } = rule;
    const frames = await framesOf(block.name, root, door);
    const frame = frames.find(({ sitemap }) => sitemap.declarations.named[kind]?.has(name));
    if (!frame) throw new SiteError(`no sitemap.xmap in ${where} declares a ${kind} named "${name}"`);
    await lookUp(frame, kind, name, library, door);
    return;
  }
  const uri = insideBlock(block.name, rule.path);
  const isFolder = /(^|\/)$/.test(rule.path);
  await (isFolder ? door.list(uri) : door.open(uri)).catch((error: unknown) => {
    if (problemOf(error).status !== 404) throw error;
    throw new SiteError(`no ${isFolder ? 'folder' : 'file'} "${rule.path}" is in ${where}`);
  });
  if (rule.rule === 'validate-xml') await validate(await door.xml(uri), rule.schema, door);
}
