import { SiteError } from '../diagnostic/site-error.js';
import { frameOf, type Frame } from '../sitemap/frame.js';
import type { Sitemap } from '../sitemap/nodes.js';
import { parseDeclarations } from '../sitemap/parse-declarations.js';
import type { Door } from '../source/door.js';
import { childElements, type Element } from '../xml/tree.js';

/** What stands around a site's sitemaps. */
export interface Installation {
  /** The declarations that the root sitemap inherits. */
  readonly outermost: Frame;
  /** The URI of the root sitemap. */
  readonly rootSitemap: string;
}

export const CONFIGURATIONS = ['cocoon.xconf', 'WEB-INF/cocoon.xconf'];

/** Finds the root sitemap, and reads the input modules that a `cocoon.xconf` declares. */
export function loadInstallation(outer: Door): Promise<Installation> {
  return outer.derive('installation', async (door) => {
    const rootSitemap = door.resolve('sitemap.xmap');
    if (!(await door.exists(rootSitemap))) {
      throw new SiteError('this folder has no sitemap.xmap', {
        hint: 'name the folder of the site with -c, or start a new site with "cocoon init"',
      });
    }
    for (const name of CONFIGURATIONS) {
      if (!(await door.exists(name))) continue;
      return { rootSitemap, outermost: frameOf(declaring(door.resolve(name), childElements(await door.xml(name)))) };
    }
    return { rootSitemap, outermost: frameOf(declaring(door.context, [])) };
  });
}

/** A sitemap that only declares components. */
function declaring(uri: string, holders: readonly Element[]): Sitemap {
  return {
    uri,
    declarations: parseDeclarations(holders),
    configurations: [],
    views: new Map(),
    resources: new Map(),
    actionSets: new Map(),
    namedPipelines: new Map(),
    pipelines: [],
    handlers: [],
    passThrough: false,
  };
}
