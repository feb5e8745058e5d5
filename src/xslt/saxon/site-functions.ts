import { problemOf, SiteError } from '../../diagnostic/site-error.js';
import { NotAtHand, type SyncSources } from '../../source/sources.js';
import type { Child, Document, Node } from '../../xml/tree.js';
import type { ExtensionFunction, ExtensionValue } from '../engine.js';
import { ELEMENT, type DomNode } from './api.js';
import type { Documents } from './documents.js';
import { View } from './dom.js';
import { childrenOf, rootOf, treeOf } from './result.js';

type Item = DomNode | string | number | boolean;

/** Items, each followed by the name of an attribute of it that is meant instead, or by the empty string. */
export type Pairs = readonly Item[] | null;

/** Calls the site's functions in one run, turning DOM nodes into ours and back. */
export class SiteFunctions {
  /** Our copies of the trees that the stylesheet made, node by node in both directions. */
  private readonly copies = new Map<DomNode, Document | Child>();
  private readonly originals = new Map<Node, DomNode>();

  constructor(
    private readonly documents: Documents,
    private readonly sources: SyncSources,
  ) {}

  call(called: ExtensionFunction, args: readonly Pairs[]): Item[] {
    let result;
    try {
      result = called.call(
        args.map((pairs) => this.valueOf(pairs ?? [])),
        this.sources,
      );
    } catch (error) {
      if (error instanceof NotAtHand || error instanceof SiteError) throw error;
      const { message, stack } = problemOf(error);
      throw new SiteError(`${called.name}() failed: ${message}`, { stack });
    }
    if (typeof result !== 'object') return [result, ''];
    return result.flatMap((node): Item[] => {
      if (node.kind === 'namespace') return [];
      return node.kind === 'attribute' ? [this.domOf(node.parent), node.name.qualified] : [this.domOf(node), ''];
    });
  }

  private valueOf(pairs: readonly Item[]): ExtensionValue {
    const items = pairs.filter((_, index) => index % 2 === 0);
    if (!items.every((item) => typeof item === 'object')) {
      const values = items.filter((item) => typeof item !== 'object');
      return values.length === 1 ? values[0]! : values.join(' ');
    }
    return items.flatMap((item, index): Node[] => {
      const [node, name] = [this.nodeOf(item), pairs[2 * index + 1]];
      return name && node.kind === 'element' ? node.attributes.filter((one) => one.name.qualified === name) : [node];
    });
  }

  private nodeOf(dom: DomNode): Document | Child {
    if (dom instanceof View) return dom.node;
    if (!this.copies.has(dom)) {
      const root = rootOf(dom);
      const tree = treeOf([root], '');
      this.pair(root, root.nodeType === ELEMENT || root.data ? tree.children[0]! : tree);
    }
    return this.copies.get(dom) ?? treeOf([dom], '');
  }

  private pair(dom: DomNode, node: Document | Child): void {
    this.copies.set(dom, node);
    this.originals.set(node, dom);
    const children = childrenOf(dom);
    if ('children' in node) node.children.forEach((child, index) => this.pair(children[index]!, child));
  }

  private domOf(node: Document | Child): DomNode {
    return this.originals.get(node) ?? this.documents.viewOf(node);
  }
}
