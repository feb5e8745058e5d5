/** A stylesheet's files, made ready for saxon-js's compiler. */
import { createHash } from 'node:crypto';
import { located, SiteError, type Location } from '../../diagnostic/site-error.js';
import type { Sources } from '../../source/sources.js';
import { nameOf, XML_NAMESPACE } from '../../xml/name.js';
import { attributeOf, locationOf, originOf, type Element } from '../../xml/tree.js';
import { adapt, XSLT } from './adapt.js';
import { emitSaxon, toSaxon } from './convert.js';
import { ELEMENT, type SaxonNode } from './node.js';

const HREF = nameOf('href');
const USE_WHEN = nameOf('use-when');
const XML_BASE = nameOf('xml:base', XML_NAMESPACE);

/** Lines below this are ones that the compiler made up. */
export const FIRST_LINE = 1_000_000;

/**
 * The compiler sees each base URI as `module:/N` and each element on a line of its own. What it makes then holds
 * for the same content in any folder, and a line names a file, a line and a column.
 */
export class Modules {
  /** The modules, by the URI that the compiler knows. */
  readonly trees = new Map<string, SaxonNode>();
  /** Why an import could not be read, by that URI. It matters only if its `use-when` holds. */
  readonly failures = new Map<string, SiteError>();
  private readonly aliases = new Map<string, string>();
  private readonly elements: Element[] = [];

  private constructor(
    readonly uri: string,
    private readonly sources: Sources,
  ) {}

  static async read(uri: string, sources: Sources): Promise<Modules> {
    const modules = new Modules(uri, sources);
    await modules.add(uri, []);
    return modules;
  }

  get main(): SaxonNode {
    return this.trees.get(this.aliasOf(this.uri)) as SaxonNode;
  }

  /** The URI that `module:/N` stands for. */
  realUri(alias: string): string {
    return [...this.aliases.keys()][Number(alias.slice('module:/'.length))] ?? this.uri;
  }

  locate(line: string | null | undefined): Location {
    const element = this.elements[Number(line) - FIRST_LINE];
    return element ? locationOf(element) : { uri: this.uri };
  }

  /** The names that XSLT elements of some kinds declare, without prefixes. */
  localNames(kinds: readonly string[]): string[] {
    const declarations = this.elements.filter(({ name }) => name.uri === XSLT && kinds.includes(name.local));
    return declarations.flatMap((element) => attributeOf(element, 'name')?.replace(/.*:/, '') ?? []);
  }

  /** A digest of all that the compiler will see, and of `settings`. */
  digest(settings: unknown): string {
    const parts: unknown[] = [settings];
    for (const [alias, tree] of this.trees) {
      let scope: unknown;
      parts.push(alias);
      emitSaxon(tree, {
        startElement(name, namespaces = new Map()) {
          parts.push([name.qualified, name.uri, namespaces === scope || [...namespaces]]);
          scope = namespaces;
        },
        attribute: (name, value) => parts.push([name.qualified, value]),
        endElement: () => parts.push(0),
        text: (value) => parts.push(value),
        comment() {},
        instruction() {},
      });
    }
    return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
  }

  private aliasOf(uri: string): string {
    const alias = this.aliases.get(uri) ?? `module:/${this.aliases.size}`;
    this.aliases.set(uri, alias);
    return alias;
  }

  private async add(uri: string, importers: readonly string[]): Promise<void> {
    const alias = this.aliasOf(uri);
    if (importers.includes(uri)) throw new SiteError(`${this.sources.display(uri)} imports or includes itself`);
    if (this.trees.has(alias)) return;
    const tree = toSaxon(await this.sources.xml(uri));
    tree.tree.base = alias;
    this.trees.set(alias, tree);
    const imports: [SaxonNode, Element, string][] = [];
    this.prepare(tree, uri, imports);
    for (const [node, element, target] of imports) {
      try {
        await this.add(target, [...importers, uri]);
      } catch (error) {
        if (!(error instanceof SiteError)) throw error;
        const failure = SiteError.of({ ...located(error, locationOf(element)).problem, status: undefined });
        if (!node.attributeNamed(USE_WHEN.id)) throw failure;
        this.failures.set(this.aliasOf(target), failure);
      }
    }
  }

  private prepare(parent: SaxonNode, outerBase: string, imports: [SaxonNode, Element, string][]): void {
    for (const node of parent.childNodes) {
      const element = node.source;
      if (node.nodeType !== ELEMENT || element?.kind !== 'element') continue;
      node.source = undefined;
      node.Zj = FIRST_LINE + this.elements.push(element) - 1;
      let base = element.root.info.origins.has(element) ? originOf(element) : outerBase;
      // On a literal result element, xml:base is also output.
      if (node.label.uri === XSLT) {
        const declared = node.attributeNamed(XML_BASE.id);
        if (declared) base = this.sources.resolve(declared.nodeValue, base);
        if (declared || base !== outerBase) node.putAttribute(XML_BASE, this.aliasOf(base));
      }
      const href = node.attributeNamed(HREF.id);
      if (href && node.label.uri === XSLT && ['import', 'include'].includes(node.label.local)) {
        const target = this.sources.resolve(href.nodeValue.trim(), base);
        href.nodeValue = this.aliasOf(target);
        imports.push([node, element, target]);
      }
      adapt(node);
      this.prepare(node, base, imports);
    }
  }
}
