import type { Problem } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { SITEMAP_NAMESPACE } from '../sitemap/nodes.js';
import { descendantElements, locationOf, type Document } from '../xml/tree.js';

const STAGE = 'type src label';
const ENDING = `${STAGE} mime-type status-code`;

/** The attributes that have an effect. Any other is ignored, as in Apache Cocoon. */
const ATTRIBUTES = new Map(
  Object.entries({
    pipeline: 'type id name extends internal-only',
    match: 'type pattern name',
    select: 'type',
    act: 'type src set action name',
    generate: STAGE,
    transform: STAGE,
    serialize: ENDING,
    read: ENDING,
    aggregate: 'element ns prefix label',
    part: 'src element ns prefix label strip-root',
    mount: 'src uri-prefix pass-through check-reload reload-method',
    call: 'resource pipeline function continuation src',
    'redirect-to': 'uri resource target permanent session global',
    'handle-errors': 'type when',
    'generate-error': 'type message',
    param: 'name value default',
    view: 'name from-label from-position',
    block: 'name src overrides role contract check',
  }).map(([element, names]) => [element, names.split(' ')]),
);

/** The attributes of a sitemap that are ignored, though they are a letter or two from one that is not. */
export function misspeltAttributes(sitemap: Document): Problem[] {
  return [...descendantElements(sitemap)].flatMap((element) => {
    const known = element.name.uri === SITEMAP_NAMESPACE ? (ATTRIBUTES.get(element.name.local) ?? []) : [];
    return element.attributes.flatMap(({ name }) => {
      const meant = name.uri === '' && !known.includes(name.local) ? didYouMean(name.local, known) : '';
      return meant
        ? { message: `the attribute "${name.local}" is ignored${meant}`, location: locationOf(element) }
        : [];
    });
  });
}
