import { SiteError } from '../diagnostic/site-error.js';
import {
  attributeOf,
  childElements,
  descendantElements,
  locationOf,
  rootElement,
  type Document,
  type Element,
} from '../xml/tree.js';
import {
  SITEMAP_NAMESPACE,
  type Flow,
  type Handler,
  type NamedPipeline,
  type Pipeline,
  type Sitemap,
  type View,
} from './nodes.js';
import { parseDeclarations } from './parse-declarations.js';
import { parseAct, parseBody, parseInputs } from './parse-statement.js';
import { children, choiceOf, flagOf, misplaced, required } from './syntax.js';

const SECTIONS = ['components', 'views', 'resources', 'action-sets', 'flow', 'pipelines'];
const IN_PIPELINES = ['pipeline', 'handle-errors', 'component-configurations', 'parameter'];
const STAGE_KINDS = ['generator', 'transformer', 'serializer', 'reader'] as const;

/** Reads a sitemap into typed nodes. Names of components, resources and modules are looked up only when used. */
export function parseSitemap(document: Document): Sitemap {
  const root = sitemapRoot(document);
  const inside = (section: string, name?: string): Element[] =>
    children(root, section).flatMap((element) => children(element, name));
  const byName = <T>(elements: readonly Element[], parse: (element: Element) => T): Map<string, T> =>
    new Map(elements.map((element) => [required(element, 'name'), parse(element)]));

  allowOnly(children(root), SECTIONS);
  allowOnly(inside('pipelines'), IN_PIPELINES);
  const pipelines = inside('pipelines', 'pipeline');
  const components = pipelines.flatMap((element) => {
    const kind = stageKindOf(element);
    return kind ? { kind, name: required(element, 'name'), pipeline: namedPipeline(element) } : [];
  });
  const others = pipelines.filter((element) => !stageKindOf(element));
  const called = new Set<string | undefined>(
    [...descendantElements(root)].flatMap((one) => attributeOf(one, 'pipeline') ?? attributeOf(one, 'extends') ?? []),
  );
  return {
    uri: document.info.uri,
    declarations: parseDeclarations(children(root, 'components'), components),
    configurations: inside('pipelines', 'component-configurations').flatMap((element) => childElements(element)),
    views: byName(inside('views', 'view'), view),
    resources: byName(inside('resources', 'resource'), (element) => parseBody(element)),
    actionSets: byName(inside('action-sets', 'action-set'), (element) => children(element, 'act').map(parseAct)),
    namedPipelines: byName(
      others.filter((element) => attributeOf(element, 'name') !== undefined),
      namedPipeline,
    ),
    flow: children(root, 'flow').map(flow).at(-1),
    pipelines: others.filter((element) => !isNamed(element) && !called.has(attributeOf(element, 'name'))).map(pipeline),
    handlers: inside('pipelines', 'handle-errors').map(handler),
    passThrough: children(root, 'pipelines').some((element) => flagOf(element, 'pass-through')),
  };
}

function sitemapRoot(document: Document): Element {
  const root = rootElement(document);
  const location = locationOf(root ?? document);
  if (root?.name.local !== 'sitemap' || root.name.uri !== SITEMAP_NAMESPACE) {
    throw new SiteError('this is not a sitemap', {
      location,
      hint: `its root element must be <map:sitemap xmlns:map="${SITEMAP_NAMESPACE}">`,
    });
  }
  return root;
}

function allowOnly(elements: readonly Element[], names: readonly string[]): void {
  const stranger = elements.find((element) => !names.includes(element.name.local));
  if (stranger) throw misplaced(stranger, names);
}

function stageKindOf(element: Element): (typeof STAGE_KINDS)[number] | undefined {
  return STAGE_KINDS.find((kind) => kind === attributeOf(element, 'type'));
}

/** Apache Cocoon ignores `name`, so sites use it as a note. A pipeline that matches or mounts keeps its URIs. */
function isNamed(element: Element): boolean {
  if (attributeOf(element, 'name') === undefined) return false;
  if (attributeOf(element, 'extends') !== undefined || children(element, 'param').length > 0) return true;
  const routes = ({ name }: Element): boolean => name.local === 'match' || name.local === 'mount';
  return ![...descendantElements(element)].some(routes);
}

function pipeline(element: Element): Pipeline {
  return {
    location: locationOf(element),
    internalOnly: flagOf(element, 'internal-only') ?? false,
    body: parseBody(element, ['handle-errors']),
    handlers: children(element, 'handle-errors').map(handler),
  };
}

function namedPipeline(element: Element): NamedPipeline {
  return {
    location: locationOf(element),
    extends: attributeOf(element, 'extends'),
    inputs: parseInputs(element),
    body: parseBody(element, isNamed(element) ? [] : ['handle-errors']),
  };
}

function handler(element: Element): Handler {
  return {
    location: locationOf(element),
    type: choiceOf(element, 'type', ['404', '500']),
    when: choiceOf(element, 'when', ['external', 'internal', 'always']) ?? 'external',
    body: parseBody(element),
  };
}

function view(element: Element): View {
  const label = attributeOf(element, 'from-label');
  return {
    location: locationOf(element),
    label,
    position: label === undefined ? choiceOf(element, 'from-position', ['first', 'last']) : undefined,
    body: parseBody(element),
  };
}

function flow(element: Element): Flow {
  return {
    location: locationOf(element),
    language: attributeOf(element, 'language')?.toLowerCase() ?? 'javascript',
    scripts: children(element, 'script').map((script) => required(script, 'src')),
  };
}
