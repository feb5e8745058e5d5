import { actions } from '../components/actions/index.js';
import { generators } from '../components/generators/index.js';
import { matchers } from '../components/matchers/index.js';
import { modules } from '../components/modules/index.js';
import { protocols } from '../components/protocols/index.js';
import { readers } from '../components/readers/index.js';
import { selectors } from '../components/selectors/index.js';
import { serializers } from '../components/serializers/index.js';
import { transformers } from '../components/transformers/index.js';
import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import type { Components, Kind } from '../pipeline/component.js';
import { componentOf, type Library, type Listing } from '../pipeline/library.js';
import type { Door } from '../source/door.js';
import { blockModule, blockProtocol } from './blocks.js';
import { ajaxSelector, formsGenerator, formsTransformers } from './forms.js';
import { isJavaClass, STAND_INS, standInsOf } from './stand-ins.js';

const loadController: Listing<'controller'>['load'] = async () => {
  const { javascriptController } = await import('../flow/controller.js');
  const { scriptLibraries } = await import('./script-libraries.js');
  return { default: javascriptController(scriptLibraries) };
};

/** The built-in components. */
export const listings: Library['listings'] = {
  generator: [...generators, formsGenerator],
  transformer: [...transformers, ...formsTransformers],
  serializer: serializers,
  reader: readers,
  matcher: matchers,
  selector: [...selectors, ajaxSelector],
  action: actions,
  module: [...modules, { name: 'block', load: async () => ({ default: blockModule }) }],
  protocol: [...protocols, { name: 'block', load: async () => ({ default: blockProtocol }) }],
  controller: [{ name: 'javascript', load: loadController }],
  function: [],
};

export const library: Library = {
  listings,
  load(kind, src, door) {
    const listing = listings[kind].find(({ javaClasses }) => javaClasses?.includes(src));
    if (listing) return componentOf(listing);
    return door.derive(`plugin ${kind} ${door.base} ${src}`, (inner) => plugin(kind, src, inner));
  },
};

async function plugin<K extends Kind>(kind: K, src: string, door: Door): Promise<Components[K]> {
  if (kind === 'transformer' && src === 'docs:values') {
    return (await import('../blocks/docs-values.js')).default as Components[K];
  }
  const ofForrest = /^forrest:|^org\.apache\.(forrest\.|cocoon\.acting\.sourcetype\.)/.test(src)
    ? (await import('../forrest/components.js')).forrestComponents[kind]?.[src]
    : undefined;
  if (ofForrest) return ofForrest as Components[K];
  const standIn = /^[\w$.]+$/.test(src) ? (await standInsOf(door)).get(src) : undefined;
  if (standIn === undefined && isJavaClass(src)) {
    const known = listings[kind].flatMap(({ javaClasses = [] }) => javaClasses);
    const alike = known.filter((name) => name.slice(name.lastIndexOf('.')) === src.slice(src.lastIndexOf('.')));
    throw new SiteError(`the Java class ${src} has no built-in equivalent${didYouMean(src, alike)}`, {
      hint: `a plugin in ${STAND_INS}${src}.js would stand in for it`,
    });
  }
  const { loadPlugin } = await import('../plugins/load.js');
  return loadPlugin(kind, standIn ?? src, door);
}
