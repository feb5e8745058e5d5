import type { SyncSources } from '../../source/sources.js';
import { derivedFrom, originOf, type Child, type Document, type Node } from '../../xml/tree.js';
import { ELEMENT, type DomNode } from './api.js';
import { View } from './dom.js';
import { baseOf } from './modules.js';
import type { Program, Shared } from './program.js';
import { attributeIn, childrenOf, rootOf } from './result.js';

/** The documents that one run has met, and what a DOM does not say about their nodes. */
export class Documents {
  private readonly byUri = new Map<string, View>();
  private readonly uris = new Map<DomNode, string>();
  private readonly byTree = new Map<Document, View>();
  private readonly indexes = new Map<DomNode, Shared['indexes']>();
  private readonly passing: View[] = [];
  private readonly ranks = new Map<DomNode, number>();
  private readonly temporaryIds = new Map<DomNode, string>();
  private readonly xmlIds = new Map<DomNode, Map<string, DomNode>>();

  constructor(
    private readonly program: Program,
    private readonly sources: SyncSources,
  ) {}

  /** A view of the input. It is never that of a URI, as whether their trees are one depends on the cache. */
  input(tree: Document): View {
    return this.viewOf(this.stripped(tree));
  }

  read(uri: string): View {
    let view = this.byUri.get(uri);
    if (view) return view;
    const tree = this.stripped(this.sources.xml(uri));
    const shared = this.sharedAs(tree, uri);
    view = shared?.view.withoutNotes() ?? new View(tree);
    if (!shared) this.passing.push(view);
    this.indexes.set(view, shared?.indexes ?? new Map());
    this.byUri.set(uri, view);
    this.uris.set(view, uri);
    return this.admit(view);
  }

  indexesOf(document: DomNode): Shared['indexes'] | undefined {
    return this.indexes.get(document);
  }

  /**
   * Empties the views that served this run alone. saxon-js holds on to a document until the next full collection, and
   * copying all its nodes in the collections before that took a tenth of a build.
   */
  release(): void {
    for (const view of this.passing) view.empty();
  }

  /** Most documents serve one page, so one is shared from the second run that reads it. */
  private sharedAs(tree: Document, uri: string): Shared | undefined {
    const { shared } = this.program;
    const known = shared.get(tree) ?? new Map<string, Shared | undefined>();
    const one = known.has(uri) ? (known.get(uri) ?? { view: new View(tree), indexes: new Map() }) : undefined;
    shared.set(tree, known.set(uri, one));
    return one;
  }

  private admit(view: View): View {
    this.ranks.set(view, this.ranks.size + 1);
    this.byTree.set(view.node.root, view);
    return view;
  }

  viewOf(node: Document | Child): View {
    let root = this.byTree.get(node.root);
    if (!root) this.passing.push((root = this.admit(new View(node.root))));
    return root.find(node);
  }

  uriOf(document: DomNode): string | undefined {
    return this.uris.get(document) ?? (document instanceof View ? document.node.root.info.uri || undefined : undefined);
  }

  /** `fallback` is the base of trees that the stylesheet made. */
  baseOf(node: DomNode, fallback: string): string {
    if (node instanceof View) return baseOf(node.node, this.sources, this.originOf(node) || fallback);
    const outer = node.parentNode ? this.baseOf(node.parentNode, fallback) : fallback;
    const own = attributeIn(node, 'xml:base');
    return own ? this.sources.resolve(own, outer) : outer;
  }

  /** Its place in a source, or else its turn among the nodes asked about: neither depends on earlier runs. */
  idOf(node: DomNode): string {
    if (node instanceof View) {
      const { order } = node.node;
      return `d${this.ranks.get(node.ownerDocument ?? node)}${order > 0 ? `e${order}` : ''}`;
    }
    if (!this.temporaryIds.has(node)) this.temporaryIds.set(node, `d0e${this.temporaryIds.size + 1}`);
    return this.temporaryIds.get(node)!;
  }

  /** The elements with some IDs in the tree that holds `node`, in document order. */
  withIds(ids: readonly string[], node: DomNode): DomNode[] {
    const root = rootOf(node);
    if (root instanceof View) {
      const elements = new Set(ids.flatMap((id) => root.node.root.info.ids.get(id) ?? []));
      return [...elements].sort((a: Node, b: Node) => a.order - b.order).map((element) => root.find(element));
    }
    if (!this.xmlIds.has(root)) this.xmlIds.set(root, indexIds(root, new Map()));
    const index = this.xmlIds.get(root)!;
    const ordered = ids.length > 1 ? [...index.keys()].filter((id) => ids.includes(id)) : ids;
    return ordered.flatMap((id) => index.get(id) ?? []);
  }

  /** The tree of a pipeline has the URI of the file that it was made of. */
  private originOf(view: View): string {
    const uri = this.uris.get(view.ownerDocument ?? view);
    return uri?.startsWith('cocoon:') ? uri : originOf(view.node);
  }

  private stripped(tree: Document): Document {
    const { strip } = this.program.declarations;
    return strip ? derivedFrom(tree, strip) : tree;
  }
}

function indexIds(node: DomNode, index: Map<string, DomNode>): Map<string, DomNode> {
  const id = node.nodeType === ELEMENT ? attributeIn(node, 'xml:id')?.trim() : undefined;
  if (id !== undefined && !index.has(id)) index.set(id, node);
  for (const child of childrenOf(node)) indexIds(child, index);
  return index;
}
