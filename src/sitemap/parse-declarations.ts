import type { Kind } from '../pipeline/component.js';
import { attributeOf, childElements, type Element } from '../xml/tree.js';
import type { Declaration, Declarations, NamedPipeline } from './nodes.js';
import { children, required } from './syntax.js';

const MIME_NAMESPACE = 'urn:cocoon:mime';

/** The sections of `map:components`, and those of `cocoon.xconf`. Any other, such as `pipes`, changes no result. */
const SECTIONS = new Map<string, Kind>([
  ['generators', 'generator'],
  ['transformers', 'transformer'],
  ['serializers', 'serializer'],
  ['readers', 'reader'],
  ['matchers', 'matcher'],
  ['selectors', 'selector'],
  ['actions', 'action'],
  ['input-modules', 'module'],
  ['source-factories', 'protocol'],
  ['functions', 'function'],
]);

/** Reads the components that `holders` declare. A name that appears twice means its last declaration. */
export function parseDeclarations(
  holders: readonly Element[],
  pipelines: readonly { kind: Kind; name: string; pipeline: NamedPipeline }[] = [],
): Declarations {
  const named: { [K in Kind]?: Map<string, Declaration> } = {};
  const defaults: { [K in Kind]?: string } = {};
  const sections = holders.flatMap((holder) => childElements(holder));
  for (const section of sections) {
    const kind = SECTIONS.get(section.name.local);
    if (!kind) continue;
    defaults[kind] = attributeOf(section, 'default') ?? defaults[kind];
    for (const element of childElements(section)) {
      const src = attributeOf(element, 'class') ?? attributeOf(element, 'src');
      // A section may also hold settings for Apache Cocoon's container.
      if (src === undefined && attributeOf(element, 'name') === undefined) continue;
      (named[kind] ??= new Map()).set(required(element, kind === 'function' ? 'namespace' : 'name'), {
        src: (src ?? required(element, 'src')).trim(),
        element,
      });
    }
  }
  for (const { kind, name, pipeline } of pipelines) (named[kind] ??= new Map()).set(name, { pipeline });
  const tables = sections.filter(({ name }) => name.uri === MIME_NAMESPACE && name.local === 'table');
  const blocks = sections.flatMap((section) => (section.name.local === 'blocks' ? children(section) : []));
  return { named, defaults, blocks, mimeEntries: tables.flatMap(mimeEntries) };
}

function mimeEntries(table: Element): Declarations['mimeEntries'] {
  const group = attributeOf(table, 'group');
  return childElements(table, 'entry', MIME_NAMESPACE).map((entry) => {
    const extension = required(entry, 'extension').replace(/^\./, '');
    const type = group === undefined ? required(entry, 'type') : (attributeOf(entry, 'type') ?? extension);
    return { extension, type: group === undefined || type.includes('/') ? type : `${group}/${type}` };
  });
}
