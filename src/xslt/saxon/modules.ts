import { located, SiteError } from '../../diagnostic/site-error.js';
import type { Sources } from '../../source/sources.js';
import { XML_NAMESPACE } from '../../xml/name.js';
import { attributeOf, childElements, locationOf, namespaceOf, originOf, rootElement } from '../../xml/tree.js';
import type { Element, Node } from '../../xml/tree.js';
import { fault, isXslt, XSLT } from '../compiler/read/grammar.js';
import { copyDocument } from '../compiler/runtime/strip.js';

/** A stylesheet with all that it imports and includes. */
export interface Modules {
  /** The root of each module, the principal one first. */
  readonly roots: readonly Element[];
  /** What each `xsl:import` and `xsl:include` leads to. One with `use-when` may fail without harm. */
  readonly targets: ReadonlyMap<Element, Element | SiteError>;
  /** The top-level elements, by rising precedence and then as written. */
  readonly declarations: readonly { readonly element: Element; readonly precedence: number }[];
}

export function isStylesheet(element: Element): boolean {
  return ['stylesheet', 'transform', 'package'].some((local) => isXslt(element, local));
}

/** The nearest value of an attribute that holds for all inside its element. */
export function inherited(element: Element, local: string, uri?: string): string | undefined {
  const own = attributeOf(element, local, uri ?? (element.name.uri === XSLT ? '' : XSLT));
  return own ?? (element.parent.kind === 'element' ? inherited(element.parent, local, uri) : undefined);
}

export function isVersion1(element: Element): boolean {
  return Number(inherited(element, 'version')) < 2;
}

/** The namespace and local part of a name written at an element. */
export function expand(element: Element, written: string, unprefixed = ''): [uri: string | undefined, local: string] {
  const [, uri, prefix, local = ''] = /^(?:Q\{(.*)\}|(.*):)?(.*)$/s.exec(written.trim())!;
  return [uri?.trim() ?? (prefix ? namespaceOf(element, prefix) : unprefixed), local];
}

/** The same as `Q{uri}local`. */
export function expandedName(element: Element, written: string): string {
  const [uri, local] = expand(element, written);
  return `Q{${uri}}${local}`;
}

/** The name that a declaration gives. */
export function declaredName(declaration: Element): string {
  return expandedName(declaration, attributeOf(declaration, 'name') ?? '');
}

/** The top-level XSLT elements of one kind. */
export function declared({ declarations }: Modules, local: string): Element[] {
  return declarations.map(({ element }) => element).filter((element) => isXslt(element, local));
}

/** A node's base URI: that of its source, or `origin`, under any `xml:base`. */
export function baseOf(node: Node, sources: Pick<Sources, 'resolve'>, origin = originOf(node)): string {
  const starts = !node.parent || (node.kind === 'element' && node.root.info.origins.has(node));
  const outer = starts ? origin : baseOf(node.parent, sources, origin);
  const own = node.kind === 'element' ? attributeOf(node, 'base', XML_NAMESPACE) : undefined;
  return own ? sources.resolve(own, outer || undefined) : outer;
}

export async function readModules(uri: string, sources: Sources): Promise<Modules> {
  const roots = new Map<string, Element>();
  const targets = new Map<Element, Element | SiteError>();
  const declarations: Modules['declarations'][number][] = [];
  let precedence = 0;

  async function read(address: string): Promise<Element> {
    const tree = await sources.xml(address);
    const root = rootElement(address.startsWith('cocoon:') ? copyDocument(tree, address) : tree);
    if (!root || !(isStylesheet(root) || attributeOf(root, 'version', XSLT) !== undefined)) {
      throw new SiteError(`${sources.display(address)} is not a stylesheet`, {
        location: root ? locationOf(root) : { uri: address },
        hint: `its root element must be <xsl:stylesheet>, with xmlns:xsl="${XSLT}"`,
      });
    }
    roots.set(address, root);
    return root;
  }

  async function follow(element: Element, chain: readonly string[]): Promise<Element[]> {
    const href = attributeOf(element, 'href');
    if (href === undefined) throw fault(element, `<${element.name.qualified}> needs an href`);
    const address = sources.resolve(href.trim(), baseOf(element, sources));
    if (chain.includes(address)) throw fault(element, `${sources.display(address)} imports or includes itself`);
    const root = roots.get(address) ?? (await read(address));
    targets.set(element, root);
    const elements = await topLevel(root, [...chain, address]);
    return isXslt(element, 'import') ? addLevel(elements) : elements;
  }

  async function topLevel(root: Element, chain: readonly string[]): Promise<Element[]> {
    const elements: Element[] = [];
    for (const element of isStylesheet(root) ? childElements(root) : []) {
      try {
        const leads = isXslt(element, 'import') || isXslt(element, 'include');
        elements.push(...(leads ? await follow(element, chain) : [element]));
      } catch (error) {
        if (!(error instanceof SiteError)) throw error;
        const failure = located(error, locationOf(element));
        if (attributeOf(element, 'use-when') === undefined) throw failure;
        targets.set(element, failure);
      }
    }
    return elements;
  }

  function addLevel(elements: readonly Element[]): [] {
    for (const element of elements) declarations.push({ element, precedence });
    precedence++;
    return [];
  }

  addLevel(await topLevel(await read(uri), [uri]));
  return { roots: [...roots.values()], targets, declarations };
}
