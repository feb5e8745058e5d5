import { located, SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import type { Components, Kind, Variables } from '../pipeline/component.js';
import { componentOf, loadedComponentOf, type Library } from '../pipeline/library.js';
import { STOCK_MIME, type MimeTable } from '../pipeline/mime-table.js';
import type { Door } from '../source/door.js';
import { attributeOf, childElements, locationOf, textOf, type Element } from '../xml/tree.js';
import type { NamedPipeline, Sitemap } from './nodes.js';
import { parseSitemap } from './parse.js';
import { withProperties } from './with-properties.js';

/** A sitemap where it is mounted. The outermost frame holds the site's `cocoon.xconf`, and the next its root sitemap. */
export interface Frame {
  readonly sitemap: Sitemap;
  readonly parent?: Frame;
  /** What the mounts that lead here cut from a path. */
  readonly prefix: string;
  /** Equal for frames that answer alike. */
  readonly id: string;
  readonly mime: MimeTable;
  /** In the root sitemap's frame: the components of its blocks, by the names that the site calls them. */
  readonly loans?: { readonly [K in Kind]?: ReadonlyMap<string, Loan> };
}

/** A component as its block's own sitemap names it. */
export interface Loan {
  readonly frame: Frame;
  readonly name: string;
}

/** A component under one of its names, with what that name's declaration says. */
export interface Configured<K extends Kind> {
  readonly component: Components[K];
  readonly settings: Variables;
  readonly config?: Element;
  readonly label?: string;
  readonly mimeType?: string;
}

/** A pipeline with the frame that declares it. */
export interface Declared {
  readonly pipeline: NamedPipeline;
  readonly frame: Frame;
}

const DEFAULT_NAMES: { readonly [K in Kind]?: string } = {
  generator: 'file',
  transformer: 'xslt',
  serializer: 'html',
  reader: 'resource',
  matcher: 'wildcard',
  selector: 'browser',
};

export function frameOf(sitemap: Sitemap, parent?: Frame, prefix = ''): Frame {
  const { mimeEntries } = sitemap.declarations;
  const inherited = parent?.mime ?? STOCK_MIME;
  const mime = mimeEntries.length > 0 ? inherited.with(mimeEntries) : inherited;
  return { sitemap, parent, prefix, mime, id: `${parent?.id ?? ''} ${prefix} ${editionOf(sitemap)}` };
}

const editions = new WeakMap<Sitemap, number>();
let editionCount = 0;

/** Tells each reading of a sitemap from the others, so that what its pipelines gave is not shared after an edit. */
function editionOf(sitemap: Sitemap): number {
  let edition = editions.get(sitemap);
  if (edition === undefined) editions.set(sitemap, (edition = ++editionCount));
  return edition;
}

/** A frame and those around it, innermost first. */
export function chainOf(frame: Frame): Frame[] {
  return frame.parent ? [frame, ...chainOf(frame.parent)] : [frame];
}

/** The sitemap that a `src` names: a file, or a folder that holds `sitemap.xmap`. */
export function loadSitemap(src: string, door: Door): Promise<Sitemap> {
  const uri = door.resolve(src.endsWith('/') ? `${src}sitemap.xmap` : src);
  return door.derive(`sitemap ${uri}`, async (sources) =>
    parseSitemap(await withProperties(await sources.xml(uri), sources)),
  );
}

/** The name that a statement without a `type` means. */
export function defaultName(frame: Frame | undefined, kind: Kind): string {
  const name = frame
    ? (frame.sitemap.declarations.defaults[kind] ?? defaultName(frame.parent, kind))
    : DEFAULT_NAMES[kind];
  if (name === undefined) throw new SiteError('this statement needs a type attribute');
  return name;
}

/** Every name that a frame knows for one kind of component. */
export function namesOf(frame: Frame, kind: Kind, library: Library): string[] {
  const names: string[] = [];
  for (let at: Frame | undefined = frame; at; at = at.parent) {
    const [declared, lent] = [at.sitemap.declarations.named[kind], at.loans?.[kind]];
    if (declared) names.push(...declared.keys());
    if (lent) names.push(...lent.keys());
  }
  for (const { name } of library.listings[kind]) names.push(name);
  return names;
}

/** What a name stands for: the innermost declaration, else the built-in component. */
export async function lookUp<K extends Kind>(
  start: Frame,
  kind: K,
  name: string,
  library: Library,
  door: Door,
): Promise<Configured<K> | Declared> {
  for (let frame: Frame | undefined = start; frame; frame = frame.parent) {
    const declaration = frame.sitemap.declarations.named[kind]?.get(name);
    const loan = frame.loans?.[kind]?.get(name);
    if (loan) return lookUp(loan.frame, kind, loan.name, library, door);
    if (!declaration) continue;
    if ('pipeline' in declaration) return { pipeline: declaration.pipeline, frame };
    const { src, element: config } = declaration;
    try {
      const component = await library.load(kind, src, door.at(frame.sitemap.uri));
      const [label, mimeType] = [attributeOf(config, 'label'), attributeOf(config, 'mime-type')];
      return { component, config, settings: settingsOf(config), label, mimeType };
    } catch (error) {
      throw located(error, locationOf(config));
    }
  }
  const listing = library.listings[kind].find((one) => one.name === name);
  if (!listing) {
    const noun = kind === 'module' ? 'input module' : kind;
    throw new SiteError(`no ${noun} is named "${name}"${didYouMean(name, namesOf(start, kind, library))}`);
  }
  const { defaults: settings = {}, label, mimeType } = listing;
  return { component: loadedComponentOf(listing) ?? (await componentOf(listing)), settings, label, mimeType };
}

/** A component whose declaration has the children of `overrides` in place of its own of the same names. */
export function reconfigured<K extends Kind>(configured: Configured<K>, overrides: Element): Configured<K> {
  const given = childElements(overrides);
  const kept = (configured.config ? childElements(configured.config) : []).filter((child) =>
    given.every(({ name }) => name.local !== child.name.local),
  );
  const config = { ...overrides, children: [...kept, ...given] };
  return { ...configured, config, settings: { ...configured.settings, ...settingsOf(overrides) } };
}

const settings = new WeakMap<Element, Variables>();

/** A declaration's `<name>value</name>` and `<parameter name value/>` children. */
function settingsOf(config: Element): Variables {
  let found = settings.get(config);
  if (!found) {
    const pair = (child: Element): [string, string] =>
      child.name.local === 'parameter'
        ? [attributeOf(child, 'name') ?? '', attributeOf(child, 'value') ?? '']
        : [child.name.local, textOf(child).trim()];
    settings.set(config, (found = Object.fromEntries(childElements(config).map(pair))));
  }
  return found;
}
