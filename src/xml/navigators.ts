import type { StartEvent, XmlEvent } from './pull.js';

/** Which elements are meant: a local name, or any of a local name, a namespace and attributes with their values. */
export type Criteria =
  | string
  | { readonly name?: string; readonly namespace?: string; readonly attributes?: Readonly<Record<string, string>> };

/** Tells whether an event is one of those looked for. It keeps count, so show it every event of one document once. */
export type Navigator = (event: XmlEvent) => boolean;

function meets({ name, attributes }: StartEvent, criteria: Criteria): boolean {
  if (typeof criteria === 'string') return name.local === criteria;
  const has = ([qualified, value]: [string, string]): boolean =>
    attributes.some((one) => one.name.qualified === qualified && one.value === value);
  return (
    (criteria.name ?? name.local) === name.local &&
    (criteria.namespace ?? name.uri) === name.uri &&
    Object.entries(criteria.attributes ?? {}).every(has)
  );
}

/** Finds the start tag of each such element. */
export function atStart(criteria: Criteria): Navigator {
  return (event) => event.kind === 'start' && meets(event, criteria);
}

/** Finds the start tag of each such element, and the end tag that belongs to it. */
export function atPair(criteria: Criteria): Navigator {
  const open: boolean[] = [];
  return (event) => {
    if (event.kind === 'end') return open.pop() ?? false;
    if (event.kind !== 'start') return false;
    const found = meets(event, criteria);
    open.push(found);
    return found;
  };
}

/** Finds the end tag of each such element. */
export function atEnd(criteria: Criteria): Navigator {
  const isOfPair = atPair(criteria);
  return (event) => isOfPair(event) && event.kind === 'end';
}

/** Finds every event of each such element, from its start tag to its end tag. */
export function inSubtree(criteria: Criteria): Navigator {
  let depth = 0;
  return (event) => {
    if (depth === 0 && !(event.kind === 'start' && meets(event, criteria))) return false;
    if (event.kind === 'start') depth++;
    if (event.kind === 'end') depth--;
    return true;
  };
}
