import { findProject, PROPERTIES } from '../forrest/project.js';
import type { Variables } from '../pipeline/component.js';
import { SITEMAP_NAMESPACE } from '../sitemap/nodes.js';
import type { Sources } from '../source/sources.js';
import { buildTree } from '../xml/builder.js';
import { nameOf } from '../xml/name.js';
import type { Document } from '../xml/tree.js';

/** How a folder with no sitemap is built: by one block, mounted at the top. */
export interface Start {
  /** The block's name, which is also its `src`: one of those that ship. */
  readonly block: string;
  readonly settings: Variables;
  /** A folder of the site that overrides the block's files. */
  readonly overrides?: string;
  /** The file that the settings come from, which messages about them name. */
  readonly from?: string;
  /** Whether a build takes every page without `--all`. */
  readonly buildsAll?: boolean;
}

/** Recognises one kind of folder. What it reads is recorded, so its settings follow the files under `watch`. */
export type Starter = (sources: Sources) => Promise<Start | undefined>;

/** A Forrest project. Its own sitemap, which the block mounts, may be the folder's `sitemap.xmap`; any other comes first. */
export async function forrestStart(sources: Sources): Promise<Start | undefined> {
  const project = await sources.sync(findProject);
  const root = `${sources.context}sitemap.xmap`;
  if (!project || (project.file('sitemap') !== root && (await sources.exists(root)))) return undefined;
  return { block: 'forrest', settings: {}, overrides: `${project.folder('content')}theme/`, from: PROPERTIES };
}

async function styledFolderStart(sources: Sources): Promise<Start | undefined> {
  return (await import('./styled-folder.js')).styledFolder(sources);
}

/** Tried in order on a folder that has no `sitemap.xmap`. */
export const starters: Starter[] = [styledFolderStart];

/** The root sitemap that a start stands for. */
export function sitemapFor({ block, settings, overrides, from = '.' }: Start, sources: Sources): Document {
  return buildTree(sources.resolve(from), (out) => {
    const map = (local: string, attributes: Record<string, string | undefined>, content?: () => void): void =>
      out.element(nameOf(`map:${local}`, SITEMAP_NAMESPACE), attributes, content);
    const wiring = { name: block, src: block, overrides: overrides && sources.resolve(overrides) };
    const parameters = (): void =>
      Object.entries(settings).forEach(([name, value]) => map('parameter', { name, value }));
    map('sitemap', {}, () => {
      map('components', {}, () => map('blocks', {}, () => map('block', wiring, parameters)));
      map('pipelines', {}, () =>
        map('pipeline', {}, () => map('mount', { src: `block:${block}:/`, 'uri-prefix': '' })),
      );
    });
  });
}
