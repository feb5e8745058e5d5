import { located, SiteError } from '../../../diagnostic/site-error.js';
import type { Sources } from '../../../source/sources.js';
import { attributeOf, childElements, locationOf, originOf, rootElement } from '../../../xml/tree.js';
import type { Document, Element } from '../../../xml/tree.js';
import { copyDocument } from '../runtime/strip.js';
import { beyond, fault, isXslt, required, standardAttribute, XSLT } from './grammar.js';

/** The import precedence of a module with all that it includes. */
export interface Level {
  /** Higher wins. */
  readonly precedence: number;
  /** The lowest precedence among the modules that it imports; its own if there are none. */
  readonly lowest: number;
}

/** A top-level element, or the root of a stylesheet that is one literal result element. */
export interface Declaration {
  readonly element: Element;
  readonly level: Level;
}

export interface Modules {
  readonly principal: Element;
  readonly trees: ReadonlyMap<string, Document>;
  /** By rising precedence, and then as written. */
  readonly declarations: readonly Declaration[];
}

function isStylesheet(element: Element): boolean {
  return isXslt(element, 'stylesheet') || isXslt(element, 'transform');
}

/** A stylesheet from a pipeline refers to others from its own URI, not from that of the file it was made of. */
function basedAt(tree: Document, uri: string): Document {
  return uri.startsWith('cocoon:') ? copyDocument(tree, uri) : tree;
}

/** Reads a stylesheet with everything that it imports and includes. */
export async function loadModules(uri: string, sources: Sources): Promise<Modules> {
  const trees = new Map<string, Document>();
  const declarations: Declaration[] = [];
  let precedence = 0;

  async function load(address: string): Promise<Element> {
    const tree = trees.get(address) ?? basedAt(await sources.xml(address), address);
    trees.set(address, tree);
    const root = rootElement(tree);
    if (root && (isStylesheet(root) || attributeOf(root, 'version', XSLT) !== undefined)) return root;
    if (root && isXslt(root, 'package')) throw beyond(root, '<xsl:package>');
    throw new SiteError(`${sources.display(address)} is not a stylesheet`, {
      location: root ? locationOf(root) : { uri: address },
      hint: `its root element must be <xsl:stylesheet>, with xmlns:xsl="${XSLT}"`,
    });
  }

  /** Imports what a module imports, and gives its own top-level elements with those of its includes. */
  async function expand(root: Element, chain: readonly string[]): Promise<Element[]> {
    if (!isStylesheet(root)) return [root];
    const elements: Element[] = [];
    for (const element of childElements(root)) {
      if (!isXslt(element, 'import') && !isXslt(element, 'include')) {
        elements.push(element);
        continue;
      }
      if (standardAttribute(element, 'use-when') !== undefined) throw beyond(element, 'use-when');
      const address = sources.resolve(required(element, 'href'), originOf(element));
      if (chain.includes(address)) throw fault(element, `${sources.display(address)} ${element.name.local}s itself`);
      const module = await load(address).catch((error: unknown) => {
        throw error instanceof SiteError && !error.problem.location ? located(error, locationOf(element)) : error;
      });
      if (isXslt(element, 'import')) await addLevel(module, [...chain, address]);
      else elements.push(...(await expand(module, [...chain, address])));
    }
    return elements;
  }

  async function addLevel(root: Element, chain: readonly string[]): Promise<void> {
    const lowest = precedence;
    const elements = await expand(root, chain);
    const level = { precedence: precedence++, lowest };
    for (const element of elements) declarations.push({ element, level });
  }

  const principal = await load(uri);
  await addLevel(principal, [uri]);
  return { principal, trees, declarations };
}
