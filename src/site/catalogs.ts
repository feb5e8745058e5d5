import { problemOf } from '../diagnostic/site-error.js';
import { standInFor } from '../forrest/catalog.js';
import { findProject, type Project } from '../forrest/project.js';
import { CONFIGURATIONS, propertiesIn } from '../source/properties.js';
import type { SyncDoor } from '../source/sync-door.js';
import { readCatalog, type Catalog } from '../xml/catalog.js';
import { parseXml, type Entities, type ExternalId } from '../xml/parse.js';
import { attributeOf, childElements } from '../xml/tree.js';

const MANAGER_FILES = ['CatalogManager.properties', 'WEB-INF/classes/CatalogManager.properties'];
const USUAL_CATALOGS = ['WEB-INF/entities/catalog', 'catalog.xcat'];

/** What the site's catalogs put in place of an identifier. They are first looked for when a document needs one. */
export function lookUpInCatalogs(id: ExternalId, door: SyncDoor): string | undefined {
  const { catalog, isForrest } = door.remember('catalogs', (inner) => {
    const project = findProject(inner);
    return { catalog: loadCatalogs(inner, project), isForrest: project !== undefined };
  });
  const own = catalog.external(id) ?? catalog.uri(door.resolve(id.systemId, id.base));
  return own ?? (isForrest ? standInFor(id) : undefined);
}

function loadCatalogs(door: SyncDoor, project: Project | undefined): Catalog {
  const inSite = (path: string): string => door.resolve(path, door.context);
  const read = (uri: string): Uint8Array | undefined => {
    try {
      return uri.startsWith('file:') && door.exists(uri) ? door.bytes(uri) : undefined;
    } catch (error) {
      const problem = problemOf(error);
      // A folder that is called `catalog` is no fault.
      if (problem.status !== 404) door.warn({ ...problem, message: `a catalog is not used: ${problem.message}` });
      return undefined;
    }
  };
  const managers = project ? [`${project.folder('classes')}CatalogManager.properties`] : MANAGER_FILES.map(inSite);
  const managed = managers.flatMap((uri) => {
    const properties = propertiesIn(read(uri) ?? new Uint8Array(), uri);
    const paths = properties.get('catalogs')?.match(/[^;\s][^;]*/g) ?? [];
    // Java looks beside the file or in its working folder, as `relative-catalogs` says.
    const uris = paths.flatMap((path) => [door.resolve(path.trim(), uri), inSite(path.trim())]);
    // Forrest's template names places outside the project, for when it runs as a servlet.
    return project ? uris.filter((one) => one.startsWith(door.context)) : uris;
  });
  const xconf = CONFIGURATIONS.map(inSite).find((uri) => door.exists(uri));
  const uris = [...managed, ...(xconf ? configuredCatalogs(xconf, door, read) : []), ...USUAL_CATALOGS.map(inSite)];
  if (project) uris.unshift(project.file('catalog'));
  // A site may well have a catalog.xml of books.
  if (Buffer.from(read(inSite('catalog.xml')) ?? []).includes(':xmlns:xml:catalog')) uris.push(inSite('catalog.xml'));
  return readCatalog([...new Set(uris)], read, (problem) => door.warn(problem));
}

/** The `catalog` and `local-catalog` of `entity-resolver`. The first is in the site even with a leading slash. */
function configuredCatalogs(uri: string, door: SyncDoor, read: (uri: string) => Uint8Array | undefined): string[] {
  // The file's own entities cannot go through the catalogs that it names.
  const entities: Entities = {
    locate: ({ systemId, base }) => door.resolve(systemId, base),
    read: (at) => (at.startsWith('file:') ? (read(at) ?? 'missing') : 'remote'),
    remember: (_, make) => make(),
  };
  return childElements(parseXml(door.bytes(uri), { uri, entities, limits: door.limits }))
    .flatMap((root) => childElements(root, 'entity-resolver'))
    .flatMap((resolver) => childElements(resolver, 'parameter'))
    .flatMap((parameter) => {
      const [name, path] = [attributeOf(parameter, 'name'), attributeOf(parameter, 'value')];
      if (!path || (name !== 'catalog' && name !== 'local-catalog')) return [];
      return door.resolve(name === 'catalog' ? path.replace(/^\/+/, '') : path, door.context);
    });
}
