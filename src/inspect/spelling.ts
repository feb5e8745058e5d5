import type { Problem } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { SITEMAP_NAMESPACE } from '../sitemap/nodes.js';
import {
  attributeOf,
  childElements,
  descendantElements,
  locationOf,
  type Document,
  type Element,
} from '../xml/tree.js';

const STAGE = 'type src label';
const ENDING = `${STAGE} mime-type status-code`;

/** The elements whose children are statements. */
const HOLDERS = new Set(['pipeline', 'match', 'when', 'otherwise', 'act', 'resource', 'view', 'handle-errors']);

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

/** What a sitemap ignores, though it was most likely meant to have an effect. */
export function slipsIn(sitemap: Document): Problem[] {
  const own = [...descendantElements(sitemap)].filter(({ name }) => name.uri === SITEMAP_NAMESPACE);
  return [misspeltAttributes, unprefixedStatements, strayParams].flatMap((slips) => own.flatMap(slips));
}

function unprefixedStatements(parent: Element): Problem[] {
  if (!HOLDERS.has(parent.name.local)) return [];
  return childElements(parent)
    .filter(({ name }) => name.uri === '' && ATTRIBUTES.has(name.local))
    .map((element) => ({
      message: `<${element.name.local}> is ignored, as it is in no namespace; did you mean <${parent.name.prefix}:${element.name.local}>?`,
      location: locationOf(element),
    }));
}

/** XSLT's word for a parameter, under a stage whose `src` cannot be a pipeline. */
function strayParams(stage: Element): Problem[] {
  const isStage = ['generate', 'transform', 'serialize', 'read'].includes(stage.name.local);
  if (!isStage || /cocoon:|^\{/.test(attributeOf(stage, 'src') ?? '')) return [];
  return childElements(stage)
    .filter(({ name }) => name.uri === SITEMAP_NAMESPACE && name.local === 'param')
    .map((element) => ({
      message: 'map:param passes a value only to a cocoon: source; did you mean map:parameter?',
      location: locationOf(element),
    }));
}

/** Attributes that are a letter or two from one that has an effect. */
function misspeltAttributes(element: Element): Problem[] {
  const known = ATTRIBUTES.get(element.name.local) ?? [];
  return element.attributes.flatMap(({ name }) => {
    const meant = name.uri === '' && !known.includes(name.local) ? didYouMean(name.local, known) : '';
    return meant ? { message: `the attribute "${name.local}" is ignored${meant}`, location: locationOf(element) } : [];
  });
}
