import { SiteError } from '../diagnostic/site-error.js';
import { frameOf, loadSitemap, type Frame } from '../sitemap/frame.js';
import type { Sitemap } from '../sitemap/nodes.js';
import { parseDeclarations } from '../sitemap/parse-declarations.js';
import { parseSitemap } from '../sitemap/parse.js';
import { withProperties } from '../sitemap/with-properties.js';
import type { Door } from '../source/door.js';
import { CONFIGURATIONS } from '../source/properties.js';
import { buildTree } from '../xml/builder.js';
import { childElements, type Element } from '../xml/tree.js';
import { isJavaClass, javaNamespaces, standInsOf } from './stand-ins.js';
import { forrestStart, sitemapFor, starters } from './starters.js';

/** What stands around a site's sitemaps. */
export interface Installation {
  /** The declarations that the root sitemap inherits. */
  readonly outermost: Frame;
}

const ROOT_SITEMAP = 'sitemap.xmap';

/** Reads the input modules that a `cocoon.xconf` declares, and finds the plugins that stand in for Java functions. */
export function loadInstallation(outer: Door): Promise<Installation> {
  return outer.at(outer.context).derive('installation', async (door) => {
    const standIns = await declaringStandIns(door);
    for (const name of CONFIGURATIONS) {
      if (!(await door.exists(name))) continue;
      const holders = [...standIns, ...childElements(await withProperties(await door.xml(name), door))];
      return { outermost: frameOf(declaring(door.resolve(name), holders)) };
    }
    return { outermost: frameOf(declaring(door.context, standIns)) };
  });
}

/** The site's `sitemap.xmap`, or else one that mounts the shipped block that suits the folder. */
export function loadRootSitemap(outer: Door): Promise<Sitemap> {
  return outer.at(outer.context).derive('root sitemap', async (door) => {
    const forrest = await forrestStart(door);
    if (forrest) return parseSitemap(sitemapFor(forrest, door));
    if (await door.exists(ROOT_SITEMAP)) return loadSitemap(ROOT_SITEMAP, door);
    for (const starter of starters) {
      const start = await starter(door);
      if (start) return { ...parseSitemap(sitemapFor(start, door)), buildsAll: start.buildsAll };
    }
    const { noSitemapHint } = await import('./no-sitemap.js');
    throw new SiteError(`this folder has no ${ROOT_SITEMAP}`, { hint: await noSitemapHint(door) });
  });
}

/** Declares each stand-in as a set of functions. It is loaded as one only for a stylesheet that has its namespace. */
async function declaringStandIns(door: Door): Promise<Element[]> {
  const standIns = [...(await standInsOf(door))].filter(([name]) => isJavaClass(name));
  const tree = buildTree(door.context, (out) =>
    out.element('components', {}, () =>
      out.element('functions', {}, () => {
        for (const [name, src] of standIns) {
          for (const namespace of javaNamespaces(name)) out.element('function', { namespace, src });
        }
      }),
    ),
  );
  return childElements(tree);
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
