import { SiteError } from '../diagnostic/site-error.js';
import type { StageKind } from '../pipeline/plan.js';
import { attributeOf, childElements, locationOf, type Element } from '../xml/tree.js';
import type { Act, Body, Call, Input, Part, Select, StageUse, Statement, Templates, Use, Wrapper } from './nodes.js';
import { children, flagOf, labelsOf, misplaced, required, requiredTemplate, template } from './syntax.js';
import type { Template } from './template.js';

const statements: Readonly<Record<string, (element: Element) => Statement>> = {
  match: (element) => ({
    kind: 'match',
    ...use(element),
    pattern: patternOf(element),
    anchor: attributeOf(element, 'name'),
    inputs: parseInputs(element),
    body: parseBody(element),
  }),
  select,
  act: parseAct,
  generate: (element) => stage('generator', element),
  transform: (element) => stage('transformer', element),
  serialize: (element) => stage('serializer', element),
  read: (element) => stage('reader', element),
  aggregate: (element) => ({
    kind: 'aggregate',
    location: locationOf(element),
    ...wrapper(element),
    element: requiredTemplate(element, 'element'),
    labels: labelsOf(element),
    parts: only(element, ['part']).map(part),
  }),
  mount: (element) => ({
    kind: 'mount',
    location: locationOf(element),
    src: requiredTemplate(element, 'src'),
    prefix: template(element, 'uri-prefix') ?? [],
    passThrough: flagOf(element, 'pass-through'),
  }),
  call,
  continue: (element) => ({
    kind: 'call',
    ...use(element),
    target: 'continuation',
    name: requiredTemplate(element, 'with'),
  }),
  'redirect-to': redirect,
  'generate-error': (element) => ({
    kind: 'error',
    location: locationOf(element),
    status: requiredTemplate(element, 'type'),
    message: template(element, 'message'),
  }),
};

/** What may stand beside statements, and is read by the element around them. */
const SETTINGS = ['parameter', 'param'];

export function parseBody(parent: Element, alsoAllowed: readonly string[] = []): Body {
  return only(parent, [...Object.keys(statements), ...alsoAllowed]).flatMap(
    (element) => statements[element.name.local]?.(element) ?? [],
  );
}

/** Apache Cocoon lets a site's own matcher do without a pattern. */
function patternOf(element: Element): Template {
  const isOptional = !['wildcard', 'regexp', undefined].includes(attributeOf(element, 'type'));
  return isOptional && attributeOf(element, 'pattern') === undefined ? [] : requiredTemplate(element, 'pattern');
}

export function parseInputs(parent: Element): Input[] {
  return children(parent, 'param').map((element) => ({
    location: locationOf(element),
    name: required(element, 'name'),
    fallback: template(element, 'default'),
  }));
}

export function parseAct(element: Element): Act {
  return {
    kind: 'act',
    ...use(element),
    set: attributeOf(element, 'set'),
    action: attributeOf(element, 'action'),
    anchor: attributeOf(element, 'name'),
    body: parseBody(element),
  };
}

/** The children of `parent` but its parameters, which must all have one of `names`. */
function only(parent: Element, names: readonly string[]): Element[] {
  const elements = children(parent).filter((element) => !SETTINGS.includes(element.name.local));
  const stranger = elements.find((element) => !names.includes(element.name.local));
  if (stranger) throw misplaced(stranger, [...names, ...SETTINGS]);
  return elements;
}

function namedTemplates(elements: readonly Element[]): Templates {
  return new Map(elements.map((element) => [required(element, 'name'), requiredTemplate(element, 'value')]));
}

function passedValues(parent: Element): Templates | undefined {
  const passed = children(parent, 'param').filter((element) => attributeOf(element, 'value') !== undefined);
  return passed.length > 0 ? namedTemplates(passed) : undefined;
}

function use(element: Element): Use {
  return {
    location: locationOf(element),
    type: attributeOf(element, 'type'),
    src: template(element, 'src'),
    // Apache Cocoon takes a parameter in any namespace.
    parameters: namedTemplates(childElements(element, 'parameter')),
    values: passedValues(element),
  };
}

function stage(kind: StageKind, element: Element): StageUse {
  return {
    kind,
    ...use(element),
    labels: labelsOf(element),
    mimeType: template(element, 'mime-type'),
    status: template(element, 'status-code'),
  };
}

function select(element: Element): Select {
  const branches = only(element, ['when', 'otherwise']);
  const whens = branches
    .filter((branch) => branch.name.local === 'when')
    .map((when) => ({ location: locationOf(when), test: requiredTemplate(when, 'test'), body: parseBody(when) }));
  const otherwise = children(element, 'otherwise').flatMap((branch) => parseBody(branch));
  return { kind: 'select', ...use(element), whens, otherwise };
}

function wrapper(element: Element): Wrapper {
  const [name = [], ns = [], prefix = []] = ['element', 'ns', 'prefix'].map((key) => template(element, key));
  return { element: name, ns, prefix };
}

function part(element: Element): Part {
  return {
    location: locationOf(element),
    ...wrapper(element),
    src: requiredTemplate(element, 'src'),
    stripRoot: template(element, 'strip-root') ?? [],
    labels: labelsOf(element),
    values: passedValues(element),
  };
}

function call(element: Element): Call {
  const targets = ['resource', 'pipeline', 'function', 'continuation'] as const;
  const target = targets.find((name) => attributeOf(element, name) !== undefined);
  if (target) return { kind: 'call', ...use(element), target, name: requiredTemplate(element, target) };
  throw new SiteError(`<${element.name.qualified}> needs one of the attributes ${targets.join(', ')}`, {
    location: locationOf(element),
  });
}

function redirect(element: Element): Statement {
  if (attributeOf(element, 'resource') === undefined) {
    const permanent = flagOf(element, 'permanent') ?? false;
    return { kind: 'redirect', location: locationOf(element), uri: requiredTemplate(element, 'uri'), permanent };
  }
  // The form of Cocoon 2.0, whose one parameter is `target`.
  const target = template(element, 'target');
  return { ...call(element), parameters: new Map(target ? [['target', target]] : []) };
}
