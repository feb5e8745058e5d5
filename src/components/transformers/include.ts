import { SiteError } from '../../diagnostic/site-error.js';
import { defineTransformer } from '../../pipeline/component.js';
import { flag } from '../../pipeline/params.js';
import type { SyncSources } from '../../source/sources.js';
import { TreeBuilder } from '../../xml/builder.js';
import { addCopy, builderFor } from '../../xml/copying.js';
import { attributeOf, childElements, originOf, textOf, type Element, type Node } from '../../xml/tree.js';
import { faultAt, neededAttribute } from '../formats/vocabulary.js';
import { xmlText } from '../formats/xml-text.js';
import { checkChain, INCLUDE_NAMESPACE, includedNodes, including, withQuery } from './including.js';

interface Scope {
  readonly sources: SyncSources;
  readonly recursive: boolean;
  /** The documents that are being expanded, outermost first. */
  readonly chain: readonly string[];
}

export default defineTransformer({
  summary: 'Replaces each `i:include` by the XML or text that it names, relative to the document, or by its fallback.',
  params: { recursive: flag('Expands the includes in included documents too.', false) },
  transform: (input, { sources, params: { recursive } }) =>
    sources.sync((now) => {
      const out = builderFor(input);
      expand(out, [input], { sources: now, recursive, chain: [input.info.uri || now.base] });
      return out.finish();
    }),
});

function expand(out: TreeBuilder, nodes: readonly Node[], scope: Scope): void {
  const replace = (element: Element): boolean => {
    if (element.name.uri !== INCLUDE_NAMESPACE) return false;
    if (element.name.local !== 'include') throw faultAt(element, 'may stand only inside an include');
    including(element, () => addInclude(out, element, scope));
    return true;
  };
  const isOwn = scope.chain.length === 1;
  for (const node of nodes) addCopy(out, node, { replace, foreign: !isOwn, without: isOwn ? INCLUDE_NAMESPACE : '' });
}

function addInclude(out: TreeBuilder, include: Element, scope: Scope): void {
  const parameters = childElements(include, 'parameter', INCLUDE_NAMESPACE).map(
    (one) => [neededAttribute(one, 'name'), (attributeOf(one, 'value') ?? '') + textOf(one)] as const,
  );
  const uri = scope.sources.resolve(
    withQuery(neededAttribute(include, 'src'), parameters),
    originOf(include) || scope.sources.base,
  );
  const parse = attributeOf(include, 'parse') ?? 'xml';
  if (parse !== 'xml' && parse !== 'text') throw new SiteError(`parse is "${parse}", but must be xml or text`);
  let nodes: readonly Node[];
  try {
    if (parse === 'text') return out.text(xmlText(scope.sources.text(uri)));
    nodes = read(uri, include, scope);
  } catch (error) {
    const [fallback] = childElements(include, 'fallback', INCLUDE_NAMESPACE);
    if (!fallback || !(error instanceof SiteError)) throw error;
    if (error.problem.location && error.problem.status !== 404) scope.sources.warn(error.problem);
    return expand(out, fallback.children, scope);
  }
  for (const node of nodes) addCopy(out, node, { foreign: true });
}

function read(uri: string, include: Element, scope: Scope): readonly Node[] {
  const nodes = includedNodes(scope.sources.xml(uri), include);
  if (!scope.recursive) return nodes;
  checkChain(scope.chain, uri, scope.sources);
  // Built apart, so that a failure half way leaves nothing before the fallback.
  const apart = new TreeBuilder(uri);
  expand(apart, nodes, { ...scope, chain: [...scope.chain, uri] });
  return apart.finish().children;
}
