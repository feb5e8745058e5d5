import { SiteError } from '../../diagnostic/site-error.js';
import { defineTransformer } from '../../pipeline/component.js';
import type { SyncSources } from '../../source/sources.js';
import { TreeBuilder } from '../../xml/builder.js';
import { addCopy, builderFor } from '../../xml/copying.js';
import { nameOf } from '../../xml/name.js';
import { serializeToString } from '../../xml/serialize.js';
import { attributeOf, childElements, textOf, type Element, type Node } from '../../xml/tree.js';
import { compileXPath } from '../../xpath/index.js';
import { isQualifiedName } from '../../xpath/lexer.js';
import { faultAt, neededAttribute } from '../formats/vocabulary.js';
import { INCLUDE_NAMESPACE, includedNodes, including, withQuery } from './including.js';

const INCLUDES = new Set(['include', 'cached-include', 'includexml']);

export default defineTransformer({
  summary:
    'Replaces each `cinclude:include`, `cached-include` and `includexml` by the XML that it names, relative to the sitemap.',
  transform: (input, { sources }) =>
    sources.sync((now) => {
      const out = builderFor(input);
      const replace = (element: Element): boolean => {
        if (element.name.uri !== INCLUDE_NAMESPACE || !INCLUDES.has(element.name.local)) return false;
        const read = element.name.local === 'includexml' ? readIncludeXml : readInclude;
        addWrapped(out, element, including(element, () => read(element, now)) ?? []);
        return true;
      };
      addCopy(out, input, { replace });
      return out.finish();
    }),
});

function addWrapped(out: TreeBuilder, include: Element, nodes: readonly Node[]): void {
  const [wrapper, uri = '', prefix] = ['element', 'ns', 'prefix'].map((name) => attributeOf(include, name));
  const name = uri && prefix ? `${prefix}:${wrapper}` : (wrapper ?? '');
  if (wrapper && (!isQualifiedName(name) || (uri === '' && name.includes(':')))) {
    throw faultAt(include, `asks for "${name}", which cannot be the name of an element`);
  }
  if (wrapper) out.startElement(nameOf(name, uri));
  for (const node of nodes) addCopy(out, node, { foreign: true });
  if (wrapper) out.endElement();
}

function readInclude(include: Element, sources: SyncSources): readonly Node[] {
  const document = sources.xml(neededAttribute(include, 'src'));
  const select = attributeOf(include, 'select');
  if (!select) return includedNodes(document, include);
  return compileXPath(select, { namespaces: include.namespaces }).nodes(document);
}

function readIncludeXml(include: Element, sources: SyncSources): readonly Node[] {
  const [src] = childElements(include, 'src');
  if (!src) throw faultAt(include, 'needs a src element inside it');
  const parameters = childElements(include, 'parameters')
    .flatMap((list) => childElements(list, 'parameter'))
    .map((parameter) => [contentOf(parameter, 'name'), contentOf(parameter, 'value')] as const);
  try {
    return sources.xml(withQuery(textOf(src).trim(), parameters)).children;
  } catch (error) {
    if (error instanceof SiteError && attributeOf(include, 'ignoreErrors') === 'true') return [];
    throw error;
  }
}

/** The text of a child, or its markup where it holds elements. */
function contentOf(parameter: Element, name: string): string {
  const [holder] = childElements(parameter, name);
  if (!holder || childElements(holder).length === 0) return holder ? textOf(holder).trim() : '';
  const out = new TreeBuilder();
  for (const child of holder.children) addCopy(out, child, { without: INCLUDE_NAMESPACE });
  return serializeToString(out.finish(), { 'omit-xml-declaration': 'yes' }).trim();
}
