import { SiteError } from '../../../diagnostic/site-error.js';
import { attributesOf, elementsNamed, nextNode } from '../../../xpath/axes.js';
import { inDocumentOrder } from '../../../xpath/order.js';
import type { Path } from '../../../xpath/syntax.js';
import { NO_NODES, stringOf, type Value } from '../../../xpath/values.js';
import type { Name } from '../../../xml/name.js';
import { derivedFrom, textOf, type Document, type Node } from '../../../xml/tree.js';
import type { Lazy } from '../generate/patterns.js';
import { mayMatch } from './mode.js';
import type { Transformation } from './transformation.js';

/** One alternative of the pattern of an `xsl:key`. */
interface Definition {
  readonly path: Path;
  readonly matches?: Lazy<boolean>;
  readonly use: Lazy<Value>;
  /** It depends on nothing but the document. */
  readonly pure: boolean;
}

type Index = ReadonlyMap<string, readonly Node[]>;

function textsOf(value: Value): string[] {
  return Array.isArray(value) ? value.map(textOf) : [stringOf(value)];
}

/** The nodes that pass the node test of a pattern's last step. */
function candidates(path: Path, document: Document): readonly Node[] {
  const last = path.steps.at(-1);
  if (last?.test.kind === 'element' && last.test.name) return elementsNamed(document, last.test.name.id);
  const nodes = [];
  for (let node: Node | undefined = document; node; node = nextNode(node)) {
    if (mayMatch(path, node)) nodes.push(node);
    if (last?.axis !== 'child') nodes.push(...attributesOf(node).filter((attribute) => mayMatch(path, attribute)));
  }
  return nodes;
}

/** The `xsl:key`s of one name. A document is indexed when first asked, and once for all runs where that is safe. */
export class Key {
  private readonly definitions: Definition[] = [];
  private pure = true;
  private readonly building = new Set<Document>();
  private readonly slot = (): { index?: Index } => ({});

  constructor(readonly name: Name) {}

  add(definition: Definition): void {
    this.definitions.push(definition);
    this.pure &&= definition.pure;
  }

  find(run: Transformation, document: Document, value: Value): readonly Node[] {
    const slot = derivedFrom(document, this.pure ? this.slot : run.keep(this, () => () => this.slot()));
    const index = (slot.index ??= this.build(run, document));
    if (!Array.isArray(value) || value.length === 1) return index.get(stringOf(value)) ?? NO_NODES;
    return inDocumentOrder(
      run,
      [...new Set(textsOf(value))].flatMap((text) => index.get(text) ?? NO_NODES),
    );
  }

  private build(run: Transformation, document: Document): Index {
    if (this.building.has(document)) throw new SiteError(`the key "${this.name.qualified}" depends on itself`);
    const index = new Map<string, Node[]>();
    this.building.add(document);
    try {
      for (const { path, matches, use } of this.definitions) {
        for (const node of candidates(path, document)) {
          if (matches && !matches.of(run, node)) continue;
          for (const text of textsOf(use.of(run, node))) {
            const nodes = index.get(text);
            if (!nodes) index.set(text, [node]);
            else if (nodes.at(-1) !== node) nodes.push(node);
          }
        }
      }
    } finally {
      this.building.delete(document);
    }
    if (this.definitions.length === 1) return index;
    return new Map(Array.from(index, ([text, nodes]) => [text, inDocumentOrder(run, nodes)]));
  }
}
