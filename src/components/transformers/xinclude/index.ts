import { SiteError } from '../../../diagnostic/site-error.js';
import { defineTransformer } from '../../../pipeline/component.js';
import type { SyncSources } from '../../../source/sources.js';
import { decodeLoosely } from '../../../source/uri.js';
import type { TreeBuilder } from '../../../xml/builder.js';
import { builderFor, startCopy } from '../../../xml/copying.js';
import { nameOf, XML_NAMESPACE } from '../../../xml/name.js';
import { attributeOf, childElements, locationOf, type Document, type Element, type Node } from '../../../xml/tree.js';
import { xmlText } from '../../formats/xml-text.js';
import { checkChain, including } from '../including.js';
import { baseInside, baseOf, relativeUri } from './base.js';
import { parsePointer, pointedAt } from './pointer.js';

const XINCLUDE = 'http://www.w3.org/2001/XInclude';
const XML_BASE = nameOf('xml:base', XML_NAMESPACE);

/** Where a node is copied from and to. */
interface Place {
  /** The document that holds it, and the URI that this came from. */
  readonly document: Document;
  readonly uri: string;
  /** The base around it in that document. */
  readonly base: string;
  /** The base around its copy. */
  readonly outerBase: string;
  /** The includes that led here, each a URI with any pointer as its fragment. */
  readonly chain: readonly string[];
}

export default defineTransformer({
  summary: 'Replaces each `xi:include` by the XML or text that it names, or by its `xi:fallback`.',
  transform: (input, { sources }) =>
    sources.sync((now) => {
      const uri = input.info.uri || now.base;
      const out = builderFor(input);
      new Expansion(out, now).add(input, { document: input, uri, base: uri, outerBase: uri, chain: [] });
      return out.finish();
    }),
});

class Expansion {
  constructor(
    private readonly out: TreeBuilder,
    private readonly sources: SyncSources,
  ) {}

  add(node: Node, place: Place): void {
    const { out, sources } = this;
    if (node.kind === 'document') return node.children.forEach((child) => this.add(child, place));
    if (node.kind === 'attribute') return out.text(node.value);
    if (node.kind !== 'element') return out.copy(node);
    const base = baseInside(node, place.base, sources);
    if (node.name.uri === XINCLUDE) return this.expand(node, { ...place, base });
    startCopy(out, node, { foreign: place.chain.length > 0 });
    const moved = place.base !== place.outerBase || (place.chain.length > 0 && base !== place.base);
    if (moved) out.attribute(XML_BASE, relativeUri(base, place.outerBase, sources.context));
    const inner = base === place.base && !moved ? place : { ...place, base, outerBase: base };
    for (const child of node.children) this.add(child, inner);
    out.endElement();
  }

  private expand(element: Element, place: Place): void {
    const location = locationOf(element);
    if (element.name.local !== 'include') {
      throw new SiteError(
        `<${element.name.qualified}> cannot stand here: XInclude has include, and fallback inside it`,
        { location },
      );
    }
    const absence = including(element, () => this.include(element, place));
    if (absence === undefined) return;
    const [fallback] = childElements(element, 'fallback', XINCLUDE);
    if (fallback) return fallback.children.forEach((child) => this.add(child, place));
    const hint = 'correct it, or put an empty xi:fallback inside if it may be absent';
    this.sources.warn({ message: `nothing is included: ${absence}`, location, hint });
  }

  /** Adds what an `xi:include` names, or says why there is nothing. */
  private include(element: Element, place: Place): string | undefined {
    const { sources } = this;
    const [href = '', fragment] = (attributeOf(element, 'href') ?? '').split(/#(.*)/s);
    const pointer = decodeLoosely(attributeOf(element, 'xpointer') ?? fragment ?? '');
    const uri = href === '' ? place.uri : sources.resolve(href, place.base);
    const parse = attributeOf(element, 'parse') ?? 'xml';
    if (parse !== 'xml' && parse !== 'text') throw new SiteError(`parse is "${parse}", but must be xml or text`);
    if (parse === 'text' && pointer !== '') throw new SiteError('an include with parse="text" cannot have an xpointer');
    const key = pointer === '' ? uri : `${uri}#${pointer}`;
    if (parse === 'xml') checkChain([...place.chain, place.uri], key, sources);

    let document = place.document;
    try {
      if (parse === 'text') return void this.out.text(xmlText(sources.text(uri, attributeOf(element, 'encoding'))));
      if (href !== '') document = sources.xml(uri);
    } catch (error) {
      const hasFallback = childElements(element, 'fallback', XINCLUDE).length > 0;
      if (error instanceof SiteError && isAbsence(error, uri, hasFallback)) return error.message;
      throw error;
    }
    const parts = parsePointer(pointer);
    if (!parts) return `the pointer "${pointer}" is malformed`;
    const nodes = pointer === '' ? [document] : pointedAt(document, parts);
    const chain = [...place.chain, key];
    for (const node of nodes) {
      const base = baseOf(node.parent ?? document, uri, sources);
      this.add(node, { document, uri, base, outerBase: place.outerBase, chain });
    }
    return nodes.length > 0 ? undefined : `"${pointer}" selects nothing in "${sources.display(uri)}"`;
  }
}

/** A remote source that is refused counts as absent where the author has provided for that. */
function isAbsence({ problem }: SiteError, uri: string, hasFallback: boolean): boolean {
  return problem.status === 404 || (hasFallback && /^https?:/.test(uri) && problem.location?.uri !== uri);
}
