import type { Components, Kind } from '../pipeline/component.js';
import { sectionIds } from './anchors.js';
import { functions } from './functions.js';
import { installation } from './installation.js';
import { absoluteLinkMap } from './link-map.js';
import { links } from './links.js';
import { exists, locationmap, locationProtocol } from './locationmap.js';
import { navigation, surroundings } from './navigation.js';
import { pageSource } from './page-source.js';
import { pages } from './pages.js';
import { pluginCheck } from './plugins.js';
import { properties } from './properties.js';
import { rawContent } from './raw-content.js';
import { sourceType } from './source-type.js';
import { wholeSite } from './whole-site.js';

/** By the `src` that declares it: Forrest's Java class, or a name that only the `forrest` block uses. */
export const forrestComponents: { readonly [K in Kind]?: Readonly<Record<string, Components[K]>> } = {
  generator: {
    'forrest:link-map': absoluteLinkMap,
    'forrest:navigation': navigation,
    'forrest:pages': pages,
    'forrest:whole-site': wholeSite,
  },
  transformer: { 'org.apache.forrest.util.IdGeneratorTransformer': sectionIds, 'forrest:links': links },
  selector: { 'org.apache.forrest.sourceexists.SourceExistsSelector': exists },
  action: {
    'org.apache.forrest.sourcetype.SourceTypeAction': sourceType,
    'org.apache.cocoon.acting.sourcetype.SourceTypeAction': sourceType,
    'forrest:page-source': pageSource,
    'forrest:plugin-check': pluginCheck,
    'forrest:raw-content': rawContent,
    'forrest:surroundings': surroundings,
  },
  module: {
    'org.apache.forrest.conf.ForrestConfModule': properties,
    'org.apache.forrest.locationmap.LocationMapModule': locationmap,
  },
  protocol: { 'forrest:installation': installation, 'forrest:location': locationProtocol },
  function: { 'forrest:functions': functions },
};
