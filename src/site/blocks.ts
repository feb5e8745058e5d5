/** Where a site meets `src/blocks`, which is loaded only for a site that has blocks. */
import type * as Blocks from '../blocks/index.js';
import { problemOf, SiteError } from '../diagnostic/site-error.js';
import { defineModule, defineProtocol } from '../pipeline/component.js';
import type { Library } from '../pipeline/library.js';
import type { Frame } from '../sitemap/frame.js';
import type { Response } from '../sitemap/respond.js';
import type { Door } from '../source/door.js';
import type { Trace } from '../source/recorder.js';
import { loadRootSitemap } from './installation.js';

let loading: Promise<typeof Blocks> | undefined;
const blocks = (): Promise<typeof Blocks> => (loading ??= import('../blocks/index.js'));

function loadWiring(outer: Door): ReturnType<typeof Blocks.wire> {
  return outer.derive('wiring', async (door) =>
    (await blocks()).wire((await loadRootSitemap(door)).declarations.blocks, door),
  );
}

export const blockProtocol = defineProtocol({
  summary: 'A file of a block, or its override: `block:NAME:/path`. `block:NAME:settings` is its settings as XML.',
  load: async (uri, { sources }) =>
    (await blocks()).blockContent(uri, await loadWiring(sources as Door), sources as Door),
});

export const blockModule = defineModule({
  summary: 'A setting of a block: `{block:NAME:setting}`, or `{block:setting}` in the block’s own sitemap.',
  get: async (key, { sources }) => (await blocks()).blockSetting(key, sources.base, await loadWiring(sources as Door)),
});

/** The root sitemap's frame with the components of its blocks. It throws if they do not fit together. */
export function withBlocks(plain: Frame, library: Library, outer: Door): Promise<Frame> {
  return outer.derive('blocks', async (door) => {
    const { withLoans, verify, checkOverrides, inFiles } = await blocks();
    const wiring = await loadWiring(door);
    try {
      const root = await withLoans(plain, wiring, library, door);
      await verify(wiring, root, library, door);
      await checkOverrides(wiring, door);
      return root;
    } catch (error) {
      throw SiteError.of(await inFiles(problemOf(error), door));
    }
  });
}

/** A response whose problems name the files of blocks, not their `block:` URIs. */
export async function inFiles<R extends Response & { readonly trace: Trace }>(response: R, door: Door): Promise<R> {
  const { answer, trace } = response;
  const { inFiles: moved } = await blocks();
  const problem = 'problem' in answer && answer.problem && (await moved(answer.problem, door));
  const warnings = await Promise.all(trace.warnings.map((warning) => moved(warning, door)));
  return { ...response, answer: problem ? { ...answer, problem } : answer, trace: { ...trace, warnings } };
}
